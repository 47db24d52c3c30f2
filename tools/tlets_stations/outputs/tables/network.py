"""The combined table of a network: a row for each station."""

import math
from dataclasses import dataclass, field
from functools import partial

import pandas as pd

from tlets._support.display import number, symbol
from tlets._support.table import Table
from tlets.estimate.families import PAPER_MODEL
from tlets_stations.families import title
from tlets_stations.outputs.tables.frame import Format, Row, listing
from tlets_stations.outputs.words import about, capital, how_often, range_of, stretches

FIGURES = ("estimate", "lower", "upper", "observed")  # of an answer


@dataclass(frozen=True)
class Outcome:
    """A station's `numbers`, by their columns in docs/network.md, or the `problem` that stopped it."""

    key: str
    name: str
    problem: str = ""
    period: str = ""
    unit: str = ""
    latitude: float | None = None
    longitude: float | None = None
    recommended: str = ""
    per: str = ""  # what the rates of spells are counted per
    question: str = ""
    numbers: dict[str, float] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)
    below: bool = False
    trusted: bool = True  # false if a fault of the record may make the answer wrong
    level_unit: str = ""  # the unit of the return level, which is the file's unit
    has_report: bool = True
    at_end: bool = (
        False  # whether the record has changed, so that the answer is for its end
    )


def compared_levels(outcomes: list[Outcome]) -> list[float]:
    """The two levels at which stations are compared: the lowest and a middle one. The rarest has too few spells."""
    names = next((outcome.numbers for outcome in outcomes if outcome.numbers), {})
    levels = sorted(
        float(name.partition(".")[2]) for name in names if name.startswith("run_hours.")
    )
    return sorted({levels[0], levels[len(levels) // 2]}) if levels else []


def answers(outcomes: list[Outcome]) -> Table:
    frame = pd.DataFrame([_answer_row(outcome) for outcome in outcomes])
    by_key = {outcome.key: outcome for outcome in outcomes}
    columns: dict[str, Format] = {"Station": "{name}", "Question": "{question}"}
    for heading in ("Answer", "95% interval", "Observed"):
        columns[heading] = partial(_answer_cell, by_key, heading)
    if frame.notes.any():
        columns["Notes"] = "{notes}"
    note = "✗ marks an answer that a fault of the record may make wrong; the station's report names it."
    return listing(
        "Each station's answer.", frame, columns, "" if frame["trusted"].all() else note
    )


def _answer_row(one: Outcome) -> Row:
    """A station's answer as a row, or a return level if the station has no question."""
    unit, names = (
        one.level_unit,
        ["level.level", "level.lower", "level.upper", "level.observed"],
    )
    if one.problem:
        question = "Failed"
    elif one.question:
        question = "Spells " + one.question.removesuffix(f", per {one.per}")
        unit, names = f"per {one.per}", [f"answer.{name}" for name in FIGURES]
    else:
        question = f"The {'lowest' if one.below else 'highest'} level that lasts {one.numbers['level.hours']:g} h"
        question += f", once in {stretches(one.numbers['level.period'], one.per)}"
    if one.at_end:
        question += ", at the record's end"
    figures = {
        figure: one.numbers.get(name, math.nan)
        for figure, name in zip(FIGURES, names, strict=True)
    }
    return {
        "key": one.key,
        "name": one.name,
        "question": question,
        "unit": unit,
        **figures,
        "trusted": one.trusted,
        "notes": " ".join(one.warnings),
    }


def _answer_cell(outcomes: dict[str, Outcome], heading: str, row: Row) -> str:
    one = outcomes[row["key"]]
    if one.problem:
        return "n/a"
    if one.question:
        rate = f", or {how_often(row['observed'], one.per)}" if row["observed"] else ""
        return {
            "Answer": capital(about(row["estimate"], one.per))
            + ("" if one.trusted else " ✗"),
            "95% interval": capital(range_of(row["lower"], row["upper"], one.per))
            or "n/a",
            "Observed": f"{one.numbers['answer.observed_count']:,.0f} spells{rate}",
        }[heading]
    level, lower, upper, observed = (
        f"{row[x]:.3g}" if abs(row[x]) < 100 else number(row[x], 0) for x in FIGURES
    )
    limits = f"{lower} to {upper}" if math.isfinite(row["upper"]) else "n/a"
    return {
        "Answer": f"{level} {one.level_unit}",
        "95% interval": limits,
        "Observed": observed,
    }[heading]


def stations(outcomes: list[Outcome]) -> Table:
    rows = [
        vars(one) | {"warnings": " ".join(one.warnings)} | one.numbers
        for one in outcomes
    ]
    frame = pd.DataFrame(rows).drop(columns="numbers")
    shown = {
        name: symbol(name.partition(".")[2])
        for name in frame
        if name.startswith(f"{PAPER_MODEL}.")
    }
    shown["free_tail.xi"] = "Free tail ξ"
    shown |= {
        f"run_hours.{level:g}": f"Mean run at {level:g} (hours)"
        for level in compared_levels(outcomes)
    }
    shown[f"error.{PAPER_MODEL}.run_mean"] = "Error: paper's model"
    shown |= {
        "error.free_tail.run_mean": "Error: free tail",
        "answer.estimate": "Spells asked about",
    }
    columns: dict[str, Format] = {"Station": "{name}", "Status": _status}
    columns |= {
        heading: partial(_number_cell, name)
        for name, heading in shown.items()
        if name in frame
    }
    columns["Recommended"] = lambda row: title(row["recommended"]) or "n/a"
    note = "φ and θ are those of the paper's transformed-linear ARMA. A run is an observed spell of anomalies above "
    note += "their own quantile. Any errors are in the mean run, on held-out seasons. The CSV has more columns."
    if questions := {outcome.question for outcome in outcomes if outcome.question}:
        asked = (
            f"are those {min(questions)}"
            if len(questions) == 1
            else "differ by station; see the CSV"
        )
        note += f" The spells asked about {asked}."
    failed = sum(bool(outcome.problem) for outcome in outcomes)
    return listing(
        f"{len(outcomes):,} stations, of which {failed:,} failed.", frame, columns, note
    )


def _status(row: Row) -> str:
    if row["problem"]:
        return "Failed"
    return "Has warnings" if row["warnings"] else "Done"


def _number_cell(name: str, row: Row) -> str:
    return number(row[name])
