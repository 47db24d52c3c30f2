"""How often and how long: by the record's count if it is large, or else by the law."""

from dataclasses import dataclass

import numpy as np
from scipy.special import gammaincinv, stdtrit

from tlets._support.arrays import FloatArray, IntArray
from tlets_stations.model.spells import Spells

EQUAL_WEIGHT_COUNT = 8.0  # with so many spells, the count weighs as much as the law
USUAL_DISPERSION = 1.5  # a season's count, as variance over mean; storms cluster spells
PRIOR_SEASONS = 3  # the weight of a prior variance, against the record's seasons
RATE_ERROR = 0.15  # the relative error that stays, since no station is quite steady
LENGTH_ERROR = 0.1  # the same for a mean length
LEAST_UPPER_COUNT = 0.1  # no record can rule out so few spells in its own length
MOST_CLUSTER = 2.0  # the mean number of rare spells in one storm
MANY = 3  # spells a season, beyond which the rate's lower limit raises the chance's
# Spells a season, added to both terms of a ratio of simulated rates to steady it.
PSEUDO_RATE, PSEUDO_HAZARD = 0.1, 0.005


@dataclass(frozen=True, eq=False)
class Tally:
    """Per season, for spells of at least 1, 2, 3, ... steps: their count and time."""

    count: FloatArray
    time: FloatArray

    @classmethod
    def of(cls, spells: Spells, seasons: float, longest: int) -> "Tally":
        count = at_least(spells.lengths, longest)
        time = at_least(spells.lengths, longest, spells.lengths)
        return cls(count / seasons, time / seasons)


@dataclass(frozen=True, eq=False)
class Rates:
    """Estimates with limits (rows), for spells of at least 1, 2, 3, ... steps.

    `time` and `length` are in steps. `model` is the rate in the simulated seasons.
    """

    rate: FloatArray
    chance: FloatArray
    time: FloatArray
    length: FloatArray
    model: FloatArray
    reached: FloatArray  # the chances, without the floor that no duration falls below


def longest_once_in(reached: FloatArray, periods: tuple[float, ...]) -> IntArray:
    """The steps that a season's longest spell reaches once in each period."""
    return np.sum(reached[:, None] >= 1 / np.array(periods)[:, None], axis=2)


def at_least(
    lengths: IntArray, longest: int, weights: IntArray | None = None
) -> FloatArray:
    """The total weight of the lengths that reach 1, 2, ..., `longest`."""
    totals = np.bincount(np.minimum(lengths, longest), weights, longest + 1)
    return np.cumsum(totals[:0:-1], dtype=float)[::-1]


def prior_weight(count: FloatArray) -> FloatArray:
    """The weight of a model's figure, beside the record's from `count` cases."""
    return 1 / (1 + (count / EQUAL_WEIGHT_COUNT) ** 2)


def dispersion_of(spells: Spells, seasons: IntArray, longest: int) -> FloatArray:
    """By duration, the variance over the mean of the seasons' counts.

    `seasons` has the season of each value of the record.
    """
    sizes = np.bincount(seasons)
    homes = seasons[spells.first]
    counts = np.array(
        [at_least(spells.lengths[homes == i], longest) for i in range(len(sizes))]
    )
    total = counts.sum(axis=0)
    n = sizes.sum() / sizes.max()
    squares = np.sum((counts - np.outer(sizes / sizes.sum(), total)) ** 2, axis=0)
    pooled = squares * n / np.maximum(total, 1) + PRIOR_SEASONS * USUAL_DISPERSION
    return np.maximum(pooled / (n - 1 + PRIOR_SEASONS), 1)


def count_limits(count: FloatArray, widening: FloatArray) -> FloatArray:
    """Poisson's limits, for a count whose variance is `widening` times its mean."""
    shapes = [count / widening, count / widening + 1]
    return widening * np.nan_to_num(gammaincinv(shapes, [[0.025], [0.975]]))


def blend(
    hazard: FloatArray,
    model: Tally,
    model_chance: FloatArray,
    with_gaps: Tally,
    seen: Tally,
    dispersion: FloatArray,
    exposure: float,
    error: FloatArray | float,
) -> Rates:
    """Combine the law's `hazard`, the simulated seasons and the record's counts.

    `with_gaps` tallies the model with the record's gaps, and `seen` the record, which
    is `exposure` seasons long. `error` is a further relative error of the rate.
    """
    chance = -np.expm1(-hazard)
    shortest = np.arange(1, len(model.count) + 1)

    # The hazard is the rate of storms with such a spell. The law says little of it
    # where nearly every season has one, and there the model takes its place.
    model_hazard = -np.log1p(-np.minimum(model_chance, 0.99))
    cluster = (model.count + PSEUDO_HAZARD) / (model_hazard + PSEUDO_HAZARD)
    by_law = hazard * np.clip(cluster, 1, MOST_CLUSTER)
    rarity = (1 - chance[0]) ** 3
    prior = rarity * by_law[0] + (1 - rarity) * model.count

    own = seen.count * (model.count + PSEUDO_RATE) / (with_gaps.count + PSEUDO_RATE)
    information = exposure * np.maximum(seen.count, prior)
    weight = prior_weight(information)
    blended = weight * prior + (1 - weight) * own
    # A chance cannot exceed a rate. For rare spells the law decides, and else the rate.
    chance[0] = np.minimum.accumulate(np.minimum(chance[0], np.maximum(blended, 0.5)))
    estimate = np.maximum(blended, chance[0])

    count = estimate * exposure
    students = stdtrit(max(exposure - 1, 0) + PRIOR_SEASONS, 0.975) / 1.96
    widening = dispersion * students**2 + (RATE_ERROR**2 + error**2) * count
    by_count = count_limits(count, widening) / exposure
    lower, upper = weight * rarity * by_law[1:] + (1 - weight * rarity) * by_count
    least = LEAST_UPPER_COUNT / exposure
    lower = np.minimum(lower, estimate)
    lower[lower <= least] = 0  # a lower limit so near 0 says nothing
    upper = np.max([upper, estimate, chance[2]], axis=0).clip(least)
    rate = np.minimum.accumulate([estimate, lower, upper], axis=1)

    # Where spells are many, a season has none by the negative binomial's small chance.
    none = (2 * dispersion) ** -(np.maximum(rate[1] - MANY, 0) / (2 * dispersion - 1))
    least_chance = np.clip(1 - none, np.minimum(chance[1], lower), chance[0])
    chance[1] = np.minimum.accumulate(least_chance)
    reached = chance.copy()
    chance[2] = np.maximum(chance[2], -np.expm1(-least))

    pseudo_time = PSEUDO_RATE * shortest
    own_time = seen.time * (model.time + pseudo_time) / (with_gaps.time + pseudo_time)
    model_time = model.time + PSEUDO_HAZARD * shortest
    prior_time = prior * model_time / (model.count + PSEUDO_HAZARD)
    time = weight * prior_time + (1 - weight) * own_time
    length = _length(time / np.maximum(blended, 1e-300), information)
    # The errors of rate and length are about independent, so half the latter's is used.
    time = rate * np.sqrt(length[0] * length)
    return Rates(rate, chance, time, length, model.count, reached)


def _length(mean: FloatArray, count: FloatArray) -> FloatArray:
    """A mean length with limits. Its excess over the least is about exponential."""
    shortest = np.arange(1, len(mean) + 1)
    error = np.sqrt(2 / (count + 2) + LENGTH_ERROR**2)
    factors = np.exp(np.outer([0, -1.96, 1.96], error))
    excess = np.maximum(mean - shortest, 0) + 0.5
    return np.maximum(shortest - 0.5 + excess * factors, shortest)
