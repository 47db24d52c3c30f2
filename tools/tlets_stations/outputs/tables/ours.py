"""Our additions beside the paper's tables: intervals, and the effect of the settings."""

from typing import Any

from tlets._support.display import number
from tlets._support.table import Table
from tlets.estimate.anomalies import Record
from tlets.figures.style import station
from tlets.tables import FIT_NAMES
from tlets_stations.coverage.estimates import Coverage
from tlets_stations.families import title
from tlets_stations.outputs.tables.frame import crosstab, listing
from tlets_stations.skill.clustering import Clustering
from tlets_stations.uncertainty.sensitivity import Sensitivity


def coverage(cases: list[Coverage]) -> Table:
    return crosstab(
        "The percentage of intervals that hold the true value, and their median width.",
        [
            {name: x for name, x in vars(case).items() if name != "rows"} | vars(row)
            for case in cases
            for row in case.rows
        ],
        "Quantity",
        "{quantity}",
        lambda row: f"{title(row['family'])}, {row['seasons']} seasons",
        "{of_true:.0%}; {width:.3f}",
        f"From {cases[0].records} simulated records of each case, with {cases[0].resamples} resamples each.",
    )


def sensitivity(record: Record, sensitivity: Sensitivity, estimator: str) -> Table:
    return listing(
        f"The transformed-linear ARMA(1,1), by {FIT_NAMES[estimator]}, as one setting moves. {station(record)}.",
        [vars(trial) for trial in sensitivity.trials],
        {
            "Setting": "{setting}",
            "Value": lambda row: (
                f"{row['value']:g}" + (" (in use)" if row["in_use"] else "")
            ),
            "GPD shape": "{gpd_shape:z.3f}",
            "TPDF at lag 1": "{tpdf1:z.3f}",
            "φ": "{phi:z.3f}",
            "θ": "{theta:z.3f}",
        },
        "n/a: the record has too few extremes for that setting.",
    )


def extremal_index(record: Record, clustering: Clustering) -> Table:
    c, row = clustering, clustering.ks.index(clustering.k)
    rows = [
        [
            f"{level:g}",
            f"{number(c.observed[row, i])} ({number(c.standard_errors[row, i], 3)})",
        ]
        + [number(values[i]) for values in c.simulated.values()]
        for i, level in enumerate(c.levels)
    ]
    data: list[dict[str, Any]] = [
        {
            "series": "observed",
            "k": k,
            "level": level,
            "estimate": estimate,
            "standard_error": error,
        }
        for k, estimates, errors in zip(
            c.ks, c.observed, c.standard_errors, strict=True
        )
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
