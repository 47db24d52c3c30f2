"""The results in plain words and the user's unit, for the report and the terminal."""

import math

from tlets._support.display import number
from tlets.estimate.anomalies import Record
from tlets.estimate.runs_and_sums import Observed
from tlets_stations.answers.agreement import Agreement
from tlets_stations.answers.duration import Answer
from tlets_stations.answers.grid import Cell, Grid
from tlets_stations.answers.levels import ReturnLevels
from tlets_stations.answers.spells import Spells, level_digits
from tlets_stations.families import title
from tlets_stations.interval import figures
from tlets_stations.outputs.words import (
    RAREST,
    about,
    capital,
    how_often,
    in_time_unit,
    percent,
    plural,
    quantity,
    quoted,
    range_of,
    stretches,
)
from tlets_stations.record.layout import record_layout, template
from tlets_stations.skill.spells import COUNTING, SpellScore

NOTICEABLE_GAPS = 0.02
UNTRUSTED = " Do not rely on this: see the warning about the record."
MANY_GAPS = 0.1  # above this share of missing steps, the model's rate is stated before the record's


def about_spells(
    record: Record, observed: Observed, spells: Spells, agreement: Agreement
) -> list[str]:
    """A sentence on the lowest threshold, and one on the highest that is passed."""
    seen = sorted(
        (i for i, count in enumerate(spells.counts) if count),
        key=observed.levels.__getitem__,
    )
    missing, sentences = record.missing_share, []
    for threshold, i in {
        float(spells.thresholds[i]): i for i in seen[:1] + seen[-1:]
    }.items():
        start = f"The {quantity(record)} goes {record.side} {quoted(record.origin, threshold)} about"
        rate = f"{figures(spells.rate.estimate[i])} times per {spells.per}"
        mean, longest = (
            record.span(spells.mean_length.estimate[i]),
            record.span(spells.longest[i]),
        )
        if missing > MANY_GAPS:
            sentences.append(
                f"{start} {figures(agreement.whole_rates[i])} times per {spells.per}, by the model. The record lacks "
                f"{missing:.0%} of its steps, which cuts its spells into pieces: its rate ({rate}) is too high, and "
                f"its mean length ({mean}) and longest spell ({longest}) are too short."
            )
        else:
            sentences.append(
                f"{start} {rate}. Such a spell lasts {mean} on average, and the longest lasted {longest}."
            )
    return sentences


def question_text(record: Record, answer: Answer) -> str:
    return f"How often does the {quantity(record)} stay {answer.question}?"


def about_answer(record: Record, answer: Answer) -> list[str]:
    """The estimate, and then the record's own count."""
    (rate, lower, upper), per = answer.rate.at(), answer.observed.per
    limits = _limits(lower, upper, per) + "." + ("" if answer.trusted else UNTRUSTED)
    if answer.whole_rate is not None:
        limits += f" {at_end(record)} {about(answer.whole_rate, per)}."
    if rate * RAREST < 1:
        return [capital(about(rate, per)) + limits, _observed(record, answer)]
    each, unit = per if per[0].isdigit() else f"a {per}", record.time_unit
    sentences = [
        capital(about(rate, per)) + limits,
        f"The chance of at least one such spell in {each} is {percent(answer.chance.estimate)}. They last "
        f"{record.span(answer.mean_length.estimate / record.step_hours)} on average, and add up to "
        f"{figures(in_time_unit(record, answer.hours.estimate))} {unit} in {each}.",
        _observed(record, answer),
    ]
    if answer.below and (months := answer.months):
        # A few long spells can fill much of the time, so their number alone would mislead.
        share = (
            f"{capital(percent(months.overall_share))} of the time lies in such a spell"
        )
        if math.isfinite(wait := in_time_unit(record, months.overall_wait)):
            share += f", and the wait for one is {figures(wait)} {unit} on average"
        sentences.insert(0, f"{share}.")
    return sentences


def at_end(record: Record) -> str:
    return f"This is for the record's end, {record.seasons[-1]}, since it has changed; the whole record gives"


def _observed(record: Record, answer: Answer) -> str:
    seen = answer.observed
    text = _held(record, seen.counts[0])
    if seen.counts[0]:
        text += f", which is {how_often(seen.rate.estimate, seen.per)}"
        if (
            record.missing_share > NOTICEABLE_GAPS
            or record_layout(record).n_seasons > seen.exposure + 0.5
        ):
            text += " for the time that was recorded"
        text += _about_gaps(record, answer)
    if longest := answer.seen.longest / record.step_hours:
        text += (
            f". Its longest spell beyond that threshold lasted {record.span(longest)}"
        )
    return f"{text}."


def _held(record: Record, count: int) -> str:
    seasons, per = record_layout(record).n_seasons, template(record).name
    within = (
        f"{seasons:,} {plural(per)}"
        if seasons > 1
        else per
        if per[0].isdigit()
        else f"one {per}"
    )
    return f"The record holds {f'{count:,}' if count else 'none'} in {within}"


def _about_gaps(record: Record, answer: Answer) -> str:
    """A clause on how far gaps bias the record's rate according to the model, or "" if they hardly do."""
    with_gaps, without = (
        answer.in_record[1],
        float(answer.model_rate) * answer.observed.exposure,
    )
    if not record.missing_share or not without or abs(with_gaps / without - 1) < 0.05:
        return ""
    bend = f"{abs(with_gaps / without - 1):.0%} too {'high' if with_gaps > without else 'low'}"
    return (
        f"; but gaps in {figures(100 * record.missing_share)}% of its steps cut spells into pieces and leave that "
        f"about {bend}, which the answer allows for"
    )


def _limits(lower: float, upper: float, per: str) -> str:
    text = range_of(lower, upper, per)
    return f" (95% interval: {text})" if text else ""


def about_cell(record: Record, grid: Grid, cell: Cell) -> str:
    per = template(record).name
    limits = _limits(cell.lower, cell.upper, per)
    said = f"{capital(about(cell.rate, per))}{limits}. The chance of at least one is {percent(cell.chance)}."
    return f"{said}{'' if cell.trusted else UNTRUSTED} {_held(record, cell.count)}."


def about_levels(record: Record, levels: ReturnLevels) -> list[str]:
    """A sentence on the shortest duration and one on a middle one, for the period nearest to ten seasons."""
    origin, digits, per = record.origin, level_digits(record), template(record).name
    j = min(range(len(levels.periods)), key=lambda j: abs(levels.periods[j] - 10))
    sentences = []
    for i in sorted({0, len(levels.steps) // 2}):
        level, lower, upper = (
            x[i, j] / origin.user_factor
            for x in (levels.level, levels.lower, levels.upper)
        )
        if math.isnan(level):
            continue
        text = (
            f"About once in {stretches(levels.periods[j], per)}, the {quantity(record)} "
            f"stays at or {record.side} {f'{number(level, digits)} {origin.user_unit}'.strip()} "
            f"for {record.span(levels.steps[i])}"
        )
        if math.isfinite(upper):
            text += (
                f" (95% interval: {number(lower, digits)} to {number(upper, digits)})"
            )
        text += (
            ". That lies beyond what the record can confirm."
            if levels.beyond[i][j]
            else "."
        )
        if levels.whole is not None:
            text += f" {at_end(record)} {number(levels.whole[i, j] / origin.user_factor, digits)}."
        sentences.append(text)
    most = f"{number(levels.highest / origin.user_factor, digits)} {origin.user_unit}".strip()
    sentences.append(
        f"The record's {'lowest' if record.below else 'highest'} value is {most}."
    )
    return sentences + levels.notes


def verdict(
    record: Record, agreement: Agreement, spell_score: SpellScore, answer: Answer | None
) -> list[str]:
    """Sentences on how the model fits: at the user's question if there is one, and otherwise over all levels."""
    family = answer.family if answer else agreement.family
    model = f"The {title(family)} model"
    if answer:
        trust = (
            f"{model} expects {figures(answer.in_record[1])} such spells where the record has "
            f"{answer.in_record[0]:,}. The record's count has {1 - answer.model_weight:.0%} of the weight in the "
            "rate, and the law of the seasons' maxima has the rest."
        )
    else:
        holds = agreement.holds
        trust = f"{model} agrees with the record at {holds.sum()} of {holds.size} thresholds and durations."
        trust += (
            " That is in the number of spells; the return levels have their own check."
        )
    if (
        answer and answer.below != record.below
    ):  # the held-out score is of spells on the other side
        return [trust]
    if spell_score.problem:
        return [trust, f"It could not be tested on unseen data. {spell_score.problem}"]
    ratio = spell_score.errors.get(family, math.nan) / spell_score.errors[COUNTING]
    return [
        trust,
        f"On data that it was not fitted to, the model's own error is {number(ratio)} times that of simple counting.",
    ]
