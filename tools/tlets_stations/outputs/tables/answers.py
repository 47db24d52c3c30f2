"""The answers to a user's questions, each in the unit of its question."""

from typing import Any

from tlets._support.errors import InputError
from tlets._support.table import Table
from tlets.estimate.anomalies import Record
from tlets_stations.actual.layout import template
from tlets_stations.answers.asked import Asked, View
from tlets_stations.answers.duration import Answer
from tlets_stations.answers.grid import Cell, Grid
from tlets_stations.families import title
from tlets_stations.interval import Interval, figures, with_range
from tlets_stations.outputs.words import capital, quoted, stretches, whole_range
from tlets_stations.uncertainty.resampling import MIN_RESAMPLES

MARKED = "✗ marks an answer that a fault of the record may make wrong; the report's warnings name it."


def given(answer: Answer | None) -> Answer:
    if answer is None:
        raise InputError(
            "no question was asked; set result.answer = result.duration(threshold, duration) first"
        )
    return answer


def question_columns(record: Record, answer: Answer) -> dict[str, Any]:
    origin = View(answer.worded_in).worded(record).origin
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
    row |= {
        f"observed_{name}": getattr(answer.seen, name)
        for name in ("chance", "hours", "mean_length", "longest")
    }
    return (
        row
        | {"family": answer.family, "trusted": answer.trusted}
        | answer.model_rate.columns(0, "model_rate")
    )


def answers(record: Record, answer: Answer | None, asked: Asked) -> Table:
    per, unit, hours = given(answer).observed.per, record.time_unit, record.step_hours / record.time_per_step

    def beside(model: tuple[float, ...], observed: float, factor: float = 1) -> str:
        return f"{with_range(*(factor * x for x in model))}; observed {figures(factor * observed)}"

    rows = []
    for one in asked.answers:
        i = min(range(len(one.periods)), key=lambda i: abs(one.periods[i] - 10))
        longest = whole_range(*(x / hours for x in one.longest.at(i)))
        rows.append(
            [
                capital(one.question) + ("" if one.trusted else " ✗"),
                beside(one.rate.at(), one.observed.rate.at()[0]) + f" ({one.observed.counts[0]:,} in all)",
                beside(one.chance.at(), one.seen.chance, 100),
                beside(one.hours.at(), one.seen.hours, 1 / hours),
                beside(one.mean_length.at(), one.seen.mean_length, 1 / hours),
                f"{longest} once in {stretches(one.periods[i], per)}; observed at most {one.seen.longest / hours:g}",
            ]
        )
    note = f"{_about_intervals(given(answer))} The longest spell is the longest of any beyond that threshold,"
    note += " and its limits are only a rough range."
    if not all(one.trusted for one in asked.answers):
        note += f" {MARKED}"
    return Table(
        f"The questions that were asked, the latest first. {record.origin.name}, {record.period}.",
        [
            "Spells",
            f"Number per {per}",
            "Chance of any (%)",
            f"{capital(unit)} in them per {per}",
            f"Mean length ({unit})",
            f"Longest ({unit})",
        ],
        rows,
        [answer_row(record, one) for one in asked.answers],
        note,
    )


def by_family(record: Record, answer: Answer | None) -> Table:
    answer = given(answer)
    per = answer.observed.per
    rates = {"observed": answer.observed.rate} | {
        f: Interval.of(m["rate"], []) for f, m in answer.models.items()
    }
    chances = {"observed": Interval.of(answer.seen.chance, [])}
    chances |= {f: Interval.of(m["chance"], []) for f, m in answer.models.items()}
    rates[answer.family] = answer.model_rate
    rates["answer"], chances["answer"] = answer.rate, answer.chance
    names = {"observed": f"Observed ({answer.observed.counts[0]:,} in the record)"}
    names |= {family: title(family) for family in answer.models}
    names |= {
        answer.family: f"{title(answer.family)} ({answer.model_weight:.0%} of the answer)",
        "answer": "The answer",
    }
    question = question_columns(record, answer)
    return Table(
        f"Spells {answer.question}. {record.origin.name}, {record.period}.",
        ["Source", f"Spells per {per}", "Chance of at least one (%)"],
        [
            [names[key], with_range(*rates[key].at()), with_range(*(100 * x for x in chances[key].at()))]
            for key in rates
        ],
        [
            {"source": key} | rates[key].columns(0, "rate") | chances[key].columns(0, "chance") | question
            for key in rates
        ],
        f"The figures of the model in use come from {answer.simulated:,} simulations of one {per}, and the others' "
        f"from fewer. {_about_intervals(answer)}",
    )


def _about_intervals(answer: Answer) -> str:
    if not answer.resampling.used:
        return f"The answers have no interval, because that needs at least {MIN_RESAMPLES} resamples."
    return "Brackets hold 95% intervals, which assume a steady climate."


def grid(record: Record, grid: Grid) -> Table:
    origin, per = View(grid.unit).worded(record).origin, template(record).name

    def shown(cell: Cell) -> str:
        rate = figures(cell.rate) if cell.rate else f"under {figures(cell.upper)}"
        return f"{rate} ({cell.count:,}){'' if cell.trusted else ' ✗'}"

    rows: dict[float, list[str]] = {}
    for cell in grid.cells:
        rows.setdefault(cell.threshold, [quoted(origin, cell.threshold)]).append(shown(cell))
    return Table(
        f"Spells per {per}, with the number in the whole record in brackets. {origin.name}, {record.period}.",
        [
            capital(record.side),
            *(f"{record.span(steps)} or more" for steps in sorted({c.steps for c in grid.cells})),
        ],
        list(rows.values()),
        [
            {
                "threshold": cell.threshold / origin.user_factor,
                "unit": origin.user_unit,
                "below": record.below,
            }
            | {"duration": cell.steps * record.time_per_step, "duration_unit": record.time_unit, "per": per}
            | {name: getattr(cell, name) for name in ("rate", "lower", "upper", "chance", "trusted")}
            | {"observed_count": cell.count}
            for cell in grid.cells
        ],
        "The CSV has the intervals." + ("" if grid.cells[0].trusted else f" {MARKED}"),
    )
