"""The answers to a user's questions, each in the unit of its question."""

from collections.abc import Callable
from dataclasses import fields
from typing import Any

import pandas as pd

from tlets._support.errors import InputError
from tlets._support.table import Table
from tlets.estimate.anomalies import Record
from tlets.figures.style import station
from tlets_stations.answers.asked import Asked
from tlets_stations.answers.duration import Answer
from tlets_stations.answers.grid import Cell, Grid
from tlets_stations.answers.question import in_unit
from tlets_stations.families import title
from tlets_stations.interval import figures, with_range
from tlets_stations.outputs.tables.frame import Row, crosstab, listing
from tlets_stations.outputs.words import (
    capital,
    in_time_unit,
    quoted,
    stretches,
    whole_range,
)
from tlets_stations.record.layout import template

INTERVALS = "Brackets hold 95% intervals."
AT_END = " The record has changed, so the estimates are for its end."
MARKED = "✗ marks an answer that a fault of the record may make wrong; the report's warnings name it."


def given(answer: Answer | None) -> Answer:
    if answer is None:
        raise InputError(
            "no question was asked; set result.answer = result.duration(threshold, duration) first"
        )
    return answer


def with_limits(name: str, factor: float = 1) -> Callable[[Row], str]:
    """The format of the columns name, name_lower and name_upper, such as "1.8 [1.1, 3.4]"."""
    return lambda row: with_range(
        *(factor * row[name + end] for end in ("", "_lower", "_upper"))
    )


def question_columns(record: Record, answer: Answer) -> dict[str, Any]:
    origin = in_unit(record.origin, answer.worded_in)
    return {
        "threshold": float(f"{answer.threshold / origin.user_factor:.12g}"),
        "unit": origin.user_unit,
        "duration": answer.steps * record.time_per_step,
        "duration_unit": record.time_unit,
        "per": answer.observed.per,
        "lull": answer.lull * record.time_per_step,
        "below": answer.below,
    }


def answer_row(record: Record, answer: Answer) -> dict[str, Any]:
    """An answer as a row of answers.csv, and as `tlets ask --json` prints it. Lengths are in hours."""
    row = {"question": answer.question} | question_columns(record, answer)
    row |= dict(zip(("rate", "lower", "upper"), answer.rate.at(), strict=True))
    for name in ("chance", "hours", "mean_length"):
        row |= getattr(answer, name).columns(0, name)
    for i, period in enumerate(answer.periods):
        row |= answer.longest.columns(i, f"longest_in_{period:g}")
    row["observed_count"] = int(answer.observed.counts[0])
    row |= answer.observed.rate.columns(0, "observed_rate")
    for name in ("chance", "hours", "mean_length", "longest"):
        row[f"observed_{name}"] = getattr(answer.seen, name)
    row |= {
        "family": answer.family,
        "trusted": answer.trusted,
        "whole_rate": answer.whole_rate,
    }
    return row | answer.model_rate.columns(0, "model_rate")


def answers(record: Record, answer: Answer | None, asked: Asked) -> Table:
    per, unit, hour = (
        given(answer).observed.per,
        record.time_unit,
        in_time_unit(record, 1),
    )
    frame = pd.DataFrame([answer_row(record, one) for one in asked.answers])

    def beside(name: str, factor: float) -> Callable[[Row], str]:
        estimate = with_limits(name, factor)
        return lambda row: (
            f"{estimate(row)}; observed {figures(factor * row[f'observed_{name}'])}"
        )

    def rate(row: Row) -> str:
        estimate = with_range(row["rate"], row["lower"], row["upper"])
        return f"{estimate}; observed {figures(row['observed_rate'])} ({row['observed_count']:,} in all)"

    def longest(row: Row) -> str:
        period = min(row["answer"].periods, key=lambda period: abs(period - 10))
        estimate = whole_range(
            *(
                hour * row[f"longest_in_{period:g}{end}"]
                for end in ("", "_lower", "_upper")
            )
        )
        return f"{estimate} once in {stretches(period, per)}; observed at most {hour * row['observed_longest']:g}"

    columns = {
        "Spells": lambda row: capital(row["question"]) + _mark(row),
        f"Number per {per}": rate,
        "Chance of any (%)": beside("chance", 100),
        f"{capital(unit)} in them per {per}": beside("hours", hour),
        f"Mean length ({unit})": beside("mean_length", hour),
        f"Longest ({unit})": longest,
    }
    note = (
        INTERVALS
        + (AT_END if frame.whole_rate.notna().any() else "")
        + ("" if frame.trusted.all() else f" {MARKED}")
    )
    caption = f"The questions, the latest first. {station(record)}."
    return listing(caption, frame, columns, note, frame.assign(answer=asked.answers))


def by_family(record: Record, answer: Answer | None) -> Table:
    answer = given(answer)
    per, family = answer.observed.per, answer.family
    sources = {
        "observed": answer.observed.rate.named("rate") | {"chance": answer.seen.chance}
    } | answer.models
    sources["answer"] = answer.rate.named("rate") | answer.chance.named("chance")
    frame = pd.DataFrame([{"source": source} | row for source, row in sources.items()])
    names = {name: title(name) for name in answer.models}
    names[family] += " (used)"
    names |= {
        "observed": f"Observed ({answer.observed.counts[0]:,} in the record)",
        "answer": "The answer",
    }
    return listing(
        f"Spells {answer.question}. {station(record)}.",
        frame.assign(**question_columns(record, answer)),
        {
            "Source": lambda row: names[row["source"]],
            f"Spells per {per}": with_limits("rate"),
            "Chance of at least one (%)": with_limits("chance", 100),
        },
        f"A family's figures are those of the seasons that it simulates. {INTERVALS}",
    )


def grid(record: Record, grid: Grid) -> Table:
    origin, per = in_unit(record.origin, grid.unit), template(record).name
    cells = pd.DataFrame(grid.cells, columns=[one.name for one in fields(Cell)])
    frame = pd.DataFrame(
        {"threshold": cells.threshold / origin.user_factor, "unit": origin.user_unit}
    )
    frame = frame.assign(
        below=record.below, duration=cells.steps * record.time_per_step
    )
    frame = frame.assign(duration_unit=record.time_unit, per=per)
    frame = frame.join(cells[["rate", "lower", "upper", "chance", "trusted"]]).assign(
        observed_count=cells["count"]
    )

    def shown(row: Row) -> str:
        rate = figures(row["rate"]) if row["rate"] else f"under {figures(row['upper'])}"
        return f"{rate} ({row['observed_count']:,}){_mark(row)}"

    return crosstab(
        f"Spells per {per}, with the number in the whole record in brackets. {station(record)}.",
        frame,
        capital(record.side),
        lambda row: quoted(origin, row["threshold"] * origin.user_factor),
        lambda row: f"{record.span(row['duration'] / record.time_per_step)} or more",
        shown,
        "The CSV has the intervals." + ("" if frame.trusted.all() else f" {MARKED}"),
    )


def _mark(row: Row) -> str:
    return "" if row["trusted"] else " ✗"
