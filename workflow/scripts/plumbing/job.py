"""Loading and saving for the scripts. Importing this starts the job's log."""

import logging
import sys
from dataclasses import asdict
from importlib import import_module
from pathlib import Path
from typing import Any

from plumbing.config import settings_in
from tlets._support.errors import OUT_OF_MEMORY, InputError
from tlets._support.settings import Settings
from tlets_files.storage import check_belongs, load_part, part_text, read_json, write_files

# A saved part names its class. These are their modules, of which a job imports only those that it needs.
KINDS = {
    "Record": "tlets.estimate.anomalies",
    "Observed": "tlets.estimate.runs_and_sums",
    "GPD": "tlets.estimate.marginal",
    "TPDF": "tlets.estimate.tpdf",
    "CurveFit": "tlets.estimate.curves",
    "Estimate": "tlets.estimate.families",
    "Simulation": "tlets.estimate.simulate",
    "Synthetic": "tlets.estimate.simulate",
    "Diagnostics": "tlets.estimate.diagnostics",
}
snakemake = sys.modules["__main__"].snakemake
made_from: dict[str, Any] = {}  # the record and the settings behind the parts that have been loaded


def settings() -> Settings:
    """The config's settings. Once a daily record is loaded, `max_lag` is the one for daily records."""
    return settings_in(snakemake.config).for_step(made_from.get("step_hours", 1))


def load(path: str, kind: type | None = None) -> Any:
    """Load a saved result, and check it against the study's record. Give `kind` if its class is not in `KINDS`."""
    if kind is None:
        name = read_json(path)["kind"]
        kind = getattr(import_module(KINDS[name]), name)
    part, found = load_part(path, kind)
    if snakemake.wildcards.get("study"):
        made_from.setdefault("step_hours", found.get("step_hours", 1))
        check_belongs(path, found, asdict(settings()) | made_from)
        made_from.update(found)
    return part


def load_each(paths: list[str], kind: type | None = None) -> dict[str, Any]:
    """Load several saved results, keyed by the stems of their file names."""
    return {Path(path).stem: load(path, kind) for path in paths}


def save(part: Any, path: str, marks: dict[str, Any] | None = None) -> None:
    """Write a part with what it was made from: the rule's settings, and all that its inputs note."""
    used = {
        name: value for name, value in asdict(settings()).items() if name in dict(snakemake.params.items())
    }
    write_files(".", {path: part_text(part, marks or used | made_from)})


def save_figure(figure: Any, paths: list[str]) -> None:
    write_files(".", figure.files(paths[0].removesuffix(".png")))


def save_table(table: Any, paths: list[str], origin: Any = None) -> None:
    write_files(".", table.labelled(Path(paths[0]).stem, origin).files(paths[0].removesuffix(".csv")))


def explain(kind: type[BaseException], error: BaseException, traceback: Any) -> None:
    """Report an uncaught error. For bad input only the message is printed, and the traceback goes to the log."""
    logging.error("failed", exc_info=error)
    if isinstance(error, InputError | MemoryError):
        problem = OUT_OF_MEMORY if isinstance(error, MemoryError) else error
        print(f"{' '.join(snakemake.wildcards) or snakemake.rule}: {problem}", file=sys.stderr)
    else:
        sys.__excepthook__(kind, error, traceback)


sys.excepthook = explain
logging.basicConfig(filename=snakemake.log[0], filemode="w", format="%(asctime)s %(message)s")
logging.captureWarnings(True)
logging.getLogger("tlets").setLevel(logging.INFO)
logging.getLogger("tlets").info("%s with %s", snakemake.rule, dict(snakemake.params.items()))
