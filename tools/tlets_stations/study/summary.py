"""The content of summary.json."""

import platform
from collections.abc import Mapping
from dataclasses import asdict
from importlib.metadata import version
from typing import Any

from tlets._support.settings import Settings
from tlets.estimate.anomalies import Record
from tlets.estimate.curves import CurveFit
from tlets.estimate.families import Estimate
from tlets.estimate.marginal import GPD
from tlets.estimate.runs_and_sums import Observed
from tlets.estimate.simulate import Simulation
from tlets.estimate.tpdf import TPDF
from tlets_stations.actual.model import Persistence
from tlets_stations.answers.agreement import Agreement
from tlets_stations.answers.asked import Asked
from tlets_stations.answers.levels import ReturnLevels
from tlets_stations.answers.spells import Spells
from tlets_stations.skill.clustering import Clustering
from tlets_stations.skill.spells import SpellScore
from tlets_stations.skill.validation import Validation
from tlets_stations.uncertainty.intervals import Uncertainty

PACKAGES = ("tlets", "numpy", "scipy", "pandas", "statsmodels", "netCDF4", "matplotlib")


def numbers(
    record: Record,
    gpd: GPD,
    tpdf: TPDF,
    observed: Observed,
    fits: Mapping[str, Estimate],
    spells: Spells,
    spell_score: SpellScore,
    asked: Asked,
    sustained: ReturnLevels,
) -> dict[str, Any]:
    """The part of the summary that a network's tables need, which is also the quick part."""
    origin = record.origin
    return {
        "name": origin.name,
        "period": record.period,
        "unit": origin.unit or None,
        "step_hours": record.step_hours,
        "n": len(record.values),
        "anomaly_q95": observed.anomaly_q95,
        "gpd": gpd,
        "tpdf": tpdf.tpdf[1:],
        "two_sided_tpdf": tpdf.two_sided[1:],
        "observed": {"levels": observed.levels, "thresholds": observed.thresholds} | observed.statistics,
        "models": {name: {"parameters": fits[name].parameters} for name in fits},
        "recommended": spell_score.recommended,
        "spells": spells,
        "spell_score": {
            "split": spell_score.split,
            "errors": spell_score.errors,
            "problem": spell_score.problem,
        },
        "below": record.below,
        "answer": asked.lead,
        "answers": asked.answers,
        "return_levels": sustained,
        "input": {"sha256": origin.sha256} | asdict(origin),
        "record_id": record.identity,
        "versions": versions(),
    }


def summarise(
    record: Record,
    gpd: GPD,
    tpdf: TPDF,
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
    return numbers(record, gpd, tpdf, observed, fits, spells, spell_score, asked, sustained) | {
        "fits": {name: curve.parameters | {"ss": curve.ss} for name, curve in curve_fits.items()},
        "models": {name: _model(fits[name], simulated[name], observed) for name in fits},
        "recommended": validation.recommended,
        "validation": validation,
        "uncertainty": uncertainty,
        "extremal_index": clustering,
        "actual_models": dict(persistence),
        "agreement": agreement,
        "seed": settings.seed,
        "settings": asdict(settings) | {"season": record.season, "years": record.years},
    }


def versions() -> dict[str, str]:
    return {"python": platform.python_version()} | {name: version(name) for name in PACKAGES}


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
