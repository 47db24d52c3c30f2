"""The results in plain words and the user's unit, for the report and the terminal."""

import math

from tlets._support.display import number
from tlets.estimate.anomalies import Record
from tlets.estimate.runs_and_sums import Observed
from tlets_stations.actual.layout import record_layout, template
from tlets_stations.answers.agreement import Agreement
from tlets_stations.answers.duration import Answer
from tlets_stations.answers.grid import Cell, Grid
from tlets_stations.answers.levels import ReturnLevels
from tlets_stations.answers.spells import Spells
from tlets_stations.families import title
from tlets_stations.interval import figures
from tlets_stations.outputs.tables.levels import level_digits
from tlets_stations.outputs.words import (
    about,
    capital,
    how_often,
    percent,
    plural,
    quoted,
    range_of,
    stretches,
)
from tlets_stations.skill.spells import COUNTING, SpellScore

NOTICEABLE_GAPS = 0.02
UNTRUSTED = " Do not rely on this: see the warning about the record."
MANY_GAPS = 0.1  # the share of missing steps above which the model's rate leads


def about_spells(record: Record, observed: Observed, spells: Spells, agreement: Agreement) -> list[str]:
    """A sentence on the lowest threshold, and one on the highest that is passed."""
    seen = sorted((i for i, count in enumerate(spells.counts) if count), key=observed.levels.__getitem__)
    what = record.origin.quantity if record.start else "anomaly"
    sentences = []
    for threshold, i in {float(spells.thresholds[i]): i for i in seen[:1] + seen[-1:]}.items():
        start, missing = (
            f"The {what} goes {record.side} {quoted(record.origin, threshold)} about",
            record.missing_share,
        )
        rate = f"{figures(spells.rate.estimate[i])} times per {spells.per}"
        mean, longest = record.span(spells.mean_length.estimate[i]), record.span(spells.longest[i])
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
    return (
        f"How often does the {record.origin.quantity if record.start else 'anomaly'} stay {answer.question}?"
    )


def about_answer(record: Record, answer: Answer) -> list[str]:
    """The estimate, and then the record's own count."""
    (rate, lower, upper), seen, per = answer.rate.at(), answer.observed, answer.observed.per
    count, observed = seen.counts[0], seen.rate.at()[0]
    held = _held(record, count)
    if count:
        held += f", which is {how_often(observed, per)}"
        if record.missing_share > NOTICEABLE_GAPS or record_layout(record).n_seasons > seen.exposure + 0.5:
            held += " for the time that was recorded"
        held += _about_gaps(record, answer)
    longest = record.span(answer.seen.longest / record.step_hours)
    held += f". Its longest spell beyond that threshold lasted {longest}." if answer.seen.longest else "."
    warning = "" if answer.trusted else UNTRUSTED
    if rate == 0:
        return [
            f"None came in {stretches(answer.simulated, per)} of simulation{_limits(lower, upper, per)}.{warning}",
            held,
        ]
    mean, time = (x.at()[0] / record.step_hours for x in (answer.mean_length, answer.hours))
    each = per if per[0].isdigit() else f"a {per}"
    lead = []
    if answer.below and (months := answer.months):
        # Where such spells are long, few of them means much time, so their number alone would mislead.
        lead = [f"{capital(percent(months.overall_share))} of the time lies in such a spell"]
        if math.isfinite(months.overall_wait):
            lead[0] += f", and the wait for one is {figures(months.overall_wait)} hours on average"
        lead[0] += "."
    return [
        *lead,
        f"{capital(_rate(rate, lower, upper, per))}.{warning}",
        f"The chance of at least one such spell in {each} is {percent(answer.chance.at()[0])}. They last "
        f"{record.span(mean)} on average, and add up to {figures(time * record.time_per_step)} {record.time_unit} "
        f"in {each}.",
        held,
    ]


def _held(record: Record, count: int) -> str:
    seasons, per = record_layout(record).n_seasons, template(record).name
    within = f"{seasons:,} {plural(per)}" if seasons > 1 else per if per[0].isdigit() else f"one {per}"
    return f"The record holds {f'{count:,}' if count else 'none'} in {within}"


def _about_gaps(record: Record, answer: Answer) -> str:
    """The rest of a sentence, if the model finds that gaps bend the record's rate."""
    with_gaps, without = answer.in_record[1], float(answer.model_rate) * answer.observed.exposure
    if not record.missing_share or not without or abs(with_gaps / without - 1) < 0.05:
        return ""
    bend = f"{abs(with_gaps / without - 1):.0%} too {'high' if with_gaps > without else 'low'}"
    return (
        f"; but gaps in {figures(100 * record.missing_share)}% of its steps cut spells into pieces and leave that "
        f"about {bend}, which the answer allows for"
    )


def _rate(rate: float, lower: float, upper: float, per: str) -> str:
    return f"{about(rate, per)}{_limits(lower, upper, per)}"


def _limits(lower: float, upper: float, per: str) -> str:
    text = range_of(lower, upper, per)
    return f" (95% interval: {text})" if text else ""


def about_cell(record: Record, grid: Grid, cell: Cell) -> str:
    per = template(record).name
    if cell.rate:
        said = capital(_rate(cell.rate, cell.lower, cell.upper, per))
        said += f". The chance of at least one is {percent(cell.chance)}."
    else:
        said = f"None came in the simulation{_limits(cell.lower, cell.upper, per)}."
    return f"{said}{'' if cell.trusted else UNTRUSTED} {_held(record, cell.count)}."


def about_levels(record: Record, levels: ReturnLevels) -> list[str]:
    """A sentence on the shortest duration and one on a middle one, for the period nearest to ten seasons."""
    origin, digits, per = record.origin, level_digits(record), template(record).name
    j = min(range(len(levels.periods)), key=lambda j: abs(levels.periods[j] - 10))
    sentences = []
    for i in sorted({0, len(levels.steps) // 2}):
        level, lower, upper = (
            x[i, j] / origin.user_factor for x in (levels.level, levels.lower, levels.upper)
        )
        text = (
            f"About once in {stretches(levels.periods[j], per)}, the {origin.quantity if record.start else 'anomaly'} "
            f"stays at or {record.side} {f'{number(level, digits)} {origin.user_unit}'.strip()} "
            f"for {record.span(levels.steps[i])}"
        )
        if math.isfinite(upper):
            text += f" (95% interval: {number(lower, digits)} to {number(upper, digits)})"
        sentences.append(text + (". The record is too short to confirm it." if levels.beyond[i][j] else "."))
    most = f"{number(levels.highest / origin.user_factor, digits)} {origin.user_unit}".strip()
    return [
        *sentences,
        f"The record's {'lowest' if record.below else 'highest'} value is {most}.",
        *levels.notes,
    ]


def verdict(
    record: Record, agreement: Agreement, spell_score: SpellScore, answer: Answer | None
) -> list[str]:
    """How the model fits: at the user's question if there is one, and otherwise over all levels."""
    model = f"the {title(answer.family if answer else agreement.family)} model"
    if answer:
        trust = (
            f"{capital(model)} expects {figures(answer.in_record[1])} such spells where the record has "
            f"{answer.in_record[0]:,}. The answer rests {answer.model_weight:.0%} on the model, and otherwise on "
            "the record."
        )
    else:
        holds = agreement.holds
        trust = f"{capital(model)} agrees with the record at {holds.sum()} of {holds.size} thresholds and durations."
        trust += " That is in the number of spells; the return levels have their own check."
    if answer and answer.below != record.below:  # the held-out score is of spells on the other side
        return [trust]
    if spell_score.problem:
        return [trust, f"It could not be tested on unseen data. {spell_score.problem}"]
    errors = spell_score.errors
    ratio = errors.get(answer.family if answer else agreement.family, math.nan) / errors[COUNTING]
    return [
        trust,
        f"On data that it was not fitted to, the model's own error is {number(ratio)} times that of simple counting.",
    ]
