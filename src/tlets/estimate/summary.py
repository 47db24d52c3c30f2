"""The paper's keys of summary.json. docs/outputs.md describes them."""

import platform
from collections.abc import Iterable
from dataclasses import asdict
from importlib.metadata import version

from tlets._support.settings import Settings
from tlets.estimate.anomalies import Record
from tlets.estimate.study import Study

PACKAGES = ("tlets", "numpy", "scipy", "pandas", "statsmodels", "netCDF4", "matplotlib")


def paper_summary(study: Study, names: Iterable[str]) -> dict[str, object]:
    """The summary of a study, with the models of the families in `names`."""
    fits = {}
    for name, curve in study.curve_fits.items():
        fits[name] = curve.parameters | {"ss": curve.ss}
    return {
        **tail_summary(study),
        "models": {name: _model_summary(study, name) for name in names},
        **observed_summary(study),
        **record_summary(study.record, study.settings),
        "fits": fits,
    }


def record_summary(record: Record, settings: Settings) -> dict[str, object]:
    """What was analysed, and with which settings."""
    origin = record.origin
    selection = {"season": record.season, "years": record.years}
    return {
        "name": origin.name,
        "period": record.period,
        "unit": origin.unit or None,
        "step_hours": record.step_hours,
        "n": len(record.values),
        "input": {"sha256": origin.sha256} | asdict(origin),
        "record_id": record.identity,
        "versions": versions(),
        "seed": settings.seed,
        "settings": asdict(settings) | selection,
    }


def observed_summary(study: Study) -> dict[str, object]:
    """The record's own runs and sums, which need no fit."""
    observed = study.observed
    return {
        "anomaly_q95": observed.anomaly_q95,
        "observed": {
            "levels": observed.levels,
            "thresholds": observed.thresholds,
            **observed.statistics,
        },
    }


def tail_summary(study: Study) -> dict[str, object]:
    """The GPD, and both TPDFs from lag 1."""
    return {
        "gpd": study.gpd,
        "tpdf": study.tpdf.tpdf[1:],
        "two_sided_tpdf": study.tpdf.two_sided[1:],
    }


def versions() -> dict[str, str]:
    packages = {name: version(name) for name in PACKAGES}
    return {"python": platform.python_version()} | packages


def _model_summary(study: Study, name: str) -> dict[str, object]:
    estimate = study.fit(name)
    means = {}
    bands = {}
    for statistic, band in study.simulation(name).statistics.items():
        means[statistic] = band.mean
        bands[statistic] = {
            "lower": band.lower,
            "upper": band.upper,
            "holds_observed": band.holds(study.observed.statistics[statistic]),
        }
    return {
        "parameters": estimate.parameters,
        "method": estimate.method,
        "on_bound": estimate.on_bound,
        **means,
        "bands": bands,
    }
