"""Our additions beside the paper's tables: intervals, and the effect of the settings."""

import math
from collections.abc import Mapping
from typing import Any

from tlets._support.display import number, symbol
from tlets._support.table import Table
from tlets.estimate.anomalies import Record
from tlets.estimate.families import PAPER_MODEL, Estimate
from tlets.estimate.marginal import GPD
from tlets.tables import FIT_NAMES
from tlets_stations.coverage.estimates import Coverage
from tlets_stations.families import title
from tlets_stations.skill.clustering import Clustering
from tlets_stations.uncertainty.intervals import MIN_EXCEEDANCES, Uncertainty
from tlets_stations.uncertainty.resampling import MIN_RESAMPLES
from tlets_stations.uncertainty.sensitivity import Sensitivity


def coverage(cases: list[Coverage]) -> Table:
    cells = [
        {row.quantity: f"{100 * row.of_true:.0f}; {row.width:.3f}" for row in case.rows} for case in cases
    ]
    return Table(
        "The percentage of intervals that hold the true value, and their median width.",
        ["Quantity", *(f"{title(case.family)}, {case.seasons} seasons" for case in cases)],
        [[name, *(one.get(name, "") for one in cells)] for name in max(cells, key=len)],
        [
            {name: x for name, x in vars(case).items() if name != "rows"} | vars(row)
            for case in cases
            for row in case.rows
        ],
        f"From {cases[0].records} simulated records of each case, with {cases[0].resamples} resamples each.",
    )


def intervals(
    record: Record, gpd: GPD, fits: Mapping[str, Estimate], uncertainty: Uncertainty, estimator: str
) -> Table:
    label = record.origin.label
    estimates = {
        "gpd.threshold": (label("GPD threshold"), gpd.threshold),
        "gpd.scale": (label("GPD scale"), gpd.scale),
        "gpd.shape": ("GPD shape", gpd.shape),
    }
    for name, value in fits[PAPER_MODEL].parameters.items():
        estimates[f"{PAPER_MODEL}.{name}"] = f"{title(PAPER_MODEL)}: {symbol(name)}", value
    rows, data = [], []
    for key, (text, estimate) in estimates.items():
        lower, upper = uncertainty.limits(key, estimator)
        kind = "95% interval" if math.isfinite(lower) else "none"
        rows.append([text, *(number(x, 3) for x in (estimate, lower, upper))])
        data.append({"quantity": key, "estimate": estimate, "lower": lower, "upper": upper, "kind": kind})
    return Table(
        f"95% intervals of the parameters. {record.origin.name}, {record.period}.",
        ["Quantity", "Estimate", "Lower", "Upper"],
        rows,
        data,
        f"From {uncertainty.resampling.used} resamples of the record and {uncertainty.simulated} simulated records. An "
        f"interval needs {MIN_RESAMPLES} of each, and {MIN_EXCEEDANCES} values above the GPD's threshold. φ and θ have "
        "one only under the calibrated fit, up to order (1,1).",
    )


def sensitivity(record: Record, sensitivity: Sensitivity, estimator: str) -> Table:
    return Table(
        f"The transformed-linear ARMA(1,1), by {FIT_NAMES[estimator]}, as one setting moves. "
        f"{record.origin.name}, {record.period}.",
        ["Setting", "Value", "GPD shape", "TPDF at lag 1", "φ", "θ"],
        [
            [t.setting, f"{t.value:g}" + (" (in use)" if t.in_use else "")]
            + [number(x, 3) for x in (t.gpd_shape, t.tpdf1, t.phi, t.theta)]
            for t in sensitivity.trials
        ],
        [vars(trial) for trial in sensitivity.trials],
        "n/a: the record has too few extremes for that setting.",
    )


def extremal_index(record: Record, clustering: Clustering) -> Table:
    c, row = clustering, clustering.ks.index(clustering.k)
    rows = [
        [f"{level:g}", f"{number(c.observed[row, i])} ({number(c.standard_errors[row, i], 3)})"]
        + [number(values[i]) for values in c.simulated.values()]
        for i, level in enumerate(c.levels)
    ]
    data: list[dict[str, Any]] = [
        {"series": "observed", "k": k, "level": level, "estimate": estimate, "standard_error": error}
        for k, estimates, errors in zip(c.ks, c.observed, c.standard_errors, strict=True)
        for level, estimate, error in zip(c.levels, estimates, errors, strict=True)
    ]
    for family, values in c.simulated.items():
        data += [
            {"series": family, "k": c.k, "level": u, "estimate": x}
            for u, x in zip(c.levels, values, strict=True)
        ]
        data.append({"series": family, "level": 1, "estimate": c.limits[family]})
    return Table(
        f"The extremal index of the anomalies, by K-gaps with K = {record.span(c.k)}. {record.origin.name}, "
        f"{record.period}.",
        ["Level", "Observed (standard error)", *map(title, c.simulated)],
        [*rows, ["Limit", "", *map(number, c.limits.values())]],
        data,
        "Exceedances up to K apart form one cluster, and the index is about one over its mean size. A model's values "
        "are the same estimator's on simulated records. Its limit is the exact value for an infinite threshold, or "
        "n/a without a closed form. The CSV has other K.",
    )
