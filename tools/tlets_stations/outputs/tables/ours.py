"""Our additions beside the paper's tables: intervals, and the effect of the settings."""

import math
from typing import Any

from tlets._support.display import number, symbol
from tlets._support.table import Table
from tlets.estimate.anomalies import Record
from tlets.estimate.runs_and_sums import Observed
from tlets.tables import FIT_NAMES
from tlets_stations.coverage.estimates import Coverage, Covered
from tlets_stations.families import FAMILIES, title
from tlets_stations.skill.clustering import Clustering
from tlets_stations.uncertainty.intervals import CONFIDENT, NO_INTERVAL, ROUGH, Uncertainty
from tlets_stations.uncertainty.resampling import FEWEST
from tlets_stations.uncertainty.sensitivity import Sensitivity

LAGS_SHOWN = (1, 2, 3, 6, 12, 24)


def coverage(cases: list[Coverage]) -> Table:
    def cell(row: Covered | None) -> str:
        if row is None:
            return ""
        if math.isnan(row.true):
            shares = f"({100 * row.of_endless:.0f})"
        else:
            shares = number(100 * row.of_true, 0)
            shares += f" ({100 * row.of_endless:.0f})" if row.endless != row.true else ""
        return f"{shares}; {number(row.width, 3)}"

    def kind(name: str) -> str:
        return " or ".join(sorted({rows[name].kind for rows in found if name in rows}))

    found = [{row.quantity: row for row in case.rows} for case in cases]
    names = sorted(
        {name: 0 for rows in found for name in rows}, key=lambda name: name.split(".")[0] not in FAMILIES
    )
    return Table(
        "The percentage of intervals that hold the true value, and their median width.",
        ["Quantity", "Kind", *(f"{title(case.family)}, {case.seasons} seasons" for case in cases)],
        [[name, kind(name), *(cell(rows.get(name)) for rows in found)] for name in names],
        [
            {name: x for name, x in vars(case).items() if name != "rows"} | vars(row)
            for case in cases
            for row in case.rows
        ],
        f"From {', '.join(str(case.records) for case in cases)} simulated records, with {cases[0].resamples} resamples "
        "each. In brackets: the percentage that hold the estimate from an endless record, which leaves out the "
        "estimator's bias.",
    )


def intervals(record: Record, observed: Observed, uncertainty: Uncertainty) -> Table:
    label, steps = record.origin.label, record.step_name
    by_level = {
        "run_mean": f"Observed mean run ({steps})",
        "run_sd": f"Observed SD of runs ({steps})",
        "run_rms": f"Observed root-mean-square run ({steps})",
        "sum3": label("Observed sum of three"),
    }
    rows, data = [], []
    for key, interval in uncertainty.intervals.items():
        owner, _, name = key.partition(".")
        titles: dict[str, str | None]
        if key == "tpdf":
            lags = range(1, len(interval.estimate) + 1)
            titles = {f"tpdf.{h}": f"TPDF at lag {h}" if h in LAGS_SHOWN else None for h in lags}
        elif key in by_level:
            titles = {f"{key}.{u:g}": f"{by_level[key]} at {u:g}" for u in observed.levels}
        elif owner == "gpd":
            titles = {key: "GPD shape" if name == "shape" else label(f"GPD {name}")}
        else:
            titles = {key: f"{title(owner)}: {symbol(name)}"}
        for i, (quantity, text) in enumerate(titles.items()):
            kind = uncertainty.kind(key, i)
            data.append({"quantity": quantity} | interval.columns(i) | {"kind": kind})
            rows += [[text, *(number(x, 3) for x in interval.at(i)), kind]] if text else []
    kinds = {row["kind"] for row in data}
    notes = {
        uncertainty.resampling.note: True,
        f"The paper's fitted model gave {uncertainty.simulated} simulated records.": uncertainty.simulated
        > 0,
        f"A {CONFIDENT} is corrected for bias, and is the wider of those that the two kinds of resample give.": (
            CONFIDENT in kinds
        ),
        f"A {ROUGH} has no stated coverage, and may miss the truth often.": ROUGH in kinds,
        f"n/a: fewer than {FEWEST} resamples gave a value, or the fit is too slow to repeat.": (
            NO_INTERVAL in kinds and len(kinds) > 1
        ),
        "The CSV has every lag.": True,
    }
    return Table(
        f"Intervals for the estimates. {record.origin.name}, {record.period}.",
        ["Quantity", "Estimate", "Lower", "Upper", "Kind"],
        rows,
        data,
        " ".join(note for note, applies in notes.items() if applies),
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
