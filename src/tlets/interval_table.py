"""The table of the parameters' intervals."""

import math

from tlets._support.display import number, symbol
from tlets._support.table import Table
from tlets.estimate.anomalies import Record
from tlets.estimate.families import PAPER_MODEL, Estimate, title
from tlets.estimate.intervals import MIN_EXCEEDANCES, Uncertainty
from tlets.estimate.marginal import GPD
from tlets.estimate.resampling import MIN_RESAMPLES


def intervals(
    record: Record,
    gpd: GPD,
    model: Estimate,
    uncertainty: Uncertainty,
    estimator: str,
) -> Table:
    """The 95% intervals of the parameters."""
    origin = record.origin
    quantities = [
        ("gpd.threshold", origin.label("GPD threshold"), gpd.threshold),
        ("gpd.scale", origin.label("GPD scale"), gpd.scale),
        ("gpd.shape", "GPD shape", gpd.shape),
    ]
    for name, estimate in model.parameters.items():
        label = f"{title(PAPER_MODEL)}: {symbol(name)}"
        quantities.append((f"{PAPER_MODEL}.{name}", label, estimate))
    on_bound = [f"{PAPER_MODEL}.{name}" for name in model.on_bound]

    rows = []
    data = []
    for key, label, estimate in quantities:
        lower, upper = uncertainty.limits(key, estimator)
        shown = number(estimate, 3)
        if key in on_bound:
            shown += " (on its bound)"
        kind = "95% interval"
        if math.isnan(lower):
            kind = "none"
        rows.append([label, shown, number(lower, 3), number(upper, 3)])
        data.append(
            {
                "quantity": key,
                "estimate": estimate,
                "lower": lower,
                "upper": upper,
                "kind": kind,
            }
        )

    subject = record.subject
    if origin.condition:
        subject += f", where {origin.condition}"
    return Table(
        f"95% intervals of the parameters. {subject}.",
        ["Quantity", "Estimate", "Lower", "Upper"],
        rows,
        data,
        f"From {uncertainty.resampling.used} resamples of the record and "
        f"{uncertainty.simulated} simulated records. An interval needs {MIN_RESAMPLES} "
        f"of each, and {MIN_EXCEEDANCES} values above the GPD's threshold. φ and θ "
        "have one only under the calibrated fit, up to order (1,1).",
    )
