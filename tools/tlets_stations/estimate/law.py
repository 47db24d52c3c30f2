"""The law of the sustained maxima, from which every rare answer is read."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.special import betaincinv

from tlets._support.arrays import FloatArray, IntArray
from tlets_stations.estimate.gev import l_moments, shape_of, standard_level, variate_of
from tlets_stations.estimate.maxima import Maxima, Transform
from tlets_stations.estimate.rates import prior_weight
from tlets_stations.model.marginal import Marginal

# Gumbel variates, from a level that every season passes to one that 1 in 160,000 does.
VARIATES = np.linspace(-3, 12, 151)
CHANCES = -np.expm1(-np.exp(-VARIATES))
RESAMPLES = 2000
KNOTS = VARIATES[::5]  # the bootstrap's limits are smooth, and are found only at these

SPREAD_SEASONS = 20  # the weight of the model's L-scale, against the record's seasons
SHAPE_SEASONS = 15  # the weight of the prior shape, which depends on the scale:
PLAIN_SHAPE = 0.1  # heavier than Gumbel's, as rare kinds of storm are seldom recorded
SHAPE_FALL = 0.04  # per unit of log duration, as a long spell averages over its storm
LOG_SHAPE = -0.3  # for logarithms; about that of a lognormal law
BOUNDED_SHAPE = -0.1
WIDE_RANGE = 0.3  # the L-scale over the mean, above which logarithms are fitted
LOG_OFFSET = 0.05  # this share of the mean is added first, lest a value near 0 dominate
MARGIN = 0.7  # an estimated level is passed too often, so it rises by this over n
SHAPE_ERROR, SPREAD_ERROR = 0.27, 0.3  # of the shape, and of the model's log L-scale
SPREAD_SLOPE = 0.15  # that log rises with the maxima, as the model is fitted to them
MOST_SHAPE_RISE = 0.45  # of a resample's shape; with more, a fit to logs has no mean


@dataclass(frozen=True, eq=False)
class Law:
    """`levels` has the estimate and its limits, by duration (`steps`) and variate."""

    steps: list[int]
    levels: FloatArray

    def hazard(self, threshold: float, steps: IntArray) -> FloatArray:
        """-log(1 - chance) that a season passes `threshold`, for each of `steps`."""
        variates = np.empty((3, len(steps)))
        for i, band in enumerate(self.levels):
            fitted = [np.interp(threshold, row, VARIATES) for row in band]
            variates[i] = np.interp(steps, self.steps, fitted)
        return np.exp(-variates) * (variates < VARIATES[-1])

    def level(self, periods: Sequence[float], steps: Sequence[int]) -> FloatArray:
        """The return levels, by duration and period: the inverse of `hazard`."""
        places = np.interp(steps, self.steps, np.arange(len(self.steps)))
        levels = np.empty((3, len(steps), len(periods)))
        for i, j in np.ndindex(3, len(steps)):
            rows = self.levels[i, [math.floor(places[j]), math.ceil(places[j])]]
            corners = np.unique([rows, np.nextafter(rows, -np.inf)])  # it jumps at ties
            shorter, longer = (np.interp(corners, row, VARIATES) for row in rows)
            variates = shorter + places[j] % 1 * (longer - shorter)
            levels[i, j] = np.interp(variate_of(periods), variates, corners)
        return levels.round(12)

    def longest(self, threshold: float) -> int:
        """A duration whose chance is surely 0, or else the whole season."""
        possible = int(np.sum(self.levels[2, :, -1] > threshold))
        return self.steps[min(possible, len(self.steps) - 1)]


def fit_law(maxima: list[Maxima], marginal: Marginal, error: float) -> Law:
    """A GEV for each duration. `error` is a standard error common to all the values."""
    levels = [_with_ties(_gev(one, marginal, error), one, marginal) for one in maxima]
    return Law([one.steps for one in maxima], in_order(np.stack(levels, axis=1)))


def in_order(levels: FloatArray) -> FloatArray:
    """A return level cannot fall as the period grows, or rise with the duration."""
    return np.minimum.accumulate(np.maximum.accumulate(levels, axis=2), axis=1)


def _gev(maxima: Maxima, marginal: Marginal, error: float) -> FloatArray:
    """The levels at `VARIATES`, with limits by the studentised parametric bootstrap."""
    scale, inverse, prior = _scale(maxima, marginal)
    n = maxima.n
    model_mean, model_spread, _ = l_moments(scale(maxima.model))
    own = maxima.without_gaps(scale) if n else np.array([model_mean])
    if n >= 5:  # rare storms can give the model a spread that the record rules out
        most = l_moments(own)[1] * math.exp(2 / math.sqrt(n - 1))
        model_spread = np.minimum(model_spread, most)
    mean, spread, shape = _estimate(own, n, model_mean, model_spread, prior)
    level = mean + spread * _standard(shape, n, VARIATES)
    low, high = _pivots(n, float(shape[0]), prior)

    usual = np.median(maxima.model) - np.array([error, 0])
    shared = 1.96 * np.diff(scale(usual.clip(marginal.values[0])))
    below, above = np.hypot(spread * np.maximum([-low, high], 0), shared)
    return inverse(np.array([level, level - below, level + above]))


def _standard(shape: FloatArray, n: float, variates: FloatArray) -> FloatArray:
    """The levels from `n` seasons, less their mean and over their L-scale."""
    return (1 + MARGIN / max(n, 1)) * standard_level(shape, variates)


def _pivots(n: float, shape: float, prior: float) -> list[FloatArray]:
    """The 95% limits of a level's error over its L-scale, at `VARIATES`.

    Each resample draws its own true shape, and its own errors of the model.
    """
    rng = np.random.default_rng(0)
    shapes = rng.normal(shape, SHAPE_ERROR, size=(RESAMPLES, 1))
    shapes = np.minimum(shapes, max(prior + MOST_SHAPE_RISE, shape))
    samples = standard_level(shapes, rng.gumbel(size=(RESAMPLES, max(round(n), 1))))

    # A model of a season or two has seen few storms, and errs by more.
    error = max(1, 2.5 / math.sqrt(max(n, 1)))
    model_means, errors = rng.normal(0, error, size=(2, RESAMPLES))
    model_spreads = np.exp(SPREAD_ERROR * errors + SPREAD_SLOPE * samples.mean(axis=1))
    means, spreads, fitted = _estimate(samples, n, model_means, model_spreads, prior)
    refits = means + spreads * _standard(fitted, n, KNOTS)
    pivots = (standard_level(shapes, KNOTS) - refits) / spreads
    limits = np.quantile(pivots, [0.025, 0.975], axis=0)
    return [np.interp(VARIATES, KNOTS, limit) for limit in limits]


def _estimate(
    x: FloatArray,
    n: float,
    model_mean: FloatArray,
    model_spread: FloatArray,
    prior: float,
) -> tuple[FloatArray, FloatArray, FloatArray]:
    """For each row of `x`: its mean, L-scale and shape, each pulled to a prior."""

    def pulled(
        own: FloatArray, seasons: float, toward: FloatArray | float, weight: float
    ) -> FloatArray:
        mean = (seasons * own + weight * toward) / (seasons + weight)
        return np.asarray(mean)[..., None]

    mean, spread, skewness = l_moments(x)
    shape = np.clip(shape_of(skewness), -1, 0.7)
    mean = pulled(mean, n, model_mean, max(4 - n, 0) / 2)
    spread = pulled(spread, max(n - 1, 0), model_spread, SPREAD_SEASONS)
    shape = pulled(shape, n if n > 2 else 0, prior, SHAPE_SEASONS)
    return mean, spread, shape


def _scale(maxima: Maxima, marginal: Marginal) -> tuple[Transform, Transform, float]:
    """The transform under which the maxima are fitted, its inverse, and its prior."""
    mean, spread, _ = l_moments(maxima.own if maxima.n >= 5 else maxima.model)
    half_step = np.diff(marginal.values).min() / 2
    if marginal.limit is not None:  # the log of the distance to it, as for low flows
        end = marginal.limit
        clear = end - marginal.values[-1]
        if not clear:
            end += half_step + LOG_OFFSET * (end - mean)
        return (
            lambda x: -np.log(np.maximum(end - x, clear / 4)),
            lambda y: end - np.exp(np.minimum(-y, 50)),
            BOUNDED_SHAPE,
        )
    if marginal.values[0] >= 0 and spread > WIDE_RANGE * mean:  # such as floods
        start = half_step + LOG_OFFSET * mean
        return (
            lambda x: np.log(x + start),
            lambda y: np.exp(np.minimum(y, 50)) - start,
            LOG_SHAPE,
        )
    shape = max(PLAIN_SHAPE - SHAPE_FALL * math.log(maxima.steps), BOUNDED_SHAPE)
    return np.asarray, np.asarray, shape


def _with_ties(levels: FloatArray, maxima: Maxima, marginal: Marginal) -> FloatArray:
    """Give a point mass to maxima that tie at an end of the range, as at no rain."""
    lowest, second = marginal.values[:2]
    at_floor = _tied_share(maxima, lambda x: 1.0 * (x < (lowest + second) / 2))
    levels = np.maximum(levels, second)
    if at_floor[0] > 0:  # where neither record nor model has such a tie, there is none
        levels[at_floor[[0, 2, 1]] > 1 - CHANCES] = lowest
    if marginal.is_capped:
        second, highest = marginal.values[-2:]
        at_limit = _tied_share(maxima, lambda x: 1.0 * (x > (second + highest) / 2))
        return np.where(at_limit > CHANCES, highest, np.minimum(levels, second))
    return np.minimum(levels, marginal.ceiling)


def _tied_share(maxima: Maxima, is_tied: Transform) -> FloatArray:
    """The share of tied seasons, with Clopper and Pearson's limits, as a column."""
    n = max(len(maxima.own), 1)
    expected = np.mean(is_tied(maxima.model))
    seen = np.clip(maxima.without_gaps(is_tied).sum() / n, 0, 1)
    cases = max(min(seen, 1 - seen), abs(seen - expected), min(expected, 1 - expected))
    weight = prior_weight(n * cases)
    tied = n * (weight * expected + (1 - weight) * seen)
    lower = np.nan_to_num(betaincinv(tied, n - tied + 1, 0.025))
    upper = 1 - np.nan_to_num(betaincinv(n - tied, tied + 1, 0.025))
    return np.array([[tied / n], [lower], [upper]])
