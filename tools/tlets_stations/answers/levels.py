"""Return levels: the value that is sustained for a given time once in so many seasons."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.special import bdtrc

from tlets._support.arrays import FloatArray
from tlets._support.errors import InputError
from tlets.estimate.anomalies import Record
from tlets_stations.actual.choices import (
    COMPLETE_COVERAGE,
    ERROR_INFLATION,
    MAXIMA_SHAPE,
    MEAN_PRIOR_SEASONS,
    SPREAD_PRIOR_SEASONS,
)
from tlets_stations.actual.layout import Layout, full_seasons, record_layout, whole_season
from tlets_stations.answers.answerer import Answerer
from tlets_stations.answers.question import DURATIONS, checked_periods, duration_steps, listed
from tlets_stations.answers.spells import once_in

ANCHORS = (1, 2, 3, 6, 12, 24, 48, 96)  # steps; always computed, so that levels fall with the duration


@dataclass(frozen=True, eq=False)
class ReturnLevels:
    """A row for each of `steps` and a column for each of `periods`, in the unit of the series.

    A season's sustained maximum is the highest value that so many consecutive steps all reach; for low spells, the
    lowest that they all keep to. `maxima` has those of the record's full seasons, and `observed` their quantiles.
    A level is `beyond` the record if its period is longer than the record, or if no season has reached it.
    `highest` is the record's most extreme value, and `notes` say where the record speaks against the levels.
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
    highest: float
    notes: list[str]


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


def l_scale(x: FloatArray) -> float:
    """Half the mean difference between two of `x`. One great storm moves it less than it does the variance."""
    n = len(x)
    return float((2 * np.arange(n) - n + 1) @ np.sort(x) / (n * (n - 1))) if n > 1 else 0.0


def signed_levels(answerer: Answerer, periods: Sequence[float], steps: Sequence[int]) -> FloatArray:
    """The level, its lower limit and its upper limit (first axis), for each of `steps` and each period."""
    law, layout, season = answerer.climate.law, answerer.layout, answerer.season
    anchors = [anchor for anchor in ANCHORS if anchor <= len(season)]
    every, some = sorted({*anchors, *steps}), len(answerer.seasons) // 3 + 1

    def values(scores: FloatArray) -> FloatArray:
        return law.unrounded(answerer.climate.share(scores.astype(float)))

    whole = values(sustained_maxima(answerer.seasons[:some], season, every)[..., 0])
    coverage = np.minimum(np.bincount(layout.seasons) / len(season), 1)
    own = sustained_maxima(answerer.values[None], layout, every)[:, 0]
    # Gaps lower a season's maximum. The model tells by how much.
    usual = np.repeat(whole.mean(axis=1, keepdims=True), len(coverage), axis=1)
    if (gappy := coverage < COMPLETE_COVERAGE).any():
        simulated = sustained_maxima(answerer.copies[: some // len(coverage) + 1], layout, every)
        usual[:, gappy] = values(simulated[..., gappy]).mean(axis=1)
    counted = np.isfinite(own) & (coverage >= min(0.5, coverage.max()))
    rows = [
        _from_maxima(model, departures[kept], coverage[kept].sum(), np.array(periods), law.limit)
        for model, departures, kept in zip(whole, own - usual, counted, strict=True)
    ]
    table = dict(zip(every, rows, strict=True))
    # What is sustained for long is also sustained for less, so a level is raised to that of any longer anchor.
    raised = {d: np.max([table[a] for a in (d, *anchors) if a >= d], axis=0) for d in every}
    return np.stack([np.min([raised[a] for a in (d, *anchors) if a <= d], axis=0) for d in steps], axis=1)


def _from_maxima(
    model: FloatArray, departures: FloatArray, n: float, periods: FloatArray, limit: float | None
) -> FloatArray:
    """From the `model`'s maxima, and those of the record's `n` seasons as `departures` from the model's mean."""
    mean = model.mean() + (departures.mean() * n / (n + MEAN_PRIOR_SEASONS) if n else 0)
    own, modelled, freedom = l_scale(departures), l_scale(model), max(n - 1, 0)
    if own and freedom >= 1:  # a tail that rare storms have bent can give a spread that the record rules out
        modelled = min(modelled, own * math.exp(3 / math.sqrt(freedom)))
    spread = np.average([own, modelled], weights=[freedom, SPREAD_PRIOR_SEASONS])
    if limit is None:  # a generalised extreme value law, with mean 0 and an L-scale of 1
        g = math.gamma(1 - MAXIMA_SHAPE)
        z = ((-np.log1p(-1 / periods)) ** -MAXIMA_SHAPE - g) / (g * (2**MAXIMA_SHAPE - 1))
    else:  # such a law knows nothing of a floor
        z = (np.quantile(model, 1 - 1 / periods) - model.mean()) / max(l_scale(model), 1e-12)
    # An estimated level is passed more often than the true one would be, and the more so from few seasons.
    n = max(n, 1)
    level = mean + spread * z * (1 + 1 / n)
    # About the errors of a Gumbel fit, with as many seasons as the record and the model together are worth.
    error = ERROR_INFLATION * spread * np.sqrt(3.4 / n + z**2 * (0.8 / (n + 2) + 0.01))
    limits = [level, level - 1.96 * error, level + 1.96 * error * (1 + np.maximum(z, 0) / (n + 2) / 2)]
    return np.minimum(limits, np.inf if limit is None else limit)


def return_levels(answerer: Answerer, periods: Any, steps: Sequence[int]) -> ReturnLevels:
    record, periods, steps = answerer.record, checked_periods(periods), sorted(set(steps))
    level, lower, upper = signed_levels(answerer, periods, steps)
    own = sustained_maxima(record.signed[None], record_layout(record), steps)[:, 0]
    full = [row[np.isfinite(row)] for row in own[:, full_seasons(record)]]
    observed = np.array([once_in(row, periods) for row in full])
    beyond = np.isnan(observed) | (level > own.max(axis=1, keepdims=True))
    notes = _against_record(record, steps, periods, level, full) + answerer.faults
    if record.below:
        level, lower, upper, observed = 0 - level, 0 - upper, 0 - lower, 0 - observed
    maxima, highest = [record.sign * row for row in full], float(record.values[record.signed.argmax()])
    return ReturnLevels(
        answerer.family,
        steps,
        periods,
        level,
        lower,
        upper,
        observed,
        maxima,
        beyond.tolist(),
        highest,
        notes,
    )


def _against_record(
    record: Record, steps: list[int], periods: list[float], level: FloatArray, maxima: list[FloatArray]
) -> list[str]:
    """Where the record's own seasons pass a level more often than chance allows, or pass the rarest at all."""
    notes, passes = [], "fall below" if record.below else "pass"
    bars = level + 0.05 * record.values.std()  # a level is unrounded, so the record must pass it clearly
    passed = np.array([np.sum(row[:, None] > bar, axis=0) for row, bar in zip(maxima, bars, strict=True)])
    seasons = np.array([[len(row)] for row in maxima])
    chances = bdtrc(passed - 1, seasons, 1 / np.array(periods))  # of at least so many
    i, j = np.unravel_index(np.argmin(chances), chances.shape)
    if chances[i, j] < 0.01:
        notes.append(
            f"The record disagrees with these levels: {passed[i, j]} of its {seasons[i, 0]} full seasons {passes} the "
            f"level of period {periods[j]:g} for {record.span(steps[i])}. Treat the levels as too mild."
        )
    if steps[0] == 1 and periods[-1] > seasons[0, 0] and record.signed.max() > bars[0, -1]:
        notes.append(
            f"The record's most extreme value lies beyond the level of period {periods[-1]:g}. That happens by "
            f"chance in {1 - (1 - 1 / periods[-1]) ** max(seasons[0, 0], 1):.0%} of records this long; it may also be "
            "a fault, or a rarer kind of storm than the levels allow for."
        )
    return notes[::-1]


def steps_of(record: Record, durations: Any) -> list[int]:
    """By default, those of the usual durations that a season has room for."""
    if durations is None:
        durations = [d for d in DURATIONS if d <= len(whole_season(record)) * record.time_per_step]
    if not listed(durations):
        raise InputError("durations is empty; give at least one")
    return [duration_steps(record, duration) for duration in listed(durations)]
