"""The paper's steps on other records, as far as its conclusions need them."""

from collections.abc import Mapping

from tlets.analysis.paper.conclusions import Conclusions, conclude
from tlets.analysis.paper.fits import estimate_dependence, fit_curve, fit_family
from tlets.analysis.paper.observed import fit_tail, observe
from tlets.analysis.paper.simulation import simulate
from tlets.core.settings import Settings
from tlets.models import FAMILIES, is_the_papers
from tlets.records.preprocess import preprocess
from tlets.study.sources import Study, own_file, station_file, try_download


def conclude_station(study: Study, settings: Settings, threads: int = 1) -> Conclusions:
    record = preprocess(own_file(study) or station_file(study), study, settings)
    settings = settings.for_step(record.step_hours)
    gpd = fit_tail(record, settings)
    dependence = estimate_dependence(record, gpd, settings)
    curves = {name: fit_curve(dependence, name, settings) for name in ("ma1", "ar1", "arma11")}
    simulated = {
        family: simulate(
            record, gpd, fit_family(record, gpd, dependence, family, settings), settings, threads
        )
        for family in filter(is_the_papers, FAMILIES)
    }
    return conclude(record, curves, observe(record, settings), simulated)


def try_downloads(studies: Mapping[str, Study]) -> str:
    """Why a record cannot be had, or nothing. The first failure ends it, or a firewall would cost many time-outs."""
    return next(filter(None, map(try_download, studies.values())), "")
