"""The combined table of a network: a row for each station."""

import math
from dataclasses import dataclass, field

from tlets._support.display import number, symbol
from tlets._support.table import Table
from tlets.estimate.families import PAPER_MODEL
from tlets_stations.families import title
from tlets_stations.outputs.words import about, capital, how_often, range_of, stretches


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
    level_unit: str = ""  # of the return level, which is the file's
    has_report: bool = True


def compared_levels(outcomes: list[Outcome]) -> list[float]:
    """The lowest level and a middle one. The rarest has too few spells to compare stations by."""
    names = next((outcome.numbers for outcome in outcomes if outcome.numbers), {})
    levels = sorted(float(name.partition(".")[2]) for name in names if name.startswith("run_hours."))
    return sorted({levels[0], levels[len(levels) // 2]}) if levels else []


def answers(outcomes: list[Outcome]) -> Table:
    """A station with no question gives a return level instead."""
    rows, data = [], []
    for one in outcomes:
        numbers, key = one.numbers, "answer" if one.question else "level"
        names = ("estimate" if one.question else "level", "lower", "upper", "observed")
        found = [numbers.get(f"{key}.{name}", math.nan) for name in names]
        estimate, lower, upper, observed = found
        if one.problem:
            cells = ["Failed", "n/a", "n/a", "n/a"]
        elif one.question:
            said = capital(about(estimate, one.per)) + ("" if one.trusted else " ✗")
            counted = f"{numbers['answer.observed_count']:,.0f} spells"
            if observed:
                counted += f", or {how_often(observed, one.per)}"
            asked = one.question.removesuffix(f", per {one.per}")
            cells = [f"Spells {asked}", said, capital(range_of(lower, upper, one.per)) or "n/a", counted]
        else:
            asked = (
                f"The {'lowest' if one.below else 'highest'} level that lasts {numbers['level.hours']:g} h"
            )
            texts = [f"{x:.3g}" if abs(x) < 100 else number(x, 0) for x in found]
            limits = f"{texts[1]} to {texts[2]}" if math.isfinite(upper) else "n/a"
            cells = [
                f"{asked}, once in {stretches(numbers['level.period'], one.per)}",
                f"{texts[0]} {one.level_unit}",
                limits,
                texts[3],
            ]
        rows.append([one.name, *cells])
        data.append(
            {
                "key": one.key,
                "name": one.name,
                "question": cells[0],
                "unit": f"per {one.per}" if one.question else one.level_unit,
            }
            | dict(zip(("estimate", "lower", "upper", "observed"), found, strict=True))
            | {"trusted": one.trusted}
        )
    note = "✗ marks an answer that a fault of the record may make wrong; the station's report names it."
    return Table(
        "Each station's answer.",
        ["Station", "Question", "Answer", "95% interval", "Observed"],
        rows,
        data,
        "" if all(one.trusted for one in outcomes) else note,
    )


def stations(outcomes: list[Outcome]) -> Table:
    fitted = [name for o in outcomes for name in o.numbers if name.startswith(f"{PAPER_MODEL}.")]
    shown = {name: symbol(name.partition(".")[2]) for name in fitted} | {"free_tail.xi": "Free tail ξ"}
    shown |= {f"run_hours.{level:g}": f"Mean run at {level:g} (hours)" for level in compared_levels(outcomes)}
    shown |= {
        f"error.{PAPER_MODEL}.run_mean": "Error: paper's model",
        "error.free_tail.run_mean": "Error: free tail",
    }
    if any(outcome.question for outcome in outcomes):
        shown["answer.estimate"] = "Spells asked about"

    def row(outcome: Outcome) -> list[str]:
        status = "Has warnings" if outcome.warnings else "Done"
        if outcome.problem:
            status = "Failed"
        numbers = [number(outcome.numbers.get(name, math.nan)) for name in shown]
        return [outcome.name, status, *numbers, title(outcome.recommended) or "n/a"]

    questions = {outcome.question for outcome in outcomes if outcome.question}
    asked = f"are those {min(questions)}" if len(questions) == 1 else "differ by station; see the CSV"
    return Table(
        f"{len(outcomes):,} stations, of which {sum(bool(o.problem) for o in outcomes):,} failed.",
        ["Station", "Status", *shown.values(), "Recommended"],
        [row(outcome) for outcome in outcomes],
        [
            {name: value for name, value in vars(outcome).items() if name != "numbers"}
            | {"warnings": " ".join(outcome.warnings)}
            | outcome.numbers
            for outcome in outcomes
        ],
        "φ and θ are those of the paper's transformed-linear ARMA. A run is an observed spell of anomalies above "
        "their own quantile. Errors are in the mean run, on held-out seasons. The CSV has more columns."
        + (f" The spells asked about {asked}." if questions else ""),
    )
