"""How often spells come and how long they last, in the user's unit."""

import math
from collections.abc import Mapping

from tlets._support.table import Table
from tlets.estimate.anomalies import Record
from tlets.estimate.runs_and_sums import Observed
from tlets.estimate.simulate import Simulation
from tlets_stations.answers.asked import View
from tlets_stations.answers.spells import Spells
from tlets_stations.families import title
from tlets_stations.interval import figures, with_range
from tlets_stations.outputs.words import capital, quoted
from tlets_stations.skill.validation import Validation


def spells(record: Record, observed: Observed, spells: Spells, view: View) -> Table:
    record = view.worded(record)
    origin, per_step = record.origin, record.time_per_step
    rows, data = [], []
    for i, level in enumerate(observed.levels):
        threshold, lengths = spells.thresholds[i], [x * per_step for x in spells.mean_length.at(i)]
        rows.append(
            [
                quoted(origin, threshold),
                top(level),
                with_range(*spells.rate.at(i)),
                with_range(*lengths),
                f"{spells.longest[i] * per_step:g}" if spells.counts[i] else "n/a",
                f"{spells.counts[i]:,}",
            ]
        )
        data.append(
            {"level": level, "threshold": threshold / origin.user_factor, "unit": origin.user_unit}
            | {"spells": spells.counts[i], "per": spells.per}
            | spells.rate.columns(i, "rate")
            | dict(zip(("mean_length", "mean_length_lower", "mean_length_upper"), lengths, strict=True))
            | {"longest": spells.longest[i] * per_step, "length_unit": record.time_unit}
        )
    unit, what = record.time_unit, origin.quantity if record.start else "anomaly"
    return Table(
        f"Observed spells of {'low' if record.below else 'high'} {what}. {origin.name}, {record.period}.",
        [
            capital(record.side),
            f"About the {'bottom' if record.below else 'top'}",
            f"Spells per {spells.per}",
            f"Mean length ({unit})",
            f"Longest ({unit})",
            "Seen",
        ],
        rows,
        data,
        f"A spell is an unbroken stretch strictly {record.side} the threshold; a gap ends it, so gaps make the rates "
        "too high and the lengths too short. Brackets hold 95% intervals from resampling the record.",
    )


def top(level: float) -> str:
    return f"{100 * (1 - level):.4g}%"


def matches(
    record: Record,
    observed: Observed,
    simulated: Mapping[str, Simulation],
    validation: Validation,
) -> Table:
    bands = {s.family: s.statistics["run_mean"] for s in simulated.values()}
    origin, per_step, best = record.origin, record.time_per_step, validation.recommended
    rows, data = [], []
    for i, (level, length) in enumerate(zip(observed.levels, observed.statistics["run_mean"], strict=True)):
        matching = [family for family, band in bands.items() if band[i].holds(length)]
        model = [float(x) * per_step for x in vars(bands[best][i]).values()]
        names = ", ".join(title(family) for family in matching) or "None"
        above = origin.amount(observed.thresholds[i])
        known = math.isfinite(length)
        rows.append(
            [top(level), above, figures(length * per_step), with_range(*model), names if known else "n/a"]
        )
        data.append(
            {"level": level, "anomaly": observed.thresholds[i] / origin.user_factor, "unit": origin.user_unit}
            | {"observed": length * per_step, "recommended": best}
            | dict(zip(("mean", "lower", "upper"), model, strict=True))
            | {"length_unit": record.time_unit, "matching": " ".join(matching)}
        )
    return Table(
        f"Mean length of a spell of high anomalies, in {record.time_unit}. {origin.name}, {record.period}.",
        ["Top", "Anomaly above", "Observed", f"{title(best)} model", "Models that match"],
        rows,
        data,
        "An anomaly is a value less the usual one for its time. A model matches if the observed length lies in the "
        "central 95% of its simulated records, shown in brackets. Wide bands are easy to match.",
    )
