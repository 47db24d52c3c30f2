"""What comes once in so many seasons: sustained levels, and the longest spell."""

import math
from typing import Any

from tlets._support.display import number
from tlets._support.table import Table
from tlets.estimate.anomalies import Record
from tlets_stations.actual.layout import template
from tlets_stations.answers.asked import View
from tlets_stations.answers.grid import Grid
from tlets_stations.answers.levels import ReturnLevels
from tlets_stations.outputs.tables.held_out import subject
from tlets_stations.outputs.words import capital, plural, quoted, whole_range
from tlets_stations.skill.levels import GUMBEL, pooled_levels
from tlets_stations.skill.scorecard import Scorecard

MOST_ROWS = 8


def level_rows(record: Record, levels: ReturnLevels) -> list[dict[str, Any]]:
    """A row for each period and duration, in the unit that `record` is worded in."""
    factor = record.origin.user_factor
    return [
        {"period": int(period) if period % 1 == 0 else period, "duration": steps * record.time_per_step}
        | {
            name: float(getattr(levels, name)[i, j]) / factor
            for name in ("level", "lower", "upper", "observed")
        }
        | {"beyond": levels.beyond[i][j], "unit": record.origin.user_unit, "duration_unit": record.time_unit}
        for j, period in enumerate(levels.periods)
        for i, steps in enumerate(levels.steps)
    ]


def level_digits(record: Record) -> int:
    """Decimals that show about a fiftieth of the values' spread."""
    return max(0, 1 - math.floor(math.log10(record.values.std() / record.origin.user_factor)))


def return_levels(record: Record, sustained: ReturnLevels, view: View) -> Table:
    record = view.worded(record)
    data, per, digits = level_rows(record, sustained), template(record).name, level_digits(record)

    def shown(row: dict[str, Any]) -> str:
        level, lower, upper, observed = (
            number(row[key], digits) for key in ("level", "lower", "upper", "observed")
        )
        text = (
            level
            + ("†" if row["beyond"] else "")
            + (f" [{lower}, {upper}]" if math.isfinite(row["upper"]) else "")
        )
        return text + (f"; observed {observed}" if math.isfinite(row["observed"]) else "")

    what = record.origin.user_label(record.origin.quantity if record.start else "anomaly")
    return Table(
        f"The {what} that is {'not passed' if record.below else 'sustained'} for so long, once in so many "
        f"{plural(per)}. {record.origin.name}, {record.period}.",
        ["For", *(f"Once in {period:g}" for period in sustained.periods)],
        [
            [record.span(steps), *map(shown, data[i :: len(sustained.steps)])]
            for i, steps in enumerate(sustained.steps)
        ],
        data,
        f"Every value of the stretch is at least this {'low' if record.below else 'high'}. Brackets hold 95% "
        f"intervals. The observed levels come from the record's {len(sustained.maxima[0])} full seasons. † lies beyond "
        "the record: the period is longer than the record, or the level has never been reached.",
    )


def held_out_levels(cards: list[Scorecard]) -> Table:
    caption = f"Return levels on unseen seasons. {subject(cards)}."
    scores = [score for card in cards for score in card.return_levels]
    problems = list(dict.fromkeys(score.problem for score in scores if score.problem))
    data = pooled_levels(scores)
    if not data:
        problem = " ".join(problems) or "These scores were saved without return levels; validate again."
        return Table(caption, ["Not scored"], [[problem]], [{"problem": problem}])
    note = (
        "The level of period T should be passed in one unseen season out of T. A case is one unseen season at one "
        "duration, and a season's cases tend to pass together. The quantile loss is in standard deviations of the "
        "record's values; less is better. The model's levels are those that a user is given, and the Gumbel "
        "law is fitted to the seen seasons' sustained maxima. The CSV has each duration."
    )
    if problems:
        note += f" Left out of a score: {' '.join(problems)}"
    return Table(
        caption,
        ["Fitted to", "Once in", "Method", "Cases", "Passed", "Should be", "Quantile loss"],
        [
            [
                capital(row["fitted_to"]),
                str(row["period"]),
                "Gumbel" if row["method"] == GUMBEL else "Model",
                f"{row['cases']:,}",
                f"{row['passed']:.1%}",
                f"{1 / row['period']:.0%}",
                number(row["quantile_loss"], 3),
            ]
            for row in data
            if row["steps"] == "all"
        ],
        data,
        note,
    )


def longest(record: Record, grid: Grid) -> Table:
    origin, per_step = View(grid.unit).worded(record).origin, record.time_per_step
    reached = [one for one in grid.longest if one.steps.estimate.any()] or grid.longest[:1]
    headings = [
        f"Once in {period:g}{'†' if period > round(grid.exposure) else ''}" for period in grid.periods
    ]
    per = plural(template(record).name)
    return Table(
        f"The longest spell to expect once in so many {per}, in {record.time_unit}. {origin.name}, {record.period}.",
        [capital(record.side), *headings, "Longest observed"],
        [
            [
                quoted(origin, one.threshold),
                *(whole_range(*(per_step * x for x in one.steps.at(i))) for i in range(len(grid.periods))),
                f"{one.observed * per_step:g}",
            ]
            for one in reached[:: math.ceil(len(reached) / MOST_ROWS)]
        ],
        [
            {"threshold": one.threshold / origin.user_factor, "unit": origin.user_unit, "period": period}
            | dict(zip(("longest", "lower", "upper"), (per_step * x for x in one.steps.at(i)), strict=True))
            | {"observed_longest": one.observed * per_step, "length_unit": record.time_unit}
            for one in grid.longest
            for i, period in enumerate(grid.periods)
        ],
        "Brackets hold rough ranges. † marks a period that is longer than the record. The CSV has more thresholds.",
    )
