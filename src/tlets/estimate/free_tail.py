"""Storms that build up and decay, driven by noise with a free tail, plus short-lived Gaussian gusts.

docs/beyond.md gives the model and the reasons for the fit's choices.
"""

import math
from collections.abc import Callable
from functools import cache, lru_cache, partial

import numpy as np
from scipy.special import ndtri

from tlets._support.arrays import FloatArray
from tlets._support.ranks import by_rank, upper_quantiles
from tlets.estimate.diagnostics import exceedance_ratios
from tlets.estimate.families import Estimate, Sample
from tlets.estimate.runs_and_sums import stretch_lengths, window_sums
from tlets.theory.polynomials import divide

NAMES = ("xi", "decay", "build", "gust", "gust_memory")
METHOD = "simulated moments"
LOGGED = np.array([False, True, True, True, False])  # the search works on the logarithms of these
LOW = np.array([-0.5, -1.0, -2.0, -3.0, 0.0])
HIGH = np.array([0.7, 5.0, 5.0, 1.5, 0.95])
TYPICAL = np.array([0.05, 2.5, 1.5, -0.3, 0.3])
SPREAD = np.array([0.2, 1.0, 1.0, 0.7, 0.4])
MARGIN = 1500  # steps discarded at each end: ten times the longest decay

LEVELS = np.array([0.9, 0.95, 0.98, 0.99, 0.995, 0.998])
LEVEL_WEIGHTS = ((1 - LEVELS) / 0.1) ** 0.25
# Averaging chi over a group of lags keeps the daily rhythm of a record from passing for persistence.
LAG_GROUPS = ((1,), (2,), (3, 4), (5, 7), (9, 12, 15), (18, 21, 24))
LAGS = [lag for group in LAG_GROUPS for lag in group]
GROUPING = np.array([[(lag in group) / len(group) for lag in LAGS] for group in LAG_GROUPS])
GROUP_WEIGHTS = np.array([2.0, 1, 1, 1, 1, 1])  # lag 1 alone fixes the mean run
RUN_WEIGHT, SUM_WEIGHT = 0.3, 3.0
DIFFERENCE_STEP = 0.15  # the step of the finite differences, in units of SPREAD
RIDGE = 3.5  # the penalty toward TYPICAL, divided by the root of the record's length so that it fades


def simulate(parameters: dict[str, float], n: int, rng: np.random.Generator) -> FloatArray:
    size = n + 2 * MARGIN
    gumbel = -np.log(np.maximum(rng.standard_exponential(size), 1e-30).astype(np.float32))
    return Driven(gumbel, rng.standard_normal(size)).series(parameters)


def extremal_index(parameters: dict[str, float]) -> float:
    """The extremal index. With heavy-tailed noise it is the largest weight's share of the sum of weights^(1/xi)."""
    if parameters["xi"] <= 0:
        return 1.0
    times = (parameters[name] * parameters["xi"] for name in ("decay", "build"))
    return 1 / (sum(-1 / math.expm1(-1 / time) for time in times) - 1)


class Driven:
    """The model's series for one fixed noise. A search moves one parameter at a time, so both parts are cached."""

    def __init__(self, gumbel: np.ndarray, normal: FloatArray) -> None:
        self.storms = lru_cache(2)(partial(_storms, gumbel.astype(np.float32, copy=False)))
        self.gusts = lru_cache(2)(lambda memory: divide([math.sqrt(1 - memory**2)], [1, -memory], normal))

    def series(self, parameters: dict[str, float]) -> FloatArray:
        xi, decay, build, gust, memory = (parameters[name] for name in NAMES)
        total = gust * self.gusts(memory)
        storms = self.storms(xi, decay, build)
        # The bend compresses the high values of the storms, so that the gusts matter more there.
        if bend := parameters.get("bend"):
            storms = np.expm1(np.float32(bend) * (storms.mean() - storms).astype(np.float32)) / -bend
        total += storms
        return total[MARGIN:-MARGIN]


def _storms(gumbel: np.ndarray, xi: float, decay: float, build: float) -> FloatArray:
    # (E^-xi - 1) / xi, by its Taylor series near xi = 0. Single precision is several times faster, and ample.
    xi = float(xi)
    noise = (np.exp(xi * gumbel) - 1) / xi if abs(xi) > 1e-3 else gumbel + xi / 2 * gumbel**2
    down, up = (math.exp(-1 / time) if time > 0 else 0.0 for time in (decay, build))
    # Filtering forward and then backward gives the weights down^j after a shock and up^j before it.
    unit = (1 - down * up) / math.sqrt(1 / (1 - down**2) + 1 / (1 - up**2) - 1)
    return divide([unit], [1, -up], divide([1.0], [1, -down], noise)[::-1])[::-1]


def remembered(function: Callable[[FloatArray], FloatArray]) -> Callable[[FloatArray], FloatArray]:
    """Cache `function` by its point, since a solver asks for a value and then for slopes that need it again."""
    cached = cache(lambda point: function(np.array(point)))
    return lambda point: cached(tuple(point)).copy()


def fit(sample: Sample) -> Estimate:
    from scipy.optimize import least_squares

    misfit = remembered(_Match(sample).misfit)
    found = least_squares(
        misfit,
        TYPICAL,
        partial(wide_slopes, misfit, width=DIFFERENCE_STEP),
        (LOW, HIGH),
        x_scale=SPREAD,
        ftol=1e-3,
        xtol=1e-3,
        max_nfev=20,
    )
    return estimate_at(found.x)


def estimate_at(point: FloatArray, method: str = METHOD) -> Estimate:
    point = point.copy()
    # Spell statistics do not change when time is reversed, so the longer of the two times is called the decay.
    point[[2, 1]] = np.sort(point[1:3])
    near = np.minimum(point - LOW, HIGH - point) < 0.02 * SPREAD
    return Estimate("free_tail", parameters_at(point), method, tuple(np.compress(near, NAMES).tolist()))


def parameters_at(point: FloatArray) -> dict[str, float]:
    return dict(zip(NAMES, np.where(LOGGED, np.exp(point), point).tolist(), strict=True))


def even_noise(n: int) -> tuple[FloatArray, FloatArray]:
    """Gumbel and normal noise for `n` steps, as shuffled quantiles, so that the tails have no sampling error."""
    levels, rng = (np.arange(n + 2 * MARGIN) + 0.5) / (n + 2 * MARGIN), np.random.default_rng(0)
    return rng.permutation(-np.log(-np.log(levels))), rng.permutation(ndtri(levels))


def wide_slopes(misfit: Callable[[FloatArray], FloatArray], point: FloatArray, width: float) -> FloatArray:
    """The Jacobian of `misfit`, by steps away from the bounds that are wide enough to change its counts."""
    steps, here = width * SPREAD * np.where(point <= TYPICAL, 1, -1), misfit(point)
    # The gusts' parameters go first, while the storms of `point` are still cached.
    return np.column_stack([misfit(point + step) - here for step in np.diag(steps)[::-1]][::-1]) / steps


class _Match:
    """The distance between a record's tail features and those of one long simulation."""

    def __init__(self, sample: Sample) -> None:
        own = sample.marginal.values
        self.own = (own - own.mean()) / own.std()
        standard = (sample.steps - own.mean()) / own.std()
        self.sum_sizes = np.fmax(abs(_sum_quantiles(standard)), 1)
        self.target = self.features(standard)
        self.usable = ~np.isnan(self.target)
        self.ridge = RIDGE / math.sqrt(len(own)) / SPREAD
        # Every trial uses the same noise, which makes the distance smooth, and the fit a function of the data alone.
        length = int(np.clip(4 * len(own), 150_000, 400_000))
        self.driven = Driven(*even_noise(length))
        self.ordered = self.values(length)

    def values(self, n: int) -> FloatArray:
        """`n` increasing values with the record's law."""
        return np.interp(np.linspace(0, len(self.own) - 1, n), np.arange(len(self.own)), self.own) + (
            1e-9 * np.linspace(0, 1, n)  # no ties, so that each level has its share of exceedances
        )

    def features(self, steps: FloatArray) -> FloatArray:
        """The weighted statistics to match: chi by lag and level, the log RMS run length, and quantiles of sums."""
        thresholds = upper_quantiles(steps, LEVELS)
        chi = GROUP_WEIGHTS[:, None] * (GROUPING @ exceedance_ratios(steps, LAGS, thresholds))
        high = np.flatnonzero(steps > thresholds[0])
        runs = [stretch_lengths(high[steps[high] > threshold]) for threshold in thresholds]
        log_rms = np.array([math.log(r @ r / len(r)) / 2 if len(r) else math.nan for r in runs])
        sums = SUM_WEIGHT * _sum_quantiles(steps) / self.sum_sizes
        by_level = np.vstack([chi, RUN_WEIGHT * log_rms]) * LEVEL_WEIGHTS
        return np.append(by_level, sums * LEVEL_WEIGHTS[1:])

    def misfit(self, point: FloatArray) -> FloatArray:
        simulated = self.features(by_rank(self.driven.series(parameters_at(point)), self.ordered))
        return np.append((simulated - self.target)[self.usable], self.ridge * (point - TYPICAL))


def _sum_quantiles(steps: FloatArray) -> FloatArray:
    return np.array([upper_quantiles(window_sums(steps, width), LEVELS[1:]) for width in (3, 24)])
