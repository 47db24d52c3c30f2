"""How often spells come and how long they last, in the user's unit."""

import math
from collections.abc import Mapping

import pandas as pd

from tlets._support.table import Table
from tlets.estimate.anomalies import Record
from tlets.estimate.runs_and_sums import Observed
from tlets.estimate.simulate import Simulation
from tlets.figures.style import station
from tlets_stations.answers.asked import View
from tlets_stations.answers.spells import Spells
from tlets_stations.families import title
from tlets_stations.interval import with_range
from tlets_stations.outputs.tables.answers import with_limits
from tlets_stations.outputs.tables.frame import Row, listing
from tlets_stations.outputs.words import capital, quantity, quoted
from tlets_stations.skill.validation import Validation


def spells(record: Record, observed: Observed, spells: Spells, view: View) -> Table:
    origin, per_step, unit = (
        view.worded(record).origin,
        record.time_per_step,
        record.time_unit,
    )
    frame = pd.DataFrame(
        {"level": observed.levels, "threshold": spells.thresholds / origin.user_factor}
        | {"unit": origin.user_unit, "spells": spells.counts, "per": spells.per}
        | spells.rate.named("rate")
        | spells.mean_length.times(per_step).named("mean_length")
        | {"longest": spells.longest * per_step, "length_unit": unit}
    )
    return listing(
        f"Observed spells of {'low' if record.below else 'high'} {quantity(record)}. {station(record)}.",
        frame,
        {
            capital(record.side): lambda row: quoted(
                origin, row["threshold"] * origin.user_factor
            ),
            f"About the {'bottom' if record.below else 'top'}": _top,
            f"Spells per {spells.per}": with_limits("rate"),
            f"Mean length ({unit})": with_limits("mean_length"),
            f"Longest ({unit})": lambda row: (
                f"{row['longest']:g}" if row["spells"] else "n/a"
            ),
            "Seen": "{spells:,}",
        },
        f"A spell is an unbroken stretch strictly {record.side} the threshold; a gap ends it, so gaps make the rates "
        "too high and the lengths too short. Brackets hold 95% intervals from resampling the record.",
    )


def matches(
    record: Record,
    observed: Observed,
    simulated: Mapping[str, Simulation],
    validation: Validation,
) -> Table:
    bands = {s.family: s.statistics["run_mean"] for s in simulated.values()}
    origin, per_step, best = record.origin, record.time_per_step, validation.recommended
    lengths = observed.statistics["run_mean"]
    matching = [
        [name for name in bands if bands[name][i].holds(x)]
        for i, x in enumerate(lengths)
    ]
    frame = pd.DataFrame(
        {"level": observed.levels, "anomaly": observed.thresholds / origin.user_factor}
        | {
            "unit": origin.user_unit,
            "observed": lengths * per_step,
            "recommended": best,
        }
        | {name: values * per_step for name, values in vars(bands[best]).items()}
        | {
            "length_unit": record.time_unit,
            "matching": [" ".join(names) for names in matching],
        }
    )

    def titles(row: Row) -> str:
        return (
            (", ".join(map(title, row["matching"].split())) or "None")
            if math.isfinite(row["observed"])
            else "n/a"
        )

    return listing(
        f"Mean length of a spell of high anomalies, in {record.time_unit}. {station(record)}.",
        frame,
        {
            "Top": _top,
            "Anomaly above": lambda row: origin.amount(
                row["anomaly"] * origin.user_factor
            ),
            "Observed": "{observed:sig}",
            f"{title(best)} model": lambda row: with_range(
                row["mean"], row["lower"], row["upper"]
            ),
            "Models that match": titles,
        },
        "An anomaly is a value less the usual one for its time. A model matches if the observed length lies in the "
        "central 95% of its simulated records, shown in brackets. Wide bands are easy to match.",
    )


def _top(row: Row) -> str:
    return f"{100 * (1 - row['level']):.4g}%"
