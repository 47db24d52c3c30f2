"""How often the actual value stays beyond a threshold for a given time."""

import math
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from tlets._support.display import prints_summary
from tlets._support.table import Table
from tlets.estimate.anomalies import Record
from tlets_stations.actual.rates import Rates
from tlets_stations.answers.answerer import Answerer, much_the_same
from tlets_stations.answers.cautions import about_season, about_threshold
from tlets_stations.answers.months import Months, by_month
from tlets_stations.answers.question import PERIODS, Question, checked_periods, in_unit
from tlets_stations.answers.spells import (
    SeenFigures,
    Spells,
    count_spells,
    seasons_recorded,
    seen_figures,
    spell_frame,
)
from tlets_stations.families import title
from tlets_stations.interval import Interval, figures, with_range
from tlets_stations.record import words
from tlets_stations.record.layout import template

CURVE = (1, 2, 3, 4, 6, 9, 12, 18, 24, 36, 48, 72)  # steps


@dataclass(frozen=True, eq=False)
class Curve:
    """Spells per season beyond one threshold, for each of `steps`: the estimated `rate`, and the `observed` one."""

    steps: list[int]
    rate: Interval
    observed: list[float]


@prints_summary
@dataclass(frozen=True, eq=False, repr=False)
class Answer:
    """Spells of at least `steps` steps beyond `threshold`, per `observed.per`.

    The chance comes from the law of the seasons' maxima, and the rate blends the record's count with that law.

    Attributes
    ----------
    threshold
        In the unit of the series. `question` words it in the unit that was asked for.
    rate, chance
        The spells in a season, and the chance of at least one. Like the next three, each has a 95% interval.
    hours, mean_length
        The time spent in such spells in a season, and their mean length, both in hours.
    longest
        The hours that a season's longest spell reaches once in each of `periods` seasons.
    model_rate, model_weight
        The rate in the seasons that `family` simulates, with no limits; and the weight in `rate` of the model and the
        law of maxima, against the record's count.
    observed, seen
        The record's own count, rate and lengths; and its own chance, hours and longest spells.
    in_record
        The number of such spells in the record, and the number that the model expects with the record's gaps.
    whole_rate
        If the record has changed, the figures are for its end, and this is the rate in the whole record's climate.
    trusted
        False if the file covers only part of the season, or if a saved question would now be refused.
        The first of the `notes` then says so.
    models
        The model's own rate and chance, by its family. A full summary has every family's.
    """

    question: str
    threshold: float
    steps: int
    family: str
    rate: Interval
    chance: Interval
    models: dict[str, dict[str, float]]
    observed: Spells
    notes: list[str]
    in_record: tuple[int, float]
    trusted: bool
    hours: Interval
    mean_length: Interval
    periods: list[float]
    longest: Interval
    seen: SeenFigures
    curve: Curve
    model_rate: Interval
    model_weight: float
    lull: int = 0  # steps
    below: bool = False
    worded_in: str = ""  # the unit of `question`
    months: Months | None = (
        None  # for low spells, and for the answer that a report opens with
    )
    whole_rate: float | None = None

    def __post_init__(self) -> None:
        """Make each interval of one estimate hold floats, since it is saved and loaded as lists of one."""
        for name in ("rate", "chance", "hours", "mean_length", "model_rate"):
            object.__setattr__(self, name, Interval(*getattr(self, name).at()))
        rate, length = (
            Interval(*x.at()) for x in (self.observed.rate, self.observed.mean_length)
        )
        object.__setattr__(
            self, "observed", replace(self.observed, rate=rate, mean_length=length)
        )

    @property
    def asked(self) -> Question:
        return Question(
            self.threshold, self.steps, self.lull, self.below, self.worded_in
        )

    def __repr__(self) -> str:
        return f"<Answer: {with_range(*self.rate.at())} spells per {self.observed.per} {self.question}>"

    def summary(self) -> Table:
        per, seen = self.observed.per, self.seen
        unit, hours = (
            ("days", 24)
            if "day" in self.question.partition("for at least")[2]
            else ("hours", 1)
        )
        shown = {
            f"Spells per {per}": [*self.rate.at(), self.observed.rate.estimate],
            "Chance of any": [*self.chance.at(), seen.chance],
        }
        lengths = {
            f"{unit.capitalize()} in them per {per}": [*self.hours.at(), seen.hours],
            f"Their mean length ({unit})": [*self.mean_length.at(), seen.mean_length],
        }
        for i, period in enumerate(self.periods):
            lengths[f"Longest, once in {period:g} ({unit})"] = [
                *self.longest.at(i),
                seen.longest_by_period[i],
            ]
        shown |= {name: [x / hours for x in row] for name, row in lengths.items()}
        rows = [[name, *map(figures, row)] for name, row in shown.items()]
        facts = {
            "Model": title(self.family),
            "Its own rate": figures(float(self.model_rate)),
            "Spells in the record": f"{self.observed.counts[0]:,}",
        }
        if self.whole_rate is not None:
            facts["For"] = (
                f"the record's end; the whole record's rate is {figures(self.whole_rate)}"
            )
        header = ["", "estimate", "lower", "upper", "observed"]
        note = "\n".join([*self.notes, "The limits are 95% intervals."])
        return Table(f"Spells {self.question}", header, rows, note=note, facts=facts)


def refusal_of(answerer: Answerer, question: Question) -> str:
    """Why the question is refused, or an empty text."""
    basis, record = answerer.basis, answerer.record
    refusal = basis.refusal(record.sign * question.threshold)
    if refusal or not answerer.other:
        return refusal
    kept, dropped = (one.chosen(question)[1] for one in (answerer, answerer.other))
    for name in ("rate", "steps"):
        if not much_the_same(
            float(kept.at(name, question.steps)), *dropped.at(name, question.steps).at()
        ):
            said = (_in_short(record, question, rates) for rates in (kept, dropped))
            return words.doubt(
                basis.screened, in_unit(record.origin, question.unit), *said
            )
    return ""


def _in_short(record: Record, question: Question, rates: Rates) -> str:
    rate, steps = (float(rates.at(name, question.steps)) for name in ("rate", "steps"))
    return f"{figures(rate)} spells and {record.span(steps)} in them per {template(record).name}"


def _changes(answerer: Answerer, question: Question) -> list[str]:
    text = words.left_out(answerer.basis.screened)
    if answerer.as_read:
        text += f" The record as it was read gives {_in_short(answerer.record, question, answerer.as_read.chosen(question)[1])}."
    return [text] if text else []


def answer(
    answerer: Answerer,
    question: Question,
    periods: Any = PERIODS,
    monthly: bool = False,
) -> Answer:
    basis, law = answerer.basis, answerer.climate.law
    record, steps, periods = basis.sound, question.steps, checked_periods(periods)
    durations = sorted(
        {
            steps,
            *(d for d in CURVE if d <= min(max(4 * steps, 24), len(answerer.season))),
        }
    )
    lengths = spell_frame(record, replace(question, steps=1)).steps
    observed_curve = [
        int((lengths >= d).sum()) / seasons_recorded(record) for d in durations
    ]
    (source, rates, whole), i = answerer.chosen(question, durations[-1]), steps - 1
    own = {"rate": float(rates.model.count[i]), "chance": float(rates.model.chance[i])}
    refusal = refusal_of(answerer, question)
    doubts, months = (
        ([f"This answer cannot be relied on, because {refusal}."] if refusal else [])
        + about_season(record),
        None,
    )
    if record.start and (monthly or question.below):
        months = by_month(source, question, rates)
    return Answer(
        question=question.words(record),
        threshold=question.threshold,
        steps=steps,
        family=answerer.family,
        rate=rates.at("rate", steps),
        chance=rates.at("chance", steps),
        models={answerer.family: own},
        observed=count_spells(record, [question], answerer.seed),
        notes=doubts
        + _changes(answerer, question)
        + about_threshold(
            record, law.rounding.resolution or np.median(np.diff(law.values)), question
        ),
        in_record=(int(rates.count[i]), float(rates.expected[i])),
        trusted=not doubts,
        hours=rates.at("steps", steps).times(record.step_hours),
        mean_length=rates.at("mean_length", steps).times(record.step_hours),
        periods=periods,
        longest=rates.longest_once_in(periods).times(record.step_hours),
        seen=seen_figures(record, question, periods),
        curve=Curve(durations, rates.at("rate", durations), observed_curve),
        model_rate=Interval(own["rate"], math.nan, math.nan),
        model_weight=float(rates.weight[i]),
        lull=question.lull,
        below=question.below,
        worded_in=question.unit,
        months=months,
        whole_rate=None if source is answerer else float(whole.at("rate", steps)),
    )
