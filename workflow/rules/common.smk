"""The checked config, and the paths and settings that the rules take from src/tlets/study/pipeline.py."""

import atexit
import sys
import time
from pathlib import Path

import yaml

from tlets.analysis.paper.fits import curve_orders
from tlets.core.errors import InputError
from tlets.core.settings import QUESTION_KEYS
from tlets.core.storage import plain
from tlets.models import FAMILIES, PAPER_MODEL
from tlets.study import pipeline, sources
from tlets.study.declaration import FORMS, StepForEach, select
from tlets.study.jobs.config import checked_config, settings_in
from tlets.study.jobs.imports import PACKAGE, code_digests, modules, templates
from tlets.study.network import listing
from tlets.study.pipeline import EVERYTHING, FITTING, SIMULATING, STEPS, Steps


def project_yaml(path):
    return yaml.safe_load(Path(workflow.basedir, path).read_text(encoding="utf-8"))


try:
    config.update(checked_config(config, project_yaml("workflow/schemas/config.schema.yaml")))
    NETWORK = listing.stations(config["network"]["stations"], config["network"]) if config.get("network") else {}
    ELSEWHERE = config.get("elsewhere") or {}
    OTHERS = listing.stations(ELSEWHERE["stations"], {"season": ELSEWHERE.get("season")}) if ELSEWHERE.get("stations") else {}
except InputError as error:
    sys.exit(str(error))

STUDIES = {name: dict(study) for name, study in config["studies"].items() if study}
TWELVE = listing.stations(f"{workflow.basedir}/config/twelve_records.csv", {"season": "09-22:12-22"})
sources.mark_namesakes([*STUDIES.values(), *NETWORK.values(), *TWELVE.values(), *OTHERS.values()])
PUBLISHED = project_yaml("config/published.yaml")
SETTINGS = settings_in(config)
CURVES = list(curve_orders(SETTINGS))
RECORD = "results/{study}/fit/record.json"


wildcard_constraints:
    study="|".join(STUDIES) or "$^",
    scored="|".join([*STUDIES, "twelve_records"]),
    curve="|".join(CURVES),
    family="|".join(FAMILIES),
    key="[^/]+",


def settings(*stages):
    """As params, so that a job runs again when a setting of these stages changes."""
    return plain(SETTINGS.of_stages(*stages))


def saved(step, key=None):
    """The file of a step. That of a step for each family or curve has a wildcard, unless its `key` is given."""
    if isinstance(step, StepForEach):
        return f"results/{{study}}/fit/{step.file}/{key or '{' + step.key + '}'}.json"
    return f"results/{{study}}/fit/{step.file}.json"


def saved_all(step, which="all"):
    """All the files of a step."""
    if not isinstance(step, StepForEach):
        return saved(step)
    return [saved(step, key) for key in (select(list(FAMILIES), which) if step.key == "family" else CURVES)]


def paths(folder, outputs):
    return [f"results/{folder}/{output.stem}.{form}" for output in outputs for form in FORMS[output.kind]]


def has(study, key):
    """Whether a study has the key that a step or an output needs."""
    return not key or STUDIES[study].get(key, False) is not False


def output_files(study, kind=None):
    return paths(study, [o for o in pipeline.OUTPUTS if has(study, o.needs) and kind in (None, o.kind)])


def study_files(study):
    return [f"results/{study}/summary.json", f"results/{study}/report.html", *output_files(study)]


def theory_files(kind=None):
    return paths("theory", [o for o in pipeline.THEORY_OUTPUTS if not o.needs and kind in (None, o.kind)])


def in_study(wildcards, inputs):
    """Named inputs with the study filled in, as an input function must give them."""
    return {
        name: files.format(**wildcards) if isinstance(files, str) else expand(files, **wildcards)
        for name, files in inputs.items()
    }
