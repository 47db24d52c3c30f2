"""The results in plain words and the user's unit, for the report and the terminal."""

import math

from tlets._support.display import number
from tlets.estimate.anomalies import Record
from tlets.estimate.families import title
from tlets.estimate.runs_and_sums import Observed
from tlets_stations.actual.layout import template
from tlets_stations.answers.agreement import Agreement
from tlets_stations.answers.duration import Answer
from tlets_stations.answers.grid import Cell, Grid
from tlets_stations.answers.levels import ReturnLevels
from tlets_stations.answers.spells import Spells
from tlets_stations.interval import figures
from tlets_stations.outputs.tables.levels import level_digits
from tlets_stations.outputs.words import about, capital, how_often, percent, quoted, range_of, stretches
from tlets_stations.skill.spells import COUNTING, SpellScore

FEW_SEASONS = 5  # docs/return-levels.md has the held-out figures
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
    """The model's figure and then the record's, or the other way round if the model fails at this question."""
    (rate, lower, upper), seen, per = answer.rate.at(), answer.observed, answer.observed.per
    count, observed = seen.counts[0], seen.rate.at()
    held = f"The record holds {f'{count:,}' if count else 'none'} in {stretches(seen.exposure, per)}"
    if not answer.trusted:
        return [
            f"{held}{_rate(*observed, per, ', which is ') if count else ''}. Use that figure.",
            f"The model says {_rate(rate, lower, upper, per)}, but it fails here: it expects "
            f"{figures(answer.in_record[1])} such spells where the record has {answer.in_record[0]:,}.",
        ]
    if count:
        held += f", which is {how_often(observed[0], per)}"
    longest = record.span(answer.seen.longest / record.step_hours)
    held += f". Its longest spell beyond that threshold lasted {longest}." if answer.seen.longest else "."
    if rate == 0:
        return [
            f"None came in {stretches(answer.simulated, per)} of simulation{_limits(lower, upper, per)}.",
            held,
        ]
    mean, time = (x.at()[0] / record.step_hours for x in (answer.mean_length, answer.hours))
    each = per if per[0].isdigit() else f"a {per}"
    return [
        f"{capital(_rate(rate, lower, upper, per))}.",
        f"The chance of at least one such spell in {each} is {percent(answer.chance.at()[0])}. They last "
        f"{record.span(mean)} on average, and add up to {figures(time * record.time_per_step)} {record.time_unit} "
        f"in {each}.",
        held,
    ]


def _rate(rate: float, lower: float, upper: float, per: str, lead: str = "") -> str:
    return f"{lead}{about(rate, per)}{_limits(lower, upper, per)}"


def _limits(lower: float, upper: float, per: str) -> str:
    text = range_of(lower, upper, per)
    return f" (95% interval: {text})" if text else ""


def about_cell(record: Record, grid: Grid, cell: Cell) -> str:
    per = template(record).name
    held = (
        f"The record holds {f'{cell.count:,}' if cell.count else 'none'} in {stretches(grid.exposure, per)}."
    )
    if cell.rate:
        said = capital(_rate(cell.rate, cell.lower, cell.upper, per))
        said += f". The chance of at least one is {percent(cell.chance)}."
    else:
        said = f"None came in {stretches(grid.simulated, per)} of simulation{_limits(cell.lower, cell.upper, per)}."
    return (
        f"{said} {held}"
        if cell.trusted
        else f"{held} Use that figure, because the model disagrees with it: {said}"
    )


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
    if len(levels.maxima[0]) < FEW_SEASONS:
        sentences.append("From so few seasons the levels for the shortest duration tend to come out too low.")
    return sentences


def verdict(
    record: Record, agreement: Agreement, spell_score: SpellScore, answer: Answer | None
) -> list[str]:
    """Whether to trust the model: at the user's question if there is one, and otherwise over all levels."""
    model = f"the {title(answer.family if answer else agreement.family)} model"
    if answer:
        found = f"It expects {figures(answer.in_record[1])} such spells where the record has {answer.in_record[0]:,}."
        trust = f"For this question, {model} agrees with the record. {found}"
        if not answer.trusted:
            trust = f"For this question, {model} fails, so use the observed figure. {found}"
    else:
        holds = agreement.holds
        trust = f"{capital(model)} agrees with the record at {holds.sum()} of {holds.size} thresholds and durations."
        if not holds.all():
            trust += " At the others, use the observed figures."
    if answer and answer.below != record.below:  # the held-out score is of spells on the other side
        return [trust]
    if spell_score.problem:
        return [trust, f"It could not be tested on unseen data. {spell_score.problem}"]
    errors = spell_score.errors
    ratio = errors.get(answer.family if answer else agreement.family, math.nan) / errors[COUNTING]
    return [
        trust,
        f"On data that it was not fitted to, its error is {number(ratio)} times that of simple counting.",
    ]
