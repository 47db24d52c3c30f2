"""The paper's keys of summary.json. docs/outputs.md describes them."""

import platform
from collections.abc import Iterable
from dataclasses import asdict
from importlib.metadata import version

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
        **record_summary(study),
        **settings_summary(study),
        "fits": fits,
    }


def record_summary(study: Study) -> dict[str, object]:
    """The keys that need no fit."""
    record = study.record
    origin = record.origin
    observed = study.observed
    return {
        "name": origin.name,
        "period": record.period,
        "unit": origin.unit or None,
        "step_hours": record.step_hours,
        "n": len(record.values),
        "anomaly_q95": observed.anomaly_q95,
        "observed": {
            "levels": observed.levels,
            "thresholds": observed.thresholds,
            **observed.statistics,
        },
        "input": {"sha256": origin.sha256} | asdict(origin),
        "record_id": record.identity,
        "versions": versions(),
    }


def tail_summary(study: Study) -> dict[str, object]:
    """The GPD, and both TPDFs from lag 1."""
    return {
        "gpd": study.gpd,
        "tpdf": study.tpdf.tpdf[1:],
        "two_sided_tpdf": study.tpdf.two_sided[1:],
    }


def settings_summary(study: Study) -> dict[str, object]:
    selection = {"season": study.record.season, "years": study.record.years}
    return {"seed": study.settings.seed, "settings": asdict(study.settings) | selection}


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
