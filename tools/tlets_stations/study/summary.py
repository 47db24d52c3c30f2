"""The content of summary.json."""

import platform
from collections.abc import Iterable
from dataclasses import asdict
from importlib.metadata import version
from typing import Any

from tlets.estimate.families import PAPER_FAMILIES
from tlets_stations.families import FAMILIES
from tlets_stations.study.steps import Steps

PACKAGES = ("tlets", "numpy", "scipy", "pandas", "statsmodels", "netCDF4", "matplotlib")


def numbers(steps: Steps, families: Iterable[str]) -> dict[str, Any]:
    """The part of the summary that a network's tables need, which is also the quick part."""
    record, origin, observed, score = steps.record, steps.record.origin, steps.observed, steps.spell_score
    papers: dict[str, Any] = {"models": {}, "paper_problem": steps.paper_problem}
    if not steps.paper_problem:
        papers = {"gpd": steps.gpd, "tpdf": steps.tpdf.tpdf[1:], "two_sided_tpdf": steps.tpdf.two_sided[1:]}
        papers["models"] = {name: {"parameters": steps.fit(name).parameters} for name in families}
    return papers | {
        "name": origin.name,
        "period": record.period,
        "unit": origin.unit or None,
        "step_hours": record.step_hours,
        "n": len(record.values),
        "anomaly_q95": observed.anomaly_q95,
        "observed": {"levels": observed.levels, "thresholds": observed.thresholds} | observed.statistics,
        "recommended": score.recommended,
        "spells": steps.spells,
        "spell_score": {"split": score.split, "errors": score.errors, "problem": score.problem},
        "below": record.below,
        "answer": steps.asked.lead,
        "answers": steps.asked.answers,
        "return_levels": steps.sustained,
        "input": {"sha256": origin.sha256} | asdict(origin),
        "record_id": record.identity,
        "versions": versions(),
    }


def reported_families(steps: Steps, full: bool) -> list[str]:
    return [name for name in steps.family_names if full or name in PAPER_FAMILIES or name not in FAMILIES]


def summarise(steps: Steps, full: bool) -> dict[str, Any]:
    """The content of summary.json. Unless `full`, it omits the checks for statisticians and our added families."""
    record, settings = steps.record, steps.settings
    families = reported_families(steps, full)
    summary = numbers(steps, families) | {"seed": settings.seed}
    summary["settings"] = asdict(settings) | {"season": record.season, "years": record.years}
    if not steps.paper_problem:
        summary["fits"] = {
            name: curve.parameters | {"ss": curve.ss} for name, curve in steps.curve_fits.items()
        }
        summary["models"] = {name: _model(steps, name) for name in families}
    if not full:
        return summary
    answers = [steps.with_rivals(answer) for answer in steps.asked.answers]
    return summary | {
        "answer": answers[0] if answers else None,
        "answers": answers,
        "validation": steps.validation,
        "uncertainty": steps.uncertainty,
        "extremal_index": steps.clustering,
        "actual_models": steps.persistence,
        "agreement": steps.agreement,
    }


def versions() -> dict[str, str]:
    return {"python": platform.python_version()} | {name: version(name) for name in PACKAGES}


def _model(steps: Steps, family: str) -> dict[str, Any]:
    estimate, bands, observed = steps.fit(family), steps.simulation(family).statistics, steps.observed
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
