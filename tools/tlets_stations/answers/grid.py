"""Answers for a grid of round thresholds and durations, which the report offers without any computing."""

import math
from dataclasses import dataclass

import numpy as np

from tlets_stations.actual.counting import spell_counts
from tlets_stations.actual.layout import record_layout
from tlets_stations.answers.answerer import Answerer
from tlets_stations.answers.asked import View
from tlets_stations.answers.events import seen_figures
from tlets_stations.answers.question import Question, in_unit
from tlets_stations.interval import Interval

STEPS = (1, 2, 3, 6, 12, 24, 48)
MOST_THRESHOLDS = 18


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
    simulated: int  # seasons
    exposure: float  # the record's length, in seasons
    cells: list[Cell]
    periods: list[float]
    longest: list[Longest]


def round_numbers(low: float, high: float) -> list[float]:
    """Multiples of 1, 2 or 5 times a power of ten, which span the two."""
    power = 10.0 ** math.floor(math.log10(max(high - low, 1e-9) / MOST_THRESHOLDS))
    step = next(power * k for k in (1, 2, 5, 10) if power * k * MOST_THRESHOLDS >= high - low)
    return [round(i * step, 12) for i in range(math.floor(low / step), math.ceil(high / step) + 1)]


def answer_grid(answerer: Answerer, view: View) -> Grid:
    """From the top tenth of the values to about the level of one step in 50 seasons."""
    record, climate, origin = answerer.record, answerer.climate, in_unit(answerer.record.origin, view.unit)
    ends = climate.law.unrounded(np.array([0.1, 0.02 / len(answerer.season)])) / origin.user_factor
    durations, cells = [steps for steps in STEPS if steps <= len(answerer.season)], []
    longest = []
    for number in round_numbers(*ends):
        question = Question(record.sign * number * origin.user_factor + 0.0, below=record.below)
        rates = answerer.rates(question)
        counts = spell_counts(record.signed, record_layout(record), [answerer.limit(question)], durations)[0]
        for steps, count in zip(durations, counts, strict=True):
            rate, chance = rates.at("rate", steps).at(), float(rates.at("chance", steps))
            cells.append(Cell(question.threshold, steps, *rate, chance, int(count), not answerer.faults))
        seen = seen_figures(record, question, [], [])[0].longest / record.step_hours
        longest.append(Longest(question.threshold, rates.longest_once_in(view.periods), seen))
    exposure = len(record.values) / len(answerer.season)
    return Grid(origin.user_unit, rates.simulated, exposure, cells, list(view.periods), longest)
