"""The observed spells themselves: when they came, and how many in each season."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from tlets._support.arrays import FloatArray, IntArray
from tlets.estimate.anomalies import Record
from tlets_stations.actual.counting import Found, just_above, spells_above
from tlets_stations.actual.layout import CELLS, record_layout, whole_season
from tlets_stations.answers.question import Question
from tlets_stations.skill.spells import full_seasons

FEWEST_FOR_TREND = 8  # seasons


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


def _every_spell(record: Record, question: Question) -> Found:
    sign = -1 if question.below else 1
    limit = just_above(sign * question.threshold)
    return next(spells_above(sign * record.values, record_layout(record), [limit], question.lull))


def find_events(record: Record, question: Question) -> Events:
    found, layout = _every_spell(record, question).lasting(question.steps), record_layout(record)
    extreme = np.min if question.below else np.max
    peaks = np.array(
        [extreme(record.values[i : j + 1]) for i, j in zip(found.first, found.last, strict=True)]
    )
    labels = np.unique(record.seasons) if record.start else np.arange(1, layout.n_seasons + 1)
    coverage = np.minimum(np.bincount(layout.seasons) / len(whole_season(record)), 1)
    counts = np.bincount(layout.seasons[found.first], minlength=layout.n_seasons)
    full = full_seasons(record)
    trend = _trend(labels[full], counts[full] / coverage[full])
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


def _trend(years: IntArray, rates: FloatArray) -> str:
    if len(years) < FEWEST_FOR_TREND or np.ptp(rates) == 0:
        return ""
    (score, p), half = kendall(rates), len(years) // 2
    if p >= 0.05:
        return ""
    p_value = "< 0.001" if p < 0.001 else f"= {p:.3f}"
    return (
        f"These spells have become {'more' if score > 0 else 'less'} frequent, from "
        f"{rates[:half].mean():.1f} a season in {years[0]}-{years[half - 1]} to {rates[half:].mean():.1f} in "
        f"{years[half]}-{years[-1]} (Kendall's test, p {p_value}). The cause may be the climate or the "
        "station. The answers assume no trend, so consider keeping to recent --years."
    )


def kendall(x: FloatArray) -> tuple[float, float]:
    """Kendall's score for a trend, and its large-sample p-value. Importing SciPy's would double an answer's time."""
    score, ties = np.triu(np.sign(x - x[:, None])).sum(), np.unique(x, return_counts=True)[1]
    variance = (len(x) * (len(x) - 1) * (2 * len(x) + 5) - np.sum(ties * (ties - 1) * (2 * ties + 5))) / 18
    return float(score), math.erfc(abs(score) / math.sqrt(2 * variance))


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
    every, layout, full = _every_spell(record, question), record_layout(record), full_seasons(record)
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
