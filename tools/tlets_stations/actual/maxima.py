"""The law of a season's sustained maximum, from which every rare answer is read. See docs/answers.md."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.special import betaincinv

from tlets._support.arrays import FloatArray
from tlets_stations.actual import choices
from tlets_stations.actual.gev import l_moments, shape_of, standard_level, variate_of
from tlets_stations.actual.law import Law
from tlets_stations.actual.rates import prior_weight
from tlets_stations.record.layout import Layout

VARIATES = np.linspace(
    -3, 12, 301
)  # Gumbel variates, from a level passed every season to one in 160,000
CHANCES = -np.expm1(-np.exp(-VARIATES))
RESAMPLES = 400
Transform = Callable[[Any], Any]


def fitted_durations(season: int) -> list[int]:
    """The durations, in steps, at which the law is fitted. The last is the length of a `season`."""
    usual = [
        1,
        2,
        3,
        4,
        5,
        6,
        7,
        8,
        10,
        *(steps * 2**k for k in range(10) for steps in (12, 15, 18)),
    ]
    return [*(steps for steps in usual if steps < season), season]


def sustained_maxima(
    x: FloatArray, layout: Layout, durations: Sequence[int], lull: int = 0
) -> FloatArray:
    """The highest level that a spell of each of the increasing `durations` reaches, by duration, copy and season.

    A spell survives a `lull` but no gap. The maximum is -inf where the gaps leave no stretch that long.
    """
    from scipy.ndimage import grey_closing

    strides = np.diff(layout.positions, prepend=-2)
    positions = np.cumsum(
        np.where(strides > 1, strides + lull, 1)
    )  # a gap is made longer than any lull
    least = np.full(
        (len(x), positions[-1] + durations[-1] + lull + 1), -np.inf, dtype=x.dtype
    )
    least[:, positions] = x
    if lull:
        least = grey_closing(
            least, size=(1, lull + 1)
        )  # raises each lull to the lower of its two sides
    starts = positions[np.searchsorted(layout.seasons, np.arange(layout.n_seasons))]
    width, maxima = 1, []  # `least` holds the running minimum over `width` values
    for duration in durations:
        while width < duration:
            shift = min(width, duration - width)
            least, width = (
                np.minimum(least[:, :-shift], least[:, shift:]),
                width + shift,
            )
        maxima.append(np.maximum.reduceat(least, starts, axis=1))
    return np.array(maxima)


@dataclass(frozen=True, eq=False)
class MaximaLaw:
    """`levels` has the estimate, the lower and the upper limit (first axis), for each of `steps` and `VARIATES`."""

    steps: list[int]
    levels: FloatArray

    def hazard(self, threshold: float, steps: Any) -> FloatArray:
        """The hazard, -log(1 - chance), that a season exceeds `threshold`, and its limits, for each of `steps`."""
        fitted = [
            [np.interp(threshold, row, VARIATES) for row in band]
            for band in self.levels
        ]
        variates = np.array([np.interp(steps, self.steps, band) for band in fitted])
        return np.exp(-variates) * (variates < VARIATES[-1])

    def level(self, periods: Sequence[float], steps: Sequence[int]) -> FloatArray:
        """The return levels and their limits, by duration and period. This is the inverse of `hazard`."""

        def inverse(band: FloatArray, place: float) -> FloatArray:
            rows = band[[math.floor(place), math.ceil(place)]]
            corners = np.unique(
                [rows, np.nextafter(rows, -np.inf)]
            )  # the law jumps where levels tie
            shorter, longer = (np.interp(corners, row, VARIATES) for row in rows)
            return np.interp(
                variate_of(periods), shorter + place % 1 * (longer - shorter), corners
            ).round(12)

        places = np.interp(steps, self.steps, np.arange(len(self.steps)))
        return np.array(
            [[inverse(band, place) for place in places] for band in self.levels]
        )

    def longest(self, threshold: float) -> int:
        """A duration beyond which even the upper limit of the chance is 0, or else the whole season."""
        return self.steps[
            min(int(np.sum(self.levels[2, :, -1] > threshold)), len(self.steps) - 1)
        ]


@dataclass(frozen=True, eq=False)
class Maxima:
    """The seasonal maxima sustained for `steps`: the record's `own`, worth `n` whole seasons, and the `model`'s.

    `whole` and `gappy` have a column for each season of the record. They are the maxima of the same simulated seasons,
    without and with that season's gaps.
    """

    steps: int
    own: FloatArray
    n: float
    model: FloatArray
    whole: FloatArray
    gappy: FloatArray

    def without_gaps(self, scale: Transform) -> FloatArray:
        """The record's maxima transformed by `scale`, each raised by as much as its gaps lower the model's."""
        return scale(self.own) + np.mean(scale(self.whole) - scale(self.gappy), axis=0)


def fit_maxima_law(maxima: list[Maxima], law: Law, error: float = 0) -> MaximaLaw:
    """Fit a GEV to the maxima of each duration. `error` is a standard error common to all the values."""
    levels = np.stack(
        [_with_ties(_levels(one, law, error), one, law) for one in maxima], axis=1
    )
    return MaximaLaw([one.steps for one in maxima], in_order(levels))


def in_order(levels: FloatArray) -> FloatArray:
    """A return level cannot fall as the period grows, or rise as the duration grows."""
    return np.minimum.accumulate(np.maximum.accumulate(levels, axis=2), axis=1)


def _levels(maxima: Maxima, law: Law, error: float) -> FloatArray:
    """A GEV's quantiles at `VARIATES`, with limits by the studentised parametric bootstrap."""
    scale, inverse, prior = _scale(maxima, law)
    n, (model_mean, model_spread, _) = maxima.n, l_moments(scale(maxima.model))
    own = maxima.without_gaps(scale) if n else np.array([model_mean])
    if (
        n >= 5
    ):  # rare storms can distort the tail, and give the model a spread that the record rules out
        model_spread = min(
            model_spread, l_moments(own)[1] * math.exp(2 / math.sqrt(n - 1))
        )
    level, spread, shape = _estimate(own, n, model_mean, model_spread, prior)

    # Each resample draws its own true shape, and its own errors in the model's mean and spread.
    rng = np.random.default_rng(0)
    shapes, shifts, errors = rng.normal(size=(3, RESAMPLES))
    shapes = np.minimum(
        shape + choices.SHAPE_ERROR * shapes,
        max(prior + choices.MAX_SHAPE_RISE, shape[0]),
    )[:, None]
    samples = standard_level(shapes, rng.gumbel(size=(RESAMPLES, max(round(n), 1))))
    refits, spreads, _ = _estimate(
        samples, n, shifts, np.exp(choices.SPREAD_ERROR * errors), prior
    )
    pivots = np.quantile(
        (standard_level(shapes, VARIATES) - refits) / spreads, [0.025, 0.975], axis=0
    )
    # A level that the record has passed several times cannot be very rare, which bounds the lower limit.
    rank = np.arange(1, len(own) + 1)
    passed = np.where(
        betaincinv(rank, rank[::-1], 0.01)[:, None] > CHANCES,
        np.sort(own)[::-1, None],
        -np.inf,
    )
    shared = 1.96 * (
        scale(np.median(maxima.model))
        - scale(max(np.median(maxima.model) - error, law.values[0]))
    )
    below, above = np.hypot(spread * np.maximum([-pivots[0], pivots[1]], 0), shared)
    return inverse(
        np.array(
            [level, np.clip(passed.max(axis=0), level - below, level), level + above]
        )
    )


def _estimate(
    x: FloatArray, n: float, model_mean: Any, model_spread: Any, prior: float
) -> tuple[Any, Any, Any]:
    """For each row of `x`, the levels at `VARIATES`, the L-scale and the shape, all shrunk toward their priors."""

    def pulled(own: Any, weight: float, toward: Any, prior_weight: float) -> Any:
        return np.asarray(
            (weight * own + prior_weight * toward) / (weight + prior_weight)
        )[..., None]

    mean, spread, skewness = l_moments(x)
    mean = pulled(mean, n, model_mean, max(4 - n, 0) / 2)
    spread = pulled(spread, max(n - 1, 0), model_spread, choices.SPREAD_PRIOR_SEASONS)
    shape = pulled(
        np.clip(shape_of(skewness), -1, 0.7),
        n if n > 2 else 0,
        prior,
        choices.SHAPE_PRIOR_SEASONS,
    )
    # An estimated level is exceeded more often than the true one, above all from few seasons, so it gets a margin.
    return (
        mean
        + spread
        * standard_level(shape, VARIATES)
        * (1 + choices.MARGIN_SEASONS / max(n, 1)),
        spread,
        shape,
    )


def _scale(maxima: Maxima, law: Law) -> tuple[Transform, Transform, float]:
    """The transform under which the maxima are fitted, its inverse, and the prior shape on that scale."""
    mean, spread, _ = l_moments(maxima.own if maxima.n >= 5 else maxima.model)
    half_step = np.diff(law.values).min() / 2
    if (
        law.limit is not None
    ):  # the logarithm of the distance to the limit, as is usual for low flows
        clear = law.limit - law.values[-1]  # the record's closest approach to the limit
        end = law.limit + (
            0 if clear else half_step + choices.LOG_OFFSET * (law.limit - mean)
        )
        return (
            lambda x: -np.log(np.maximum(end - x, clear / 4)),
            lambda y: end - np.exp(np.minimum(-y, 50)),
            choices.BOUNDED_SHAPE,
        )
    if (
        law.values[0] >= 0 and spread > choices.WIDE_RANGE * mean
    ):  # widely spread maxima, such as floods
        start = half_step + choices.LOG_OFFSET * mean
        return (
            lambda x: np.log(x + start),
            lambda y: np.exp(np.minimum(y, 50)) - start,
            choices.LOG_SHAPE,
        )
    usual = max(
        choices.PLAIN_SHAPE - choices.SHAPE_FALL * math.log(maxima.steps),
        choices.BOUNDED_SHAPE,
    )
    return lambda x: x, lambda y: y, usual


def _with_ties(levels: FloatArray, maxima: Maxima, law: Law) -> FloatArray:
    """The levels, with a point mass where maxima tie at an end of the range, as at no rain. A GEV has no ties."""

    def share_where(is_tied: Transform) -> FloatArray:
        n, expected = max(len(maxima.own), 1), np.mean(is_tied(maxima.model))
        seen = np.clip(maxima.without_gaps(lambda x: 1.0 * is_tied(x)).sum() / n, 0, 1)
        weight = prior_weight(
            n
            * max(
                min(seen, 1 - seen), abs(seen - expected), min(expected, 1 - expected)
            )
        )
        tied = n * (weight * expected + (1 - weight) * seen)
        others = n - tied
        limits = np.nan_to_num(
            [
                betaincinv(tied, others + 1, 0.025),
                1 - betaincinv(others, tied + 1, 0.025),
            ],
            nan=0,
        )
        return np.array(
            [tied / (tied + others), limits[0], limits[1] if others else 1]
        )[:, None]

    lowest, second = law.values[:2]
    at_floor = share_where(lambda x: x < (lowest + second) / 2)[[0, 2, 1]]
    levels = np.where(at_floor > 1 - CHANCES, lowest, np.maximum(levels, second))
    if law.is_capped:
        second, highest = law.values[-2:]
        at_limit = share_where(lambda x: x > (second + highest) / 2)
        return np.where(at_limit > CHANCES, highest, np.minimum(levels, second))
    return levels if law.limit is None else np.minimum(levels, law.limit)
