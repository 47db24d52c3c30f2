"""The model of the actual values: against the record, and against counting on unseen seasons."""

import calendar
from collections.abc import Mapping
from typing import Any

from tlets._support.display import number, parameters_text
from tlets._support.settings import LEVELS
from tlets._support.table import Table
from tlets.estimate.anomalies import Record
from tlets_stations.actual.model import Persistence
from tlets_stations.answers.agreement import Agreement, chance_limits
from tlets_stations.answers.asked import View
from tlets_stations.families import title
from tlets_stations.interval import figures
from tlets_stations.outputs.tables.held_out import subject
from tlets_stations.outputs.words import capital, quoted
from tlets_stations.skill.answers import LEVELS as RANGES
from tlets_stations.skill.answers import rate_errors
from tlets_stations.skill.scorecard import Scorecard, pooled_answers
from tlets_stations.skill.spells import (
    COUNTING,
    DEFAULT_FAMILY,
    DURATIONS,
    MARGIN,
    SpellScore,
    pooled_counts,
    spell_errors,
)

PROTOCOL = (
    "Each method sees part of the record, and says how many spells to expect in the rest, at five levels and for five "
    "durations. The error is the mean of |log((observed + 1) / (expected + 1))|; less is better. Counting scales up "
    "the spells that it has seen."
)


def method_title(name: str) -> str:
    return "Counting" if name == COUNTING else title(name)


def agreement(record: Record, agreement: Agreement, view: View) -> Table:
    origin, rows, data = view.worded(record).origin, [], []
    lower, upper = chance_limits(agreement.expected)
    for i, threshold in enumerate(agreement.thresholds):
        rows.append([quoted(origin, threshold)])
        for j, steps in enumerate(agreement.durations):
            observed, expected, holds = (
                agreement.observed[i, j],
                agreement.expected[i, j],
                agreement.holds[i, j],
            )
            rows[-1].append(f"{observed:,.0f} / {figures(round(expected, 1))}{'' if holds else ' ✗'}")
            data.append(
                {"threshold": threshold / origin.user_factor, "unit": origin.user_unit}
                | {"duration": steps * record.time_per_step, "duration_unit": record.time_unit}
                | {
                    "observed": int(observed),
                    "expected": expected,
                    "lower": lower[i, j],
                    "upper": upper[i, j],
                }
                | {"agrees": bool(holds), "family": agreement.family}
            )
    return Table(
        f"Spells in the record / spells that the model expects there. {origin.name}, {record.period}.",
        [capital(record.side), *(f"{record.span(steps)} or more" for steps in agreement.durations)],
        rows,
        data,
        "The model is given the record's own gaps. ✗ marks a difference that chance would rarely give.",
    )


def timing(record: Record, agreement: Agreement, view: View) -> Table:
    origin = view.worded(record).origin
    data: list[dict[str, Any]] = []
    for by, found in (("month", agreement.months), ("hour", view.hours(record, agreement.hours))):
        for key, observed, expected in zip(found.keys, found.observed, found.expected, strict=True):
            data.append(
                {"by": by, "key": int(key)}
                | {"observed": observed * record.time_per_step, "expected": expected * record.time_per_step}
                | {
                    "time_unit": record.time_unit,
                    "threshold": agreement.timing_threshold / origin.user_factor,
                }
            )
    return Table(
        f"{record.time_unit.capitalize()} {record.side} {quoted(origin, agreement.timing_threshold)} in the "
        f"whole record, by month and by hour of the day{view.standard_clock(record)}. "
        f"{origin.name}, {record.period}.",
        ["When", "Observed", "Model"],
        [
            [calendar.month_name[row["key"]] if row["by"] == "month" else f"{row['key']:02}:00"]
            + [number(row[name], 0) for name in ("observed", "expected")]
            for row in data
        ],
        data,
    )


def actual_models(record: Record, persistence: Mapping[str, Persistence]) -> Table:
    return Table(
        f"Each family as it is fitted to the actual values. {record.origin.name}, {record.period}.",
        ["Model", "Parameter estimates", "Spread of seasons", "Fitted by"],
        [
            [
                title(name),
                parameters_text(one.estimate.parameters),
                number(one.season_spread),
                one.estimate.method,
            ]
            for name, one in persistence.items()
        ],
        [
            {"family": name, "parameter": parameter, "estimate": value}
            for name, one in persistence.items()
            for parameter, value in (one.estimate.parameters | {"season_spread": one.season_spread}).items()
        ],
        "These are the fits behind the answers. The paper's tables use fits to the anomalies instead.",
    )


def spell_score(record: Record, spell_score: SpellScore) -> Table:
    caption = f"Error in the number of spells, on unseen {spell_score.split.removeprefix('alternate ')}."
    caption += f" {record.origin.name}, {record.period}."
    if spell_score.problem:
        return Table(caption, ["Not scored"], [[spell_score.problem]], [{"problem": spell_score.problem}])
    errors = spell_score.errors
    data: list[dict[str, Any]] = [
        {"method": name, "error": error, "ratio": error / errors[COUNTING]}
        | {"recommended": name == spell_score.recommended}
        for name, error in errors.items()
    ]
    return Table(
        caption,
        ["Method", "Error", "Ratio to counting"],
        [
            [
                method_title(name) + (" (used)" if row["recommended"] else ""),
                number(error, 3),
                number(row["ratio"]),
            ]
            for (name, error), row in zip(errors.items(), data, strict=True)
        ],
        data,
        f"{PROTOCOL} The free tail is used unless another family has {MARGIN:.0%} less error.",
    )


def pooled_spell_errors(cards: list[Scorecard]) -> Table:
    halves = spell_errors([fold for card in cards for fold in card.spells.folds])
    short = spell_errors([fold for card in cards for fold in card.short.folds])
    data: list[dict[str, Any]] = []
    rows = []
    for name in halves:
        data.append({"method": name})
        rows.append([method_title(name)])
        for prefix, errors in (("", halves), ("short_", short)):
            error = errors.get(name, float("nan"))
            ratio = error / errors.get(COUNTING, 1)
            data[-1] |= {f"{prefix}error": error, f"{prefix}ratio": ratio}
            rows[-1].append(f"{number(error, 3)} ({number(ratio)})" if name in errors else "n/a")
    return Table(
        f"Held-out error in the number of spells of the actual values. {subject(cards)}.",
        ["Method", "From half of the seasons", "From three seasons"],
        rows,
        data,
        f"{PROTOCOL} In brackets is the ratio to counting.",
    )


def spell_ratios(cards: list[Scorecard]) -> Table:
    expected, observed = pooled_counts([fold for card in cards for fold in card.spells.folds], DEFAULT_FAMILY)
    data, rows = [], []
    for i, level in enumerate(LEVELS):
        rows.append([f"{level:g}"])
        for j, steps in enumerate(DURATIONS):
            ratio = expected[i, j] / observed[i, j] if observed[i, j] else float("nan")
            rows[-1].append(f"{number(ratio)} ({observed[i, j]:,.0f})")
            counts = {"expected": expected[i, j], "observed": int(observed[i, j])}
            data.append({"level": level, "steps": steps} | counts | {"ratio": ratio})
    unit = "h" if all(card.step_hours == 1 for card in cards) else "steps"
    return Table(
        f"Spells that the free tail expects on unseen seasons, over those observed. {subject(cards)}.",
        ["Above the quantile", *(f"{steps} {unit} or more" for steps in DURATIONS)],
        rows,
        data,
        "In brackets is the number observed.",
    )


def spell_records(cards: list[Scorecard]) -> Table:
    shown = [(card, card.spells.errors, card.spells.recommended) for card in cards]
    return Table(
        "Each record's held-out error in the number of spells.",
        ["Record", "Period", "Counting", "Free tail", "Ratio", "Recommended"],
        [
            [
                card.name,
                card.period,
                *(number(errors[name], 3) for name in (COUNTING, DEFAULT_FAMILY)),
                number(errors[DEFAULT_FAMILY] / errors[COUNTING]),
                title(best),
            ]
            for card, errors, best in shown
        ],
        [
            {
                "record": card.name,
                "period": card.period,
                "method": name,
                "error": error,
                "recommended": name == best,
            }
            for card, errors, best in shown
            for name, error in errors.items()
        ],
        "The CSV has every family.",
    )


def answer_errors(cards: list[Scorecard]) -> Table:
    score = pooled_answers(cards)
    data, scored = rate_errors(score), {"share": "Share, by month", "wait_mean": "Mean wait, by month"}
    scored |= {name: f"Rate, at quantiles {levels[0]} to {levels[-1]}" for name, levels in RANGES.items()}
    return Table(
        f"Held-out error of the answers, as a ratio to counting's. {subject(cards)}.",
        ["Spells", "Scored", "Counting's error", "The model alone", "The answer"],
        [
            [capital(row["side"]), scored[row["levels"]], number(row[COUNTING], 3)]
            + [number(row[f"{method}_ratio"]) for method in ("model", "answer")]
            for row in data
        ],
        data,
        f"Only seasons with nearly all their steps are used. Less is better. {score.problem}".strip(),
        columns=("side", "levels"),
    )


def intervals_held(cards: list[Scorecard]) -> Table:
    names = {"rate": "Rate", "chance": "Chance", "steps": "Time in spells", "mean_length": "Mean length"}
    names |= {"share": "Share, by month", "wait_mean": "Mean wait, by month"}
    data: list[dict[str, Any]] = [
        {
            "quantity": names.get(key, f"10-season level, {key.partition('.')[2]} steps"),
            "cases": cases,
            "held": held / cases,
        }
        for key, (held, cases) in pooled_answers(cards).held.items()
    ]
    return Table(
        f"How often the answers' 95% intervals hold on unseen seasons. {subject(cards)}.",
        ["Interval", "Cases", "Held"],
        [[row["quantity"], f"{row['cases']:,}", f"{row['held']:.0%}"] for row in data],
        data,
        "An interval holds if it agrees with the unseen half's own figure, allowing for the error of that figure too.",
        columns=("quantity", "cases", "held"),
    )
