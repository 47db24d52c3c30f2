"""Answers for a grid of round thresholds and durations, which the report offers without any computing."""

import math
from dataclasses import dataclass, replace

import numpy as np

from tlets_stations.answers.answerer import Answerer
from tlets_stations.answers.asked import View
from tlets_stations.answers.duration import refusal_of
from tlets_stations.answers.question import Question, in_unit
from tlets_stations.answers.spells import seasons_recorded, spell_frame
from tlets_stations.interval import Interval
from tlets_stations.record.layout import is_cut

STEPS = (1, 2, 3, 6, 12, 24, 48)
MAX_THRESHOLDS = 18


@dataclass(frozen=True)
class Cell:
    """One question's rate per season with its limits, the chance of any, and the record's count."""

    threshold: float  # in the unit of the series
    steps: int
    rate: float
    lower: float
    upper: float
    chance: float
    count: int
    trusted: bool


@dataclass(frozen=True, eq=False)
class Longest:
    """The steps that a season's longest spell reaches once in each period, and the record's longest."""

    threshold: float
    steps: Interval
    observed: float


@dataclass(frozen=True, eq=False)
class Grid:
    unit: str
    exposure: float  # the record's length, in seasons
    cells: list[Cell]
    periods: list[float]
    longest: list[Longest]


def round_numbers(low: float, high: float) -> list[float]:
    """Evenly spaced round numbers that span `low` to `high`. Their step is 1, 2 or 5 times a power of ten."""
    power = 10.0 ** math.floor(math.log10(max(high - low, 1e-9) / MAX_THRESHOLDS))
    step = next(
        power * k for k in (1, 2, 5, 10) if power * k * MAX_THRESHOLDS >= high - low
    )
    return [
        round(i * step, 12)
        for i in range(math.floor(low / step), math.ceil(high / step) + 1)
    ]


def answer_grid(answerer: Answerer, view: View) -> Grid:
    """Answers at thresholds from the 0.9 quantile to about the level that one step in 50 seasons exceeds."""
    record, climate, origin = (
        answerer.basis.sound,
        answerer.climate,
        in_unit(answerer.record.origin, view.unit),
    )
    ends = (
        climate.law.unrounded(np.array([0.1, 0.02 / len(answerer.season)]))
        / origin.user_factor
    )
    durations = [steps for steps in STEPS if steps <= len(answerer.season)]
    cells, longest = [], []
    for number in round_numbers(*ends):
        question = Question(
            record.sign * number * origin.user_factor + 0.0, below=record.below
        )
        if answerer.basis.refusal(record.sign * question.threshold):
            break
        lengths = spell_frame(record, question).steps
        rates = answerer.rates(question, durations[-1])
        for steps in durations:
            if answerer.present:
                rates = answerer.chosen(replace(question, steps=steps), durations[-1])[
                    1
                ]
            rate, chance = (
                rates.at("rate", steps).at(),
                float(rates.at("chance", steps)),
            )
            count = int((lengths >= steps).sum())
            cells.append(
                Cell(
                    question.threshold,
                    steps,
                    *rate,
                    chance,
                    count,
                    not is_cut(record)
                    and not refusal_of(answerer, replace(question, steps=steps)),
                )
            )
        seen = float(max(lengths, default=0))
        longest.append(
            Longest(question.threshold, rates.longest_once_in(view.periods), seen)
        )
    return Grid(
        origin.user_unit, seasons_recorded(record), cells, list(view.periods), longest
    )
