"""Return levels: the value that is sustained for a given time once in so many seasons."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from tlets._support.arrays import FloatArray
from tlets._support.errors import InputError
from tlets._support.settings import Settings
from tlets.estimate.anomalies import Record
from tlets_stations.actual.climate import Climate
from tlets_stations.actual.doubt import Doubt
from tlets_stations.actual.layout import Layout, record_layout, whole_season
from tlets_stations.actual.model import Persistence
from tlets_stations.actual.rates import FEWEST_BATCHES, Seasons, around, own_chances, passed_with_chance
from tlets_stations.answers.answerer import Answerer
from tlets_stations.answers.asked import View
from tlets_stations.answers.events import once_in
from tlets_stations.answers.question import DURATIONS, checked_periods, duration_steps, listed
from tlets_stations.skill.spells import full_seasons

PASSES = 20  # simulated seasons that pass the rarest level, at the least


@dataclass(frozen=True, eq=False)
class ReturnLevels:
    """A row for each of `steps` and a column for each of `periods`, in the unit of the series.

    A season's sustained maximum is the highest value that so many consecutive steps all reach; for low spells, the
    lowest that they all keep to. `maxima` has those of the record's full seasons, and `observed` their quantiles.
    A level is `beyond` the record if its period is longer than the record, or if no season has reached it.
    """

    family: str
    steps: list[int]
    periods: list[float]
    level: FloatArray
    lower: FloatArray
    upper: FloatArray
    observed: FloatArray
    maxima: list[FloatArray]
    beyond: list[list[bool]]


def sustained_maxima(x: FloatArray, layout: Layout, durations: Sequence[int]) -> FloatArray:
    """For each of the increasing `durations` (first axis), each copy and each season. A gap cannot be bridged."""
    least = np.full((len(x), layout.span + durations[-1]), -np.inf, dtype=x.dtype)
    least[:, layout.positions] = x
    starts = layout.positions[np.searchsorted(layout.seasons, np.arange(layout.n_seasons))]
    width, maxima = 1, []  # `least` holds the least of each `width` values
    for duration in durations:
        while width < duration:
            shift = min(width, duration - width)
            least, width = np.minimum(least[:, :-shift], least[:, shift:]), width + shift
        maxima.append(np.maximum.reduceat(least, starts, axis=1))
    return np.array(maxima)


def simulated_maxima(seasons: Seasons, steps: Sequence[int], periods: Sequence[float]) -> FloatArray:
    """In pooled scores: an increasing row for each of `steps`, of enough seasons for the longest period."""
    batches = max(FEWEST_BATCHES, math.ceil(PASSES * max(periods) / seasons.per_batch))
    simulated = [sustained_maxima(seasons.batch(i), seasons.season, steps)[..., 0] for i in range(batches)]
    return np.sort(np.concatenate(simulated, axis=1), axis=1)


def estimated_levels(climate: Climate, simulated: FloatArray, periods: Sequence[float]) -> FloatArray:
    """The signed level for each row of `simulated_maxima`, with a column for each period."""
    scores = np.array([passed_with_chance(ordered, 1 / np.array(periods)) for ordered in simulated])
    return climate.law.unrounded(climate.share(scores))


def return_levels(answerer: Answerer, periods: Any, steps: Sequence[int]) -> ReturnLevels:
    record, climate, doubt = answerer.record, answerer.climate, answerer.doubt
    periods, steps, seasons = checked_periods(periods), sorted(set(steps)), answerer.seasons(answerer.family)
    simulated = simulated_maxima(seasons, steps, periods)
    estimates = estimated_levels(climate, simulated, periods)

    table = np.empty((3, len(steps), len(periods)))
    for i, ordered in enumerate(simulated):
        for j, period in enumerate(periods):
            share, draws = climate.share(passed_with_chance(ordered, 1 / period)), np.empty(0)
            if doubt:
                chances = own_chances(period, doubt.count_factor(float(share), steps[i]))
                draws = doubt.unrounded(climate.law, climate.share(passed_with_chance(ordered, chances)))
            table[:, i, j] = around(float(estimates[i, j]), draws).at()
    # The estimates are in order already. The limits have their own Monte Carlo error.
    level, lower, upper = np.maximum.accumulate(np.minimum.accumulate(table, axis=1), axis=2)

    own = sustained_maxima(record.signed[None], record_layout(record), steps)[:, 0]
    full = [row[np.isfinite(row)] for row in own[:, full_seasons(record)]]
    observed = np.array([once_in(row, periods) for row in full])
    beyond = np.isnan(observed) | (level > own.max(axis=1, keepdims=True))
    if record.below:
        level, lower, upper, observed = -level, -upper, -lower, -observed
    maxima = [record.sign * row for row in full]
    return ReturnLevels(
        answerer.family, steps, periods, level, lower, upper, observed, maxima, beyond.tolist()
    )


def usual_return_levels(
    record: Record,
    climate: Climate,
    persistence: Mapping[str, Persistence],
    doubt: Doubt,
    view: View,
    settings: Settings,
) -> ReturnLevels:
    answerer = Answerer(record, climate, persistence, doubt, settings.seed)
    return return_levels(answerer, view.periods, steps_of(record, None))


def steps_of(record: Record, durations: Any) -> list[int]:
    """By default, those of the usual durations that a season has room for."""
    if durations is None:
        durations = [d for d in DURATIONS if d <= len(whole_season(record)) * record.time_per_step]
    if not listed(durations):
        raise InputError("durations is empty; give at least one")
    return [duration_steps(record, duration) for duration in listed(durations)]
