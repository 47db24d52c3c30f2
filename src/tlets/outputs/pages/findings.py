"""The results in plain words and the user's unit, for the report and the terminal."""

import math

from tlets.analysis.answers.agreement import Agreement
from tlets.analysis.answers.duration import Answer
from tlets.analysis.answers.spells import Spells
from tlets.analysis.paper.observed import Observed
from tlets.analysis.skill.spells import COUNTING, SpellScore
from tlets.core.table import figures, number
from tlets.models import title
from tlets.records.record import Record

MANY_GAPS = 0.1  # the share of missing steps above which the model's rate leads


def about_spells(record: Record, observed: Observed, spells: Spells, agreement: Agreement) -> list[str]:
    """A sentence on the lowest threshold, and one on the highest that is passed."""
    seen = sorted((i for i, count in enumerate(spells.counts) if count), key=observed.levels.__getitem__)
    what = record.origin.quantity if record.start else "anomaly"
    sentences = []
    for threshold, i in {float(spells.thresholds[i]): i for i in seen[:1] + seen[-1:]}.items():
        start, missing = (
            f"The {what} goes above {record.origin.amount(threshold, 6)} about",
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


def about_answer(answer: Answer) -> list[str]:
    """The model's figure and then the record's, or the other way round if the model fails at this question."""
    rate, lower, upper = answer.rate.at()
    seen, per, model = answer.observed, answer.observed.per, title(answer.family)
    interval = f" (95% interval {figures(lower)} to {figures(upper)})" if math.isfinite(upper) else ""
    observed, least, most = map(figures, seen.rate.at())
    counted = f"{observed} per {per} ({least} to {most})"
    if not answer.trusted:
        return [
            f"The record holds {seen.counts[0]:,} spells {answer.question}, which is {counted}. Use that figure.",
            f"The {model} model gives {figures(rate)} per {per}{interval}, but it fails here: it expects "
            f"{figures(answer.in_record[1])} such spells where the record has {answer.in_record[0]:,}.",
        ]
    chance = answer.chance.estimate[0]
    odds = "over 99%" if chance > 0.99 else f"{figures(100 * chance)}%"
    verdict = f"Expect {figures(rate)} spells {answer.question} per {per}{interval}, by the {model} model."
    verdict += f" The chance of at least one is {odds}."
    if rate == 0:
        verdict = f"The {model} model gives no spell {answer.question}{interval}."
    return [verdict, f"The record holds {seen.counts[0]:,}, which is {counted}."]


def verdict(agreement: Agreement, spell_score: SpellScore, answer: Answer | None) -> list[str]:
    """Whether to trust the model: at the user's question if there is one, and otherwise over all levels."""
    model = f"the {title(answer.family if answer else agreement.family)} model"
    if answer:
        found = f"It expects {figures(answer.in_record[1])} such spells where the record has {answer.in_record[0]:,}."
        trust = f"For this question, {model} agrees with the record. {found}"
        if not answer.trusted:
            trust = f"For this question, {model} fails, so use the observed figure. {found}"
    else:
        holds = agreement.holds
        trust = f"Of {holds.size} thresholds and durations, {model} agrees with the record at {holds.sum()}."
        if not holds.all():
            trust += " At the others, use the observed figures."
    if spell_score.problem:
        return [trust, f"It could not be tested on unseen data. {spell_score.problem}"]
    errors = spell_score.errors
    ratio = errors.get(answer.family if answer else agreement.family, math.nan) / errors[COUNTING]
    return [
        trust,
        f"On data that it was not fitted to, its error is {number(ratio)} times that of simple counting.",
    ]
