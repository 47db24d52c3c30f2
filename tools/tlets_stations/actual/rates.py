"""Estimates of how often and how long spells come: from the record if it has many, else from the law of maxima."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.special import gammaincinv, stdtrit

from tlets._support.arrays import FloatArray
from tlets_stations.actual.choices import (
    EQUAL_WEIGHT_COUNT,
    LENGTH_ERROR,
    MIN_UPPER_COUNT,
    PRIOR_SEASONS,
    RATE_ERROR,
    USUAL_DISPERSION,
)
from tlets_stations.actual.counting import Found
from tlets_stations.interval import Interval

# Spells per season, added to both terms of a ratio of simulated rates, which is noisy below this.
PSEUDO_RATE = 0.1
PSEUDO_HAZARD = 0.005  # the same, for ratios of simulated figures without gaps
MAX_CLUSTER = 2.0  # the cap on the mean number of spells in a cluster
MANY = (
    3  # spells a season, beyond which the rate's lower limit raises that of the chance
)


@dataclass(frozen=True, eq=False)
class Tally:
    """Per season: the spells that last at least 1, 2, 3, ... steps, the steps in them, and the chance of any."""

    count: FloatArray
    time: FloatArray
    chance: FloatArray

    @classmethod
    def of(
        cls, found: Found, labels: np.ndarray, seasons: float, longest: int
    ) -> "Tally":
        """Tally the spells `found` in so many `seasons`. `labels` holds the index of each spell's season."""
        lengths, tops = (
            np.minimum(found.lengths, longest),
            np.zeros(labels.max(initial=0) + 1, dtype=np.int64),
        )
        np.maximum.at(tops, labels, lengths)

        def at_least(x: np.ndarray, weights: np.ndarray | None = None) -> FloatArray:
            return (
                np.cumsum(np.bincount(x, weights, longest + 1)[:0:-1])[::-1] / seasons
            )

        return cls(at_least(lengths), at_least(lengths, found.lengths), at_least(tops))


@dataclass(frozen=True, eq=False)
class Rates:
    """The estimates for spells of at least 1, 2, 3, ... steps, with an entry for each. `steps` is the time in them.

    `model` has the figures of the simulated seasons alone. The record's own rate has the weight 1 - `weight` in `rate`.
    `count` is the number of such spells in the record, and `expected` the number that the model expects there.
    """

    rate: Interval
    chance: Interval
    steps: Interval
    mean_length: Interval
    model: Tally
    weight: FloatArray
    count: FloatArray
    expected: FloatArray

    def at(self, name: str, steps: int | Sequence[int]) -> Interval:
        """The interval in the field `name`, for spells of at least `steps`."""
        return Interval(
            *(x[np.asarray(steps) - 1] for x in vars(getattr(self, name)).values())
        )

    def longest_once_in(self, periods: Sequence[float]) -> Interval:
        """The steps that the longest spell of a season reaches once in each of `periods` seasons."""
        return Interval(
            *(
                np.sum(x >= 1 / np.array(periods)[:, None], axis=1)
                for x in vars(self.chance).values()
            )
        )


def prior_weight(count: Any) -> Any:
    """The weight of a model's figure beside the record's own, which rests on `count` cases."""
    return 1 / (1 + (count / EQUAL_WEIGHT_COUNT) ** 2)


def blend(
    hazard: FloatArray,
    model: Tally,
    with_gaps: Tally,
    seen: Tally,
    dispersion: FloatArray,
    exposure: float,
    error: FloatArray | float,
    recency: Sequence[float],
) -> Rates:
    """Combine the record's counts, the simulated seasons and the law of the maxima into estimates with limits.

    `hazard` is -log(1 - chance) by that law, with its limits. `model` tallies the simulated seasons, `with_gaps` the
    same with the record's gaps, and `seen` the record, which is `exposure` seasons long. `error` is a further relative
    error of the rate. `recency` has two factors that adjust the record's count and time in spells to the present.
    """
    chance, shortest = -np.expm1(-hazard), np.arange(1, len(model.count) + 1)
    count, least = exposure * seen.count, MIN_UPPER_COUNT / exposure
    # The hazard is the rate of clusters of spells. It is poorly determined where nearly every season has a spell.
    cluster = (model.count + PSEUDO_HAZARD) / (
        PSEUDO_HAZARD - np.log1p(-np.minimum(model.chance, 0.99))
    )
    by_law, rarity = hazard * np.clip(cluster, 1, MAX_CLUSTER), (1 - chance[0]) ** 3
    prior = rarity * by_law[0] + (1 - rarity) * model.count
    # The record's rate is corrected for gaps by the model's ratio of the rates without and with them.
    own = (
        recency[0]
        * seen.count
        * (model.count + PSEUDO_RATE)
        / (with_gaps.count + PSEUDO_RATE)
    )
    information = np.maximum(count, exposure * prior)
    weight = prior_weight(information)
    estimate = np.maximum(weight * prior + (1 - weight) * own, chance[0])

    # The limits are Poisson's, widened for overdispersion between seasons and, by Student's t, for its uncertainty.
    spells, freedom = estimate * exposure, max(exposure - 1, 0) + PRIOR_SEASONS
    widening = (
        dispersion * (stdtrit(freedom, 0.975) / 1.96) ** 2
        + (RATE_ERROR**2 + error**2) * spells
    )
    counted = np.nan_to_num(
        gammaincinv([spells / widening, spells / widening + 1], [[0.025], [0.975]])
    )
    lower, upper = (
        weight * rarity * by_law[1:]
        + (1 - weight * rarity) * counted * widening / exposure
    )
    rate = np.array(
        [
            estimate,
            np.minimum(lower, estimate),
            np.fmax(np.maximum(upper, estimate), chance[2]).clip(least),
        ]
    )
    rate[1] *= rate[1] > least  # a lower limit so near 0 says nothing
    chance[1] = np.minimum(chance[1], rate[1])
    rate = np.minimum.accumulate(rate, axis=1)  # a longer spell is also a shorter one
    chance[2] = np.maximum(chance[2], -np.expm1(-least))
    # A season without a spell is rare if spells are many, even in clusters: the negative binomial's chance of none.
    none = (2 * dispersion) ** -(np.maximum(rate[1] - MANY, 0) / (2 * dispersion - 1))
    chance[1] = np.minimum.accumulate(np.clip(1 - none, chance[1], chance[0]))

    own_time = (
        recency[1]
        * seen.time
        * (model.time + PSEUDO_RATE * shortest)
        / (with_gaps.time + PSEUDO_RATE * shortest)
    )
    model_length = (model.time + PSEUDO_HAZARD * shortest) / (
        model.count + PSEUDO_HAZARD
    )
    time, number = (
        weight * prior * model_length + (1 - weight) * own_time,
        weight * prior + (1 - weight) * own,
    )
    length = np.maximum(time / np.maximum(number, 1e-300), shortest)
    # A length's excess over the minimum is about exponential, so its mean has about the relative error of the count.
    factors = np.exp(
        np.outer([0, -1.96, 1.96], np.sqrt(2 / (information + 2) + LENGTH_ERROR**2))
    )
    lengths = np.maximum(shortest - 0.5 + (length - shortest + 0.5) * factors, shortest)
    # The errors of the rate and the length are about independent, so the limits take only half of the length's.
    steps = rate * np.sqrt(length * lengths)
    return Rates(
        Interval(*rate),
        Interval(*chance),
        Interval(*steps),
        Interval(*lengths),
        model,
        weight,
        np.round(count),
        exposure * with_gaps.count,
    )


def dispersion_of(
    found: Found, labels: np.ndarray, sizes: np.ndarray, longest: int
) -> FloatArray:
    """For each duration, the variance-to-mean ratio of the seasons' counts. `sizes` are their numbers of steps."""
    counts = np.zeros((len(sizes), longest))
    np.add.at(counts, (labels, longest - np.minimum(found.lengths, longest)), 1)
    counts = np.cumsum(counts, axis=1)[:, ::-1]
    total, n = counts.sum(axis=0), sizes.sum() / sizes.max()
    squares = (
        np.sum((counts - np.outer(sizes / sizes.sum(), total)) ** 2, axis=0)
        * n
        / np.maximum(total, 1)
    )
    return np.maximum(
        (squares + PRIOR_SEASONS * USUAL_DISPERSION) / (n - 1 + PRIOR_SEASONS), 1
    )
