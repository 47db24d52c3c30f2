"""How often the actual value stays beyond a threshold for a given time."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from tlets._support.display import prints_summary
from tlets._support.table import Table
from tlets.estimate.families import title
from tlets_stations.answers.answerer import Answerer
from tlets_stations.answers.cautions import cautions
from tlets_stations.answers.events import SeenFigures, seen_figures
from tlets_stations.answers.question import PERIODS, Question, checked_periods
from tlets_stations.answers.spells import Spells, count_spells
from tlets_stations.interval import Interval, figures, with_range
from tlets_stations.uncertainty.resampling import Resampling

CURVE = (1, 2, 3, 4, 6, 9, 12, 18, 24, 36, 48, 72)  # steps


@dataclass(frozen=True, eq=False)
class Curve:
    """Spells per season beyond one threshold, for each of `steps`: the model's `rate`, and the `observed` one."""

    steps: list[int]
    rate: Interval
    observed: list[float]


@prints_summary
@dataclass(frozen=True, eq=False, repr=False)
class Answer:
    """Spells of at least `steps` steps beyond `threshold`, per `observed.per`, by the model of `family`.

    Attributes
    ----------
    threshold
        In the unit of the series. `question` words it in the unit that was asked for.
    rate, chance
        The spells in a season, and the chance of at least one. Like the next three, each has an interval.
    hours, mean_length
        The time spent in such spells in a season, and their mean length, both in hours. The limits of the latter
        are only a rough range; docs/intervals.md has their coverage.
    longest
        The hours that a season's longest spell reaches once in each of `periods` seasons.
    observed, seen
        The record's own count, rate and lengths, and its figures for the rest.
    in_record, trusted
        The spells that the record has, and those that the model expects there, with its gaps. If the two do not
        agree, the model is not trusted, and the observed figure is the one to use.
    models
        Every family's rate and chance.
    """

    question: str
    threshold: float
    steps: int
    family: str
    rate: Interval
    chance: Interval
    models: dict[str, dict[str, float]]
    simulated: int  # seasons behind the figures of `family`
    observed: Spells
    resampling: Resampling
    notes: list[str]
    in_record: tuple[int, float]
    trusted: bool
    hours: Interval
    mean_length: Interval
    periods: list[float]
    longest: Interval
    seen: SeenFigures
    curve: Curve
    lull: int = 0  # steps
    below: bool = False
    worded_in: str = ""  # the unit of `question`

    @property
    def asked(self) -> Question:
        return Question(self.threshold, self.steps, self.lull, self.below, self.worded_in)

    def __repr__(self) -> str:
        return f"<Answer: {with_range(*self.rate.at())} spells per {self.observed.per} {self.question}>"

    def summary(self) -> Table:
        per, seen = self.observed.per, self.seen
        shown = {
            f"Spells per {per}": (self.rate.at(), self.observed.rate.at()[0]),
            "Chance of any": (self.chance.at(), seen.chance),
            f"Hours in them per {per}": (self.hours.at(), seen.hours),
            "Their mean length (hours)": (self.mean_length.at(), seen.mean_length),
        }
        for i, period in enumerate(self.periods):
            shown[f"Longest, once in {period:g} (hours)"] = self.longest.at(i), seen.longest_by_period[i]
        rows = [[name, *map(figures, model), figures(observed)] for name, (model, observed) in shown.items()]
        facts = {"Model": title(self.family), "Spells in the record": f"{self.observed.counts[0]:,}"}
        notes = (
            self.notes
            if self.trusted
            else ["The model fails here, so use the observed figures.", *self.notes]
        )
        header = ["", "estimate", "lower", "upper", "observed"]
        return Table(f"Spells {self.question}", header, rows, note="\n".join(notes), facts=facts)


def answer(answerer: Answerer, question: Question, periods: Any = PERIODS) -> Answer:
    record, steps, periods = answerer.record, question.steps, checked_periods(periods)
    durations = sorted({steps, *(d for d in CURVE if d <= min(max(4 * steps, 24), len(answerer.season)))})
    tally = answerer.tally(question)
    every = answerer.checked(question, tally, durations)
    found = every[durations.index(steps)]
    rates, rate = found.rates, found.rates.rate.at()[0]
    seen, observed_curve = seen_figures(record, question, periods, durations)
    whole = rate * len(answerer.layout) / len(answerer.season)
    limits = np.transpose([one.rates.rate.at() for one in every])

    def in_hours(interval: Interval) -> Interval:
        return Interval(*(record.step_hours * x for x in (interval.estimate, interval.lower, interval.upper)))

    return Answer(
        question=question.words(record),
        threshold=question.threshold,
        steps=steps,
        family=answerer.family,
        rate=rates.rate,
        chance=rates.chance,
        models=answerer.by_family(question)
        | {answerer.family: {"rate": rate, "chance": rates.chance.at()[0]}},
        simulated=tally.simulated,
        observed=count_spells(record, [question.threshold], steps, answerer.seed, question.lull),
        resampling=Resampling("the fitted model", len(answerer.doubt), 0),
        notes=cautions(record, answerer.climate, question, found.expected, whole),
        in_record=(found.count, found.expected),
        trusted=found.trusted,
        hours=in_hours(rates.steps),
        mean_length=in_hours(rates.mean_length),
        periods=periods,
        longest=in_hours(tally.longest_once_in(periods)),
        seen=seen,
        curve=Curve(durations, Interval(*limits), observed_curve),
        lull=question.lull,
        below=question.below,
        worded_in=question.unit,
    )
