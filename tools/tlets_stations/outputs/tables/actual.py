"""The model of the actual values, against the record."""

import calendar
from collections.abc import Mapping

import pandas as pd

from tlets._support.table import Table
from tlets.estimate.anomalies import Record
from tlets.figures.style import station
from tlets_stations.actual.model import Persistence
from tlets_stations.answers.agreement import Agreement, chance_limits
from tlets_stations.answers.asked import View
from tlets_stations.families import title
from tlets_stations.interval import figures
from tlets_stations.outputs.tables.frame import crosstab, listing
from tlets_stations.outputs.words import capital, quoted


def agreement(record: Record, agreement: Agreement, view: View) -> Table:
    origin, (lower, upper) = (
        view.worded(record).origin,
        chance_limits(agreement.expected.ravel()),
    )
    cells = [
        agreement.thresholds / origin.user_factor,
        [d * record.time_per_step for d in agreement.durations],
    ]
    frame = pd.MultiIndex.from_product(cells, names=["threshold", "duration"]).to_frame(
        index=False
    )
    frame = frame.assign(
        unit=origin.user_unit, duration_unit=record.time_unit, family=agreement.family
    )
    frame = frame.assign(
        observed=agreement.observed.astype(int).ravel(),
        expected=agreement.expected.ravel(),
    )
    return crosstab(
        f"Spells in the record / spells that the model expects there. {station(record)}.",
        frame.assign(lower=lower, upper=upper, agrees=agreement.holds.ravel()),
        capital(record.side),
        lambda row: quoted(origin, row["threshold"] * origin.user_factor),
        lambda row: f"{record.span(row['duration'] / record.time_per_step)} or more",
        lambda row: (
            f"{row['observed']:,} / {figures(round(row['expected'], 1))}{'' if row['agrees'] else ' ✗'}"
        ),
        "The model is given the record's own gaps. ✗ marks a difference that chance would rarely give.",
    )


def timing(record: Record, agreement: Agreement, view: View) -> Table:
    origin, per_step = view.worded(record).origin, record.time_per_step
    frame = pd.concat(
        pd.DataFrame(
            {
                "by": by,
                "key": one.keys,
                "observed": one.observed * per_step,
                "expected": one.expected * per_step,
            }
        )
        for by, one in (
            ("month", agreement.months),
            ("hour", view.hours(record, agreement.hours)),
        )
    )
    return listing(
        f"{capital(record.time_unit)} {record.side} {quoted(origin, agreement.timing_threshold)} in the "
        f"whole record, by month and by hour of the day{view.standard_clock(record)}. {station(record)}.",
        frame.assign(
            time_unit=record.time_unit,
            threshold=agreement.timing_threshold / origin.user_factor,
        ),
        {
            "When": lambda row: (
                calendar.month_name[row["key"]]
                if row["by"] == "month"
                else f"{row['key']:02}:00"
            ),
            "Observed": "{observed:.0f}",
            "Model": "{expected:.0f}",
        },
    )


def actual_models(record: Record, persistence: Mapping[str, Persistence]) -> Table:
    return listing(
        f"Each family as it is fitted to the actual values. {station(record)}.",
        [
            {"family": name, "parameter": parameter, "estimate": value}
            for name, one in persistence.items()
            for parameter, value in (
                one.estimate.parameters | {"season_spread": one.season_spread}
            ).items()
        ],
        {
            "Model": lambda row: title(row["family"]),
            "Parameter": "{parameter}",
            "Estimate": "{estimate:z.3f}",
        },
        "These are the fits behind the answers. The paper's tables use fits to the anomalies instead.",
    )
