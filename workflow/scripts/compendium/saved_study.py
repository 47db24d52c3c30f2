"""A study whose steps the workflow's rules have already run."""

from collections.abc import Callable, Iterable, Mapping
from pathlib import Path

from plumbing.job import Job
from tlets._support.table import Table
from tlets.estimate.anomalies import Record
from tlets.estimate.catalogue import FAMILIES
from tlets.estimate.curves import CurveFit
from tlets.estimate.families import (
    GAUSSIAN_FITS,
    LINEAR_REAL_FITS,
    Estimate,
    Family,
    family_from_file,
)
from tlets.estimate.marginal import GPD
from tlets.estimate.runs_and_sums import Observed
from tlets.estimate.simulate import Simulation
from tlets.estimate.study import Study
from tlets.estimate.tpdf import TPDF

# The paper does not say how it fitted two of its rivals, so we compare both ways.
EITHER_FIT = GAUSSIAN_FITS | LINEAR_REAL_FITS


def known_families(own: Mapping[str, Mapping[str, str]]) -> dict[str, Family]:
    """The library's families, and those that the config names by their `file`."""
    families = FAMILIES | EITHER_FIT
    for name, source in own.items():
        families[name] = family_from_file(name, source["file"])
    return families


def saved_study(job: Job, name: str | None = None) -> Study:
    """The study of this name, or the job's own, from the job's input `parts`."""
    folder = Path("results", name or job.wildcards.study, "fit")

    def parts_in(subfolder: str) -> list[str]:
        paths: Iterable[str] = job.input.parts
        return [path for path in paths if Path(path).parent == folder / subfolder]

    record = job.load(f"{folder}/record.json", Record)
    study = Study(record, job.settings, known_families(job.params.own))
    study.gpd = job.load(f"{folder}/marginal.json", GPD)
    study.tpdf = job.load(f"{folder}/tpdf.json", TPDF)
    study.observed = job.load(f"{folder}/observed.json", Observed)
    study.known_curves |= job.load_each(parts_in("curves"), CurveFit)
    study.known_fits |= job.load_each(parts_in("models"), Estimate)
    study.known_simulations |= job.load_each(parts_in("simulations"), Simulation)
    return study


def save_against_observed(job: Job, tabulate: Callable[..., Table]) -> None:
    """Write Table 2 or 3, from the job's record, fits and simulations."""
    record = job.load(job.input.record, Record)
    observed = job.load(job.input.observed, Observed)
    fits = job.load_each(job.input.fits, Estimate)
    simulated = job.load_each(job.input.simulated, Simulation)
    families = known_families(job.params.own)
    estimator = job.settings.estimator
    table = tabulate(record, observed, simulated, fits, estimator, families)
    job.save_table(table, record.origin)
