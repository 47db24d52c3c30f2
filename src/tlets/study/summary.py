"""The content of summary.json."""

import inspect
import platform
from collections.abc import Mapping
from dataclasses import asdict
from importlib.metadata import version
from typing import Any

from tlets.analysis.actual.model import Persistence
from tlets.analysis.answers.agreement import Agreement
from tlets.analysis.answers.asked import Asked
from tlets.analysis.answers.levels import ReturnLevels
from tlets.analysis.answers.spells import Spells
from tlets.analysis.paper.fits import CurveFit, Dependence
from tlets.analysis.paper.observed import Observed
from tlets.analysis.paper.simulation import Simulation
from tlets.analysis.skill.clustering import Clustering
from tlets.analysis.skill.spells import SpellScore
from tlets.analysis.skill.validation import Validation
from tlets.analysis.uncertainty.intervals import Uncertainty
from tlets.core.settings import Settings
from tlets.maths.gpd import GPD
from tlets.models.family import Estimate
from tlets.records.record import Record

PACKAGES = ("tlets", "numpy", "scipy", "pandas", "statsmodels", "netCDF4", "matplotlib")


def summarise(
    record: Record,
    gpd: GPD,
    dependence: Dependence,
    curve_fits: Mapping[str, CurveFit],
    observed: Observed,
    fits: Mapping[str, Estimate],
    simulated: Mapping[str, Simulation],
    spells: Spells,
    validation: Validation,
    uncertainty: Uncertainty,
    spell_score: SpellScore,
    persistence: Mapping[str, Persistence],
    agreement: Agreement,
    asked: Asked,
    sustained: ReturnLevels,
    clustering: Clustering,
    settings: Settings,
) -> dict[str, Any]:
    origin = record.origin
    return {
        "name": origin.name,
        "period": record.period,
        "unit": origin.unit or None,
        "step_hours": record.step_hours,
        "n": len(record.values),
        "anomaly_q95": observed.anomaly_q95,
        "gpd": gpd,
        "tpdf": dependence.tpdf[1:],
        "two_sided_tpdf": dependence.two_sided[1:],
        "fits": {name: curve.parameters | {"ss": curve.ss} for name, curve in curve_fits.items()},
        "observed": {"levels": observed.levels, "thresholds": observed.thresholds} | observed.statistics,
        "models": {name: _model(fits[name], simulated[name], observed) for name in fits},
        "recommended": validation.recommended,
        "validation": validation,
        "uncertainty": uncertainty,
        "extremal_index": clustering,
        "spells": spells,
        "spell_score": {
            "split": spell_score.split,
            "errors": spell_score.errors,
            "problem": spell_score.problem,
        },
        "actual_models": dict(persistence),
        "agreement": agreement,
        "below": record.below,
        "answer": asked.lead,
        "answers": asked.answers,
        "return_levels": sustained,
        "seed": settings.seed,
        "settings": asdict(settings) | {"season": record.season, "years": record.years},
        "input": {"sha256": origin.sha256} | asdict(origin),
        "record_id": record.identity,
        "versions": versions(),
    }


def versions() -> dict[str, str]:
    return {"python": platform.python_version()} | {name: version(name) for name in PACKAGES}


SUMMARY_INPUTS = tuple(inspect.signature(summarise).parameters)


def _model(estimate: Estimate, simulation: Simulation, observed: Observed) -> dict[str, Any]:
    bands = simulation.statistics
    return {
        "parameters": estimate.parameters,
        "method": estimate.method,
        "on_bound": estimate.on_bound,
        **{name: band.mean for name, band in bands.items()},
        "bands": {
            name: {"lower": b.lower, "upper": b.upper, "holds_observed": b.holds(observed.statistics[name])}
            for name, b in bands.items()
        },
    }
