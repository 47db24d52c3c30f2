# The checked config, the stamps of the code, and the forms of a figure and a table.

import os
import shlex
import sys

sys.path.insert(0, str(ROOT / "workflow/scripts"))

from plumbing.config import HAS_STATION_TOOL, checked_config, project_yaml, settings_in
from plumbing.stamps import write_stamps
from tlets import InputError
from tlets.estimate.curves import curve_orders
from tlets._support.storage import checksum, plain

# `script:` does not quote the interpreter's path, so an odd one is found through PATH.
if shlex.quote(sys.executable) != sys.executable:
    folder, sys.executable = os.path.split(sys.executable)
    os.environ["PATH"] = folder + os.pathsep + os.environ["PATH"]
# With a read-only home, each figure's job would warn and list the fonts again.
if not os.access(Path.home(), os.W_OK):
    os.environ.setdefault("MPLCONFIGDIR", os.path.abspath(".snakemake/matplotlib"))

try:
    config.update(checked_config(config))
except InputError as error:
    sys.exit(str(error))

STUDIES = {name: dict(study) for name, study in config["studies"].items() if study}
PUBLISHED = project_yaml("config/published.yaml")

# Snakemake compares a rule's params without their names, so the settings go as one
# dictionary. A fit gets all but those that act only after it.
SETTINGS = plain(settings_in(config))
AFTER_THE_FIT = (
    "seed",
    "replicates",
    "resamples",
    "levels",
    "faults",
    "as_of",
    "year_start",
)
FIT_SETTINGS = {name: x for name, x in SETTINGS.items() if name not in AFTER_THE_FIT}
CURVES = list(curve_orders(tuple(SETTINGS["order"])))

# An edit to any code changes the second stamp. One to a figure or table spares the
# first.
STAMPS = write_stamps(HAS_STATION_TOOL)
FITTING_CODE, ALL_CODE = STAMPS["fitting"], STAMPS["showing"]


def one_of(names):
    return "|".join(names) or "$^"


wildcard_constraints:
    study=one_of(STUDIES),
    curve=one_of(CURVES),
    key="[^/]+",


def as_figure(stem, caption):
    return [in_report(f"{stem}.png", caption), f"{stem}.pdf"]


def as_table(stem, caption):
    others = [f"{stem}.md", f"{stem}.tex", f"{stem}.tabular.tex"]
    return [in_report(f"{stem}.csv", caption), *others]


def in_report(file, caption):
    """Mark a file for `--report`, which shows it with the first line of `caption`."""
    folder, kind, _ = file.removeprefix("results/").rsplit("/", 2)
    labels = {"name": Path(file).stem, "shows": caption.partition("\n")[0]}
    return report(file, category=folder, subcategory=kind.capitalize(), labels=labels)
