"""The observed spells themselves: when they came, and how many in each season."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from tlets._support.arrays import FloatArray, IntArray
from tlets.estimate.anomalies import Record
from tlets_stations.actual.layout import CELLS, record_layout, whole_season
from tlets_stations.answers.question import Question
from tlets_stations.answers.seasons import drift, every_spell
from tlets_stations.skill.spells import full_seasons


@dataclass(frozen=True, eq=False)
class Events:
    """Each spell's `first` and `last` value, as indices into the record, its length, and its most extreme value.

    By season: its label, the share of its steps that the record has, and its spells.
    """

    question: Question
    first: IntArray
    last: IntArray
    steps: IntArray
    peaks: FloatArray
    places: FloatArray  # how far through its season each starts, from 0 to 1
    seasons: IntArray
    coverage: FloatArray
    counts: IntArray
    trend: str  # a note, if the counts show one


@dataclass(frozen=True)
class SeenFigures:
    """The record's side of an answer, in hours. `chance` is the share of its `full_seasons` with such a spell.

    `longest` is of any spell beyond the threshold. A period that the record is too short for has NaN.
    """

    chance: float
    full_seasons: int
    hours: float
    mean_length: float
    longest: float
    longest_by_period: list[float]


def find_events(record: Record, question: Question) -> Events:
    found, layout = every_spell(record, question).lasting(question.steps), record_layout(record)
    extreme = np.min if question.below else np.max
    peaks = np.array(
        [extreme(record.values[i : j + 1]) for i, j in zip(found.first, found.last, strict=True)]
    )
    labels = np.unique(record.seasons) if record.start else np.arange(1, layout.n_seasons + 1)
    coverage = np.minimum(np.bincount(layout.seasons) / len(whole_season(record)), 1)
    counts = np.bincount(layout.seasons[found.first], minlength=layout.n_seasons)
    trend = drift(record, question)
    season = whole_season(record)
    if record.start:
        into, whole = (
            (cells - season.cells[0]) % CELLS for cells in (layout.cells[found.first], season.cells[-1])
        )
        places = into / (whole + 1)
    else:
        places = record.offsets[found.first] % len(season) / len(season)
    places = np.minimum(places, 1)
    return Events(
        question, found.first, found.last, found.lengths, peaks, places, labels, coverage, counts, trend
    )


def once_in(maxima: FloatArray, periods: Sequence[float]) -> list[float]:
    """The 1 - 1/T quantile of seasons' maxima, for each period T that is no longer than they are many."""
    return [
        float(np.quantile(maxima, 1 - 1 / period, method="weibull")) if period <= len(maxima) else math.nan
        for period in periods
    ]


def seen_figures(
    record: Record, question: Question, periods: Sequence[float], durations: Sequence[int]
) -> tuple[SeenFigures, list[float]]:
    """Also the observed spells per season that last each of `durations`."""
    every, layout, full = every_spell(record, question), record_layout(record), full_seasons(record)
    longest = np.zeros(layout.n_seasons)
    np.maximum.at(longest, layout.seasons[every.first], every.lengths)
    hours, exposure = (
        record.step_hours * every.lasting(question.steps).lengths,
        len(layout) / len(whole_season(record)),
    )
    seen = SeenFigures(
        chance=float(np.mean(longest[full] >= question.steps)) if len(full) else math.nan,
        full_seasons=len(full),
        hours=float(hours.sum() / exposure),
        mean_length=float(hours.mean()) if len(hours) else math.nan,
        longest=float(record.step_hours * longest.max()),
        longest_by_period=once_in(record.step_hours * longest[full], periods),
    )
    return seen, [np.count_nonzero(every.lengths >= steps) / exposure for steps in durations]
