"""The checked config, the groups of source files, and the forms of a figure and of a table."""

import os
import shlex
import sys

sys.path.insert(0, str(ROOT / "workflow/scripts"))

from plumbing.config import HAS_STATION_TOOL, QUESTION_KEYS, checked_config, project_yaml, settings_in
from tlets import InputError
from tlets.estimate.curves import curve_orders
from tlets_files.downloads import sources
from tlets_files.storage import checksum, plain

# `script:` does not quote the interpreter's path, so one with a space or the like is found through PATH.
if shlex.quote(sys.executable) != sys.executable:
    folder, sys.executable = os.path.split(sys.executable)
    os.environ["PATH"] = folder + os.pathsep + os.environ["PATH"]
if not os.access(Path.home(), os.W_OK):  # otherwise each figure's job would warn and list the fonts again
    os.environ.setdefault("MPLCONFIGDIR", os.path.abspath(".snakemake/matplotlib"))

try:
    config.update(checked_config(config))
except InputError as error:
    sys.exit(str(error))

STUDIES = {name: dict(study) for name, study in config["studies"].items() if study}
sources.mark_namesakes(STUDIES.values())
PUBLISHED = project_yaml("config/published.yaml")
SETTINGS = settings_in(config)
CURVES = list(curve_orders(SETTINGS.order))


def one_of(names):
    return "|".join(names) or "$^"


wildcard_constraints:
    study=one_of(STUDIES),
    curve=one_of(CURVES),


def settings(*stages):
    """The settings of these stages as named params, so that a job runs again when one changes."""
    return plain(SETTINGS.of_stages(*stages))


def code(*patterns, without=()):
    """The project's files that match these patterns."""
    files = {os.path.relpath(file) for pattern in patterns for file in ROOT.glob(pattern)}
    return sorted(files - set(without))


# Snakemake notices an edit only to a file that a rule declares. A job also runs again when one before it does.
TABLE_CODE = code("src/tlets/tables.py", "src/tlets/*/tables.py", "src/tlets/_support/table.py", "src/tlets/_support/latex.py")
FIGURE_CODE = code("src/tlets/figures/*.py", "src/tlets/claims/figures.py")
SUPPORT_CODE = code("src/tlets/_support/*.py", "tools/tlets_files/storage.py", "workflow/scripts/plumbing/*.py", without=TABLE_CODE)
RUNS_CODE = code("src/tlets/estimate/runs_and_sums.py")
READING_CODE = SUPPORT_CODE + RUNS_CODE + code("tools/tlets_files/**/*.py", "src/tlets/estimate/anomalies.py", "src/tlets/estimate/origin.py")
MARGINAL_CODE = code("src/tlets/estimate/marginal.py")
TPDF_CODE = code("src/tlets/estimate/tpdf.py")
MODEL_CODE = SUPPORT_CODE + code("src/tlets/theory/*.py", "src/tlets/estimate/*.py")
CLAIM_CODE = MODEL_CODE + code("src/tlets/claims/*.py", without=TABLE_CODE + FIGURE_CODE)


def as_figure(stem, caption):
    return [in_report(f"{stem}.png", caption), f"{stem}.pdf"]


def as_table(stem, caption):
    return [in_report(f"{stem}.csv", caption), f"{stem}.md", f"{stem}.tex", f"{stem}.tabular.tex"]


def in_report(file, caption):
    """Mark a file for `--report`, which shows it with the first line of `caption`."""
    folder, kind, _ = file.removeprefix("results/").rsplit("/", 2)
    labels = {"name": Path(file).stem, "shows": caption.partition("\n")[0]}
    return report(file, category=folder, subcategory=kind.capitalize(), labels=labels)
