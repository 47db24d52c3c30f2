"""The checked config, and the few helpers that every rule file uses."""

import atexit
import gc
import inspect
import sys
import time
from pathlib import Path

import yaml

from tlets._support.process import tune_memory

tune_memory()  # before the large imports
atexit.register(gc.freeze)  # or Snakemake spends a good part of a short run on tidying up as it exits
sys.path.insert(0, str(Path(workflow.basedir, "workflow/scripts")))

from plumbing.code import LATEX, TABLE, modules, name_of
from plumbing.config import HAS_STATION_TOOL, QUESTION_KEYS, checked_config
from plumbing.runner import settings_in
from tlets import InputError
from tlets.estimate.least_squares import curve_orders
from tlets_files.downloads import sources
from tlets_files.storage import plain


def project_yaml(path):
    return yaml.safe_load(Path(workflow.basedir, path).read_text(encoding="utf-8"))


try:
    config.update(checked_config(config, project_yaml("workflow/schemas/config.schema.yaml")))
except InputError as error:
    sys.exit(str(error))

STUDIES = {name: dict(study) for name, study in config["studies"].items() if study}
sources.mark_namesakes(STUDIES.values())
PUBLISHED = project_yaml("config/published.yaml")
SETTINGS = settings_in(config)
CURVES = list(curve_orders(SETTINGS.order))


wildcard_constraints:
    study="|".join(STUDIES) or "$^",
    curve="|".join(CURVES),


def settings(*stages):
    """The settings of these stages as named params, so that a job runs again when one changes."""
    return plain(SETTINGS.of_stages(*stages))


def caption(function):
    return inspect.getdoc(function).partition("\n")[0]


def as_figure(stem):
    return _in_forms(stem, "png", "pdf")


def as_table(stem):
    return _in_forms(stem, "csv", "md", "tex", "tabular.tex")


def _in_forms(stem, first, *others):
    """The first form goes into Snakemake's own report, under the rule's `caption`."""
    folder, kind, name = stem.removeprefix("results/").rsplit("/", 2)
    shown = report(f"{stem}.{first}", "../report/captions.rst", folder, kind.capitalize(), {"name": name})
    return [shown, *(f"{stem}.{form}" for form in others)]
