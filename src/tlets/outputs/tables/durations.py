"""How often spells come and how long they last, in the user's unit."""

import math
from collections.abc import Mapping

from tlets.analysis.answers.duration import Answer
from tlets.analysis.answers.spells import Spells
from tlets.analysis.paper.observed import Observed
from tlets.analysis.paper.simulation import Simulation
from tlets.analysis.replicates import Interval
from tlets.analysis.skill.validation import Validation
from tlets.analysis.uncertainty.resampling import FEWEST
from tlets.core.errors import InputError
from tlets.core.table import Table, figures, with_range
from tlets.models import title
from tlets.records.record import Record


def spells(record: Record, observed: Observed, spells: Spells) -> Table:
    origin, per_step = record.origin, record.time_per_step
    rows, data = [], []
    for i, level in enumerate(observed.levels):
        threshold, lengths = spells.thresholds[i], [x * per_step for x in spells.mean_length.at(i)]
        rows.append(
            [
                origin.amount(threshold, 6),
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
        f"Observed spells of high {what}. {origin.name}, {record.period}.",
        [
            "Above",
            "About the top",
            f"Spells per {spells.per}",
            f"Mean length ({unit})",
            f"Longest ({unit})",
            "Seen",
        ],
        rows,
        data,
        "A spell is an unbroken stretch strictly above the threshold; a gap ends it, so gaps make the rates too high "
        "and the lengths too short. Brackets hold 95% intervals "
        "from resampling the record.",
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


def answer(record: Record, answer: Answer | None) -> Table:
    if answer is None:
        raise InputError(
            "no question was asked; set result.answer = result.duration(threshold, duration) first"
        )
    per = answer.observed.per
    rates = {"observed": answer.observed.rate} | {
        f: Interval.of(m["rate"], []) for f, m in answer.models.items()
    }
    chances = {"observed": Interval.of(math.nan, [])} | {
        f: Interval.of(m["chance"], []) for f, m in answer.models.items()
    }
    rates[answer.family], chances[answer.family] = answer.rate, answer.chance
    names = {"observed": f"Observed ({answer.observed.counts[0]:,} in the record)"}
    names |= {family: title(family) for family in answer.models}
    names |= {answer.family: f"{title(answer.family)} (used in the answer)"}
    question = {"threshold": answer.threshold / record.origin.user_factor, "unit": record.origin.user_unit}
    question |= {
        "duration": answer.steps * record.time_per_step,
        "duration_unit": record.time_unit,
        "per": per,
    }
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
        f"The figures that are used come from {answer.simulated:,} simulations of one {per}, and the other models' "
        f"from fewer. {_about_intervals(answer)}",
    )


def _about_intervals(answer: Answer) -> str:
    if not answer.resampling.used:
        return f"The model has no interval, because that needs at least {FEWEST} resamples."
    return (
        f"Brackets hold 95% intervals. The model's come from refitting it to {answer.resampling.used} records "
        "simulated from itself, so they assume a steady climate."
    )
