"""The best estimate of how often and how long spells come: the record's where it has many, and else the model's."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.special import gammaincinv

from tlets._support.arrays import FloatArray
from tlets_stations.actual.choices import (
    EQUAL_WEIGHT_COUNT,
    LENGTH_ERROR,
    MIN_UPPER_COUNT,
    PRIOR_SEASONS,
    USUAL_DISPERSION,
)
from tlets_stations.actual.counting import Found
from tlets_stations.interval import Interval

PSEUDO_RATE = (
    0.1  # spells a season, added to both terms of a ratio of simulated rates, which is noisy below that
)


@dataclass(frozen=True, eq=False)
class Tally:
    """Per season: the spells that last at least 1, 2, 3, ... steps, the steps in them, and the chance of any."""

    count: FloatArray
    time: FloatArray
    chance: FloatArray

    @classmethod
    def of(cls, found: Found, labels: np.ndarray, seasons: float, longest: int) -> "Tally":
        """`labels` holds the number of each spell's season."""
        lengths, tops = (
            np.minimum(found.lengths, longest),
            np.zeros(labels.max(initial=0) + 1, dtype=np.int64),
        )
        np.maximum.at(tops, labels, lengths)

        def at_least(x: np.ndarray, weights: np.ndarray | None = None) -> FloatArray:
            return np.cumsum(np.bincount(x, weights, longest + 1)[:0:-1])[::-1] / seasons

        return cls(at_least(lengths), at_least(lengths, found.lengths), at_least(tops))


@dataclass(frozen=True, eq=False)
class Rates:
    """Each has an entry for spells of at least 1, 2, 3, ... steps. The first four are best estimates.

    `weight` is the model's part in them. The record has `count` such spells, and the model `expected` there.
    """

    rate: Interval
    chance: Interval
    steps: Interval
    mean_length: Interval
    model_rate: Interval
    model_chance: FloatArray
    weight: FloatArray
    count: FloatArray
    expected: FloatArray
    least: float  # the rate that no record of this length can rule out
    simulated: int  # seasons

    def at(self, name: str, steps: int | Sequence[int]) -> Interval:
        """One of the intervals, for some durations. The last entry stands for all that are longer."""
        every, durations = getattr(self, name), np.asarray(steps)
        i = np.minimum(durations, len(self.count)) - 1
        floor = {"chance": -np.expm1(-self.least), "steps": self.least * durations, "mean_length": 0}
        return Interval(
            every.estimate[i], every.lower[i], np.maximum(every.upper[i], floor.get(name, self.least))
        )

    def longest_once_in(self, periods: Sequence[float]) -> Interval:
        """The steps that the longest spell of a season reaches once in each of `periods` seasons."""
        chances, needed = vars(self.chance).values(), 1 / np.array(periods)[:, None]
        return Interval(*(np.where(np.isnan(x[0]), np.nan, np.sum(x >= needed, axis=1)) for x in chances))


def blend(
    model: Tally,
    counts: Interval,
    times: Interval,
    with_gaps: Tally,
    seen: Tally,
    dispersion: FloatArray,
    exposure: float,
    simulated: int,
) -> Rates:
    """`model` is of whole seasons, and `counts` and `times` have its limits. `with_gaps` is of the same simulated
    seasons under the record's gaps, and `seen` of the record, which is `exposure` seasons long."""
    count, expected = exposure * seen.count, exposure * with_gaps.count
    information = np.maximum(count, expected)
    weight = 1 / (1 + (information / EQUAL_WEIGHT_COUNT) ** 2)
    # The model tells what the gaps have done to the record's figures.
    scale = (model.count + PSEUDO_RATE) / (with_gaps.count + PSEUDO_RATE) / exposure
    limits = np.nan_to_num(gammaincinv([count / dispersion, count / dispersion + 1], [[0.025], [0.975]]))
    own = scale * np.vstack([count, dispersion * limits])
    rate = weight * np.array([counts.estimate, counts.lower, counts.upper]) + (1 - weight) * own

    shortest = np.arange(1, len(count) + 1)
    own_time = seen.time * (model.time + PSEUDO_RATE * shortest) / (with_gaps.time + PSEUDO_RATE * shortest)
    time = weight * model.time + (1 - weight) * own_time
    with np.errstate(divide="ignore", invalid="ignore"):
        length = np.maximum(time / rate[0], shortest)
        # Spells come in clusters, so the chance of any is that of a Poisson law with a share of their rate.
        share = np.nan_to_num(np.minimum(-np.log1p(-model.chance) / model.count, 1), nan=1)
    share = weight * share + (1 - weight) * np.log(dispersion + 1e-9) / (dispersion - 1 + 1e-9)
    # Lengths beyond the shortest are about exponential, so their mean is as uncertain as their number.
    factors = np.exp(np.outer([0, -1.96, 1.96], np.sqrt(2 / (information + 2) + LENGTH_ERROR**2)))
    lengths = shortest - 0.5 + (length - shortest + 0.5) * np.where(np.isnan(rate), np.nan, factors)
    steps = weight * np.array([times.estimate, times.lower, times.upper])
    steps += (1 - weight) * own * np.where(count > 0, own_time / np.maximum(own[0], 1e-12), shortest)
    # A longer spell is also a shorter one, so nothing may rise with the duration.
    rate, chance = (
        np.minimum.accumulate(x, axis=1)
        for x in (rate, -np.expm1(-rate * share ** np.array([[1], [1.5], [0.5]])))
    )
    steps[0] = rate[0] * np.nan_to_num(length)
    steps[1] = np.minimum(steps[1], steps[0])
    return Rates(
        Interval(*rate),
        Interval(*chance),
        Interval(*steps),
        Interval(*np.maximum(lengths, shortest)),
        counts,
        model.chance,
        weight,
        np.round(count),
        expected,
        MIN_UPPER_COUNT / exposure,
        simulated,
    )


def dispersion_of(found: Found, labels: np.ndarray, sizes: np.ndarray, longest: int) -> FloatArray:
    """For each duration, the variance of the seasons' counts over their mean. `sizes` are the seasons' steps."""
    counts = np.zeros((len(sizes), longest))
    np.add.at(counts, (labels, longest - np.minimum(found.lengths, longest)), 1)
    counts = np.cumsum(counts, axis=1)[:, ::-1]
    total, n = counts.sum(axis=0), sizes.sum() / sizes.max()
    squares = np.sum((counts - np.outer(sizes / sizes.sum(), total)) ** 2, axis=0) * n / np.maximum(total, 1)
    return np.maximum((squares + PRIOR_SEASONS * USUAL_DISPERSION) / (n - 1 + PRIOR_SEASONS), 1)


def around(estimate: FloatArray | float, draws: FloatArray) -> Interval:
    """The central 95% of `draws`, stretched if need be to hold the estimate."""
    values = np.atleast_1d(estimate)
    lower, upper = np.quantile(draws, [0.025, 0.975], axis=0) if len(draws) > 1 else (values * np.nan,) * 2
    return Interval(values, np.minimum(lower, values), np.maximum(upper, values))
