"""The combined table of a network: a row for each station."""

import math

from tlets.analysis.outcome import Outcome
from tlets.core.table import Table, number, symbol
from tlets.models import PAPER_MODEL, title


def compared_levels(outcomes: list[Outcome]) -> list[float]:
    """The lowest level and a middle one. The rarest has too few spells to compare stations by."""
    names = next((outcome.numbers for outcome in outcomes if outcome.numbers), {})
    levels = sorted(float(name.partition(".")[2]) for name in names if name.startswith("run_hours."))
    return sorted({levels[0], levels[len(levels) // 2]}) if levels else []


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
