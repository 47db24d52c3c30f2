"""What comes once in so many seasons: sustained levels, and the longest spell."""

import math
from typing import Any

import pandas as pd

from tlets._support.display import number
from tlets._support.table import Table
from tlets.estimate.anomalies import Record
from tlets.figures.style import station
from tlets_stations.answers.asked import View
from tlets_stations.answers.grid import Grid
from tlets_stations.answers.levels import ReturnLevels
from tlets_stations.answers.question import in_unit
from tlets_stations.answers.spells import level_digits
from tlets_stations.outputs.tables.frame import Row, crosstab
from tlets_stations.outputs.words import capital, plural, quantity, quoted, whole_range
from tlets_stations.record.layout import template

AT_END = " The record has changed, so the levels are for its end; the CSV has the whole record's too."
MAX_PRINTED = 8  # thresholds, in the table of the longest spells


def level_rows(record: Record, levels: ReturnLevels) -> list[dict[str, Any]]:
    """A row for each period and duration, in the unit that `record` is worded in."""
    factor = record.origin.user_factor
    return [
        {
            "period": int(period) if period % 1 == 0 else period,
            "duration": steps * record.time_per_step,
        }
        | {
            name: float(getattr(levels, name)[i, j]) / factor
            for name in ("level", "lower", "upper", "observed")
        }
        | (
            {}
            if levels.whole is None
            else {"whole": float(levels.whole[i, j]) / factor}
        )
        | {
            "beyond": levels.beyond[i][j],
            "unit": record.origin.user_unit,
            "duration_unit": record.time_unit,
        }
        for j, period in enumerate(levels.periods)
        for i, steps in enumerate(levels.steps)
    ]


def return_levels(record: Record, sustained: ReturnLevels, view: View) -> Table:
    per, worded = template(record).name, view.worded(record)
    frame, digits = pd.DataFrame(level_rows(worded, sustained)), level_digits(worded)

    def shown(row: Row) -> str:
        text = number(row["level"], digits) + ("†" if row["beyond"] else "")
        if math.isfinite(row["upper"]):
            text += f" [{number(row['lower'], digits)}, {number(row['upper'], digits)}]"
        if math.isfinite(row["observed"]):
            text += f"; observed {number(row['observed'], digits)}"
        return text

    return crosstab(
        f"The {worded.origin.user_label(quantity(record))} that is {'not passed' if record.below else 'sustained'} "
        f"for so long, once in so many {plural(per)}. {station(record)}.",
        frame,
        "For",
        lambda row: record.span(row["duration"] / record.time_per_step),
        "Once in {period:g}",
        shown,
        "Brackets hold 95% intervals."
        + (AT_END if "whole" in frame else "")
        + (" † lies beyond the record." if frame.beyond.any() else ""),
    )


def longest(record: Record, grid: Grid) -> Table:
    origin, per_step = in_unit(record.origin, grid.unit), record.time_per_step
    reached = [one for one in grid.longest if one.steps.estimate.any()] or grid.longest[
        :1
    ]
    headings = [
        f"Once in {period:g}{'†' if period > round(grid.exposure) else ''}"
        for period in grid.periods
    ]
    per = plural(template(record).name)
    return Table(
        f"The longest spell to expect once in so many {per}, in {record.time_unit}. {station(record)}.",
        [capital(record.side), *headings, "Longest observed"],
        [
            [
                quoted(origin, one.threshold),
                *(
                    whole_range(*one.steps.times(per_step).at(i))
                    for i in range(len(grid.periods))
                ),
                f"{one.observed * per_step:g}",
            ]
            for one in reached[:: len(reached) // (MAX_PRINTED + 1) + 1]
        ],
        [
            {
                "threshold": one.threshold / origin.user_factor,
                "unit": origin.user_unit,
                "period": period,
            }
            | dict(
                zip(
                    ("longest", "lower", "upper"),
                    one.steps.times(per_step).at(i),
                    strict=True,
                )
            )
            | {
                "observed_longest": one.observed * per_step,
                "length_unit": record.time_unit,
            }
            for one in grid.longest
            for i, period in enumerate(grid.periods)
        ],
        "Brackets hold 95% intervals. † marks a period that is longer than the record. The CSV has more thresholds.",
    )
