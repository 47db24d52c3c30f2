"""The table that sums up an analysis."""

import math
from collections.abc import Mapping
from typing import Any

from tlets._support.display import number
from tlets._support.table import Table
from tlets.estimate.anomalies import Record
from tlets.estimate.families import Estimate
from tlets.estimate.intervals import Uncertainty
from tlets.estimate.marginal import GPD

NUMBERS = ("estimate", "standard error", "lower", "upper")
LIKELIHOOD = "likelihood"
WIDTH = 3.92  # of a normal 95% interval, in standard errors
FROM_LIMITS = (
    f"A standard error beside limits is their width over {WIDTH}, so it is approximate."
)
HOW = "For the limits of the GPD and of the calibrated fit, call conf_int(), which resamples the record."


def overview(
    record: Record,
    gpd: GPD,
    fits: Mapping[str, Estimate],
    uncertainty: Uncertainty | None,
    estimator: str,
) -> Table:
    """The GPD's and each family's parameters, with standard errors and limits as far as they are known."""
    estimates = {
        ("gpd", name): getattr(gpd, name) for name in ("threshold", "scale", "shape")
    }
    estimates |= {
        (e.family, name): x for e in fits.values() for name, x in e.parameters.items()
    }
    bound = {(e.family, name) for e in fits.values() for name in e.on_bound}
    likelihood = {"gpd.scale": gpd.scale_se, "gpd.shape": gpd.shape_se}
    data, rows = [], []
    for (owner, name), estimate in estimates.items():
        key, on_bound = f"{owner}.{name}", (owner, name) in bound
        row = {
            "quantity": key,
            "estimate": estimate,
            **_limits(key, uncertainty, estimator, likelihood.get(key, math.nan)),
        }
        if on_bound:  # the error is far from normal there, and limits stuck at the bound would understate it
            row["standard error"] = math.nan
        data.append(row | {"on_bound": on_bound})
        kind = row["kind"] + (", on a bound" if on_bound else "")
        rows.append(
            [f"{owner}: {name}", *(number(row[column], 4) for column in NUMBERS), kind]
        )
    notes = [FROM_LIMITS] if any(math.isfinite(row["lower"]) for row in data) else []
    if any(row["kind"] == LIKELIHOOD for row in data):
        notes.append(gpd.summary().note)
    if uncertainty is None:
        notes.append(HOW)
    origin = record.origin
    facts = {
        "Period": record.period,
        "Values": f"{len(record.values):,}",
        origin.label(
            "Tail"
        ): f"GPD above {gpd.threshold:.4g}, scale {gpd.scale:.4g}, shape {gpd.shape:.3f}",
    }
    note = "\n".join([*notes, *origin.warnings, *origin.notices])
    return Table(origin.name, ["", *NUMBERS, "kind"], rows, data, note, facts)


def _limits(
    key: str, uncertainty: Uncertainty | None, estimator: str, likelihood: float
) -> dict[str, Any]:
    lower, upper = (
        uncertainty.limits(key, estimator) if uncertainty else (math.nan, math.nan)
    )
    if math.isfinite(lower):
        return {
            "standard error": (upper - lower) / WIDTH,
            "lower": lower,
            "upper": upper,
            "kind": "95% interval",
        }
    kind = LIKELIHOOD if math.isfinite(likelihood) else "none"
    return {"standard error": likelihood, "lower": lower, "upper": upper, "kind": kind}
