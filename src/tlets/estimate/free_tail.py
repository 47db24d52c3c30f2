"""Storms that build and decay, from noise with a free tail, plus Gaussian gusts.

docs/beyond.md gives the model and the reasons for the fit's choices.
"""

import math
from collections.abc import Callable
from functools import cache, lru_cache, partial

import numpy as np
from scipy.linalg.blas import dtbsv
from scipy.special import ndtri

from tlets._support.arrays import FloatArray
from tlets._support.ranks import by_rank, upper_quantiles
from tlets.estimate.diagnostics import exceedance_ratios
from tlets.estimate.families import Estimate, Sample
from tlets.estimate.runs_and_sums import stretch_lengths, window_sums

Misfit = Callable[[FloatArray], FloatArray]

NAMES = ("xi", "decay", "build", "gust", "gust_memory")
METHOD = "simulated moments"
# A point of the search holds the parameters in that order, and these as logarithms.
LOGGED = np.array([False, True, True, True, False])
LOW = np.array([-0.5, -1.0, -2.0, -3.0, 0.0])
HIGH = np.array([0.7, 5.0, 5.0, 1.5, 0.95])
TYPICAL = np.array([0.05, 2.5, 1.5, -0.3, 0.3])
SPREAD = np.array([0.2, 1.0, 1.0, 0.7, 0.4])
MARGIN = 1500  # steps discarded at each end: ten times the longest decay

LEVELS = np.array([0.9, 0.95, 0.98, 0.99, 0.995, 0.998])
LEVEL_WEIGHTS = ((1 - LEVELS) / 0.1) ** 0.25
# Averaging chi over a group of lags keeps a daily rhythm from passing for persistence.
LAG_GROUPS = ((1,), (2,), (3, 4), (5, 7), (9, 12, 15), (18, 21, 24))
LAGS = [lag for group in LAG_GROUPS for lag in group]
GROUPING = np.array([np.isin(LAGS, group) / len(group) for group in LAG_GROUPS])
GROUP_WEIGHTS = np.array([2.0, 1, 1, 1, 1, 1])  # lag 1 alone fixes the mean run
RUN_WEIGHT = 0.3
SUM_WEIGHT = 3.0
DIFFERENCE_STEP = 0.15  # the step of the finite differences, in units of SPREAD
# The penalty toward TYPICAL. It is divided by the root of the record's length.
RIDGE = 3.5


def simulate(
    parameters: dict[str, float],
    n: int,
    rng: np.random.Generator,
) -> FloatArray:
    size = n + 2 * MARGIN
    exponential = np.maximum(rng.standard_exponential(size), 1e-30)
    gumbel = -np.log(exponential.astype(np.float32))
    return Driven(gumbel, rng.standard_normal(size)).series(parameters)


def extremal_index(parameters: dict[str, float]) -> float:
    """With heavy-tailed noise, the largest share of the sum of weights^(1/xi)."""
    xi = parameters["xi"]
    if xi <= 0:
        return 1.0
    after = -1 / math.expm1(-1 / (parameters["decay"] * xi))
    before = -1 / math.expm1(-1 / (parameters["build"] * xi))
    return 1 / (after + before - 1)


class Driven:
    """The model's series for one fixed noise.

    A search moves one parameter at a time, so the storms and the gusts are cached.
    """

    def __init__(self, gumbel: np.ndarray, normal: FloatArray) -> None:
        single = gumbel.astype(np.float32, copy=False)  # far quicker, and ample
        self.storms = lru_cache(2)(partial(_storms, single))
        self.gusts = lru_cache(2)(partial(_gusts, normal))

    def series(self, parameters: dict[str, float]) -> FloatArray:
        xi, decay, build, gust, memory = (parameters[name] for name in NAMES)
        storms = self.storms(xi, decay, build)
        bend = parameters.get("bend")
        if bend:  # it compresses the storms' high values, so the gusts matter more
            shortfall = (storms.mean() - storms).astype(np.float32)
            storms = np.expm1(np.float32(bend) * shortfall) / -bend
        total = gust * self.gusts(memory)
        total += storms
        return total[MARGIN:-MARGIN]


def _gusts(normal: FloatArray, memory: float) -> FloatArray:
    return _fading(memory, math.sqrt(1 - memory**2) * normal)


def _fading(ratio: float, noise: FloatArray) -> FloatArray:
    """x[t] = ratio x[t-1] + noise[t], as a banded system. lfilter is slow to load."""
    band = np.full((2, len(noise)), -ratio, order="F")
    return dtbsv(1, band, noise, lower=1, diag=1)


def _storms(gumbel: np.ndarray, xi: float, decay: float, build: float) -> FloatArray:
    noise = _noise(gumbel, float(xi))
    down = _ratio(decay)
    up = _ratio(build)
    # Filtering forward and then backward gives the weights down^j after a shock, and
    # up^j before it. `unit` makes their squares sum to 1.
    unit = (1 - down * up) / math.sqrt(1 / (1 - down**2) + 1 / (1 - up**2) - 1)
    forward = _fading(down, noise)
    return _fading(up, unit * forward[::-1])[::-1]


def _noise(gumbel: np.ndarray, xi: float) -> np.ndarray:
    """(E^-xi - 1) / xi, by its Taylor series near xi = 0."""
    if abs(xi) > 1e-3:
        return (np.exp(xi * gumbel) - 1) / xi
    return gumbel + xi / 2 * gumbel**2


def _ratio(time: float) -> float:
    """The ratio of consecutive weights that fade over this time."""
    if time > 0:
        return math.exp(-1 / time)
    return 0.0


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


def remembered(function: Misfit) -> Misfit:
    """Cache `function` by its point, since the slopes need its value there again."""
    cached = cache(lambda point: function(np.array(point)))
    return lambda point: cached(tuple(point)).copy()


def estimate_at(point: FloatArray, method: str = METHOD) -> Estimate:
    point = point.copy()
    # The statistics are the same in reversed time, so the longer time is the decay.
    point[[2, 1]] = np.sort(point[1:3])
    near = np.minimum(point - LOW, HIGH - point) < 0.02 * SPREAD
    on_bound = tuple(np.compress(near, NAMES).tolist())
    return Estimate("free_tail", parameters_at(point), method, on_bound)


def parameters_at(point: FloatArray) -> dict[str, float]:
    values = np.where(LOGGED, np.exp(point), point)
    return dict(zip(NAMES, values.tolist(), strict=True))


def even_noise(n: int) -> tuple[FloatArray, FloatArray]:
    """Gumbel and normal noise as shuffled quantiles, whose tails have no error."""
    size = n + 2 * MARGIN
    levels = (np.arange(size) + 0.5) / size
    rng = np.random.default_rng(0)
    gumbel = rng.permutation(-np.log(-np.log(levels)))
    normal = rng.permutation(ndtri(levels))
    return gumbel, normal


def wide_slopes(misfit: Misfit, point: FloatArray, width: float) -> FloatArray:
    """The Jacobian of `misfit`, by inward steps wide enough to change its counts."""
    steps = width * SPREAD * np.where(point <= TYPICAL, 1, -1)
    here = misfit(point)
    # The gusts' parameters go first, while the storms of `point` are still cached.
    changes = [misfit(point + step) - here for step in np.diag(steps)[::-1]]
    return np.column_stack(changes[::-1]) / steps


class _Match:
    """The distance between a record's tail features and a long simulation's."""

    def __init__(self, sample: Sample) -> None:
        own = sample.marginal.values
        standard = (sample.steps - own.mean()) / own.std()
        self.sum_sizes = np.fmax(abs(_sum_quantiles(standard)), 1)
        self.target = self.features(standard)
        self.usable = ~np.isnan(self.target)
        self.ridge = RIDGE / math.sqrt(len(own)) / SPREAD
        # Every trial uses the same noise, which makes the distance smooth, and the fit
        # a function of the data alone.
        length = int(np.clip(4 * len(own), 150_000, 400_000))
        self.driven = Driven(*even_noise(length))
        self.ordered = _stretched((own - own.mean()) / own.std(), length)

    def features(self, steps: FloatArray) -> FloatArray:
        """The weighted statistics: chi, the log RMS run, and quantiles of sums."""
        thresholds = upper_quantiles(steps, LEVELS)
        ratios = exceedance_ratios(steps, LAGS, thresholds)
        chi = GROUP_WEIGHTS[:, None] * (GROUPING @ ratios)
        runs = RUN_WEIGHT * _log_rms_runs(steps, thresholds)
        sums = SUM_WEIGHT * _sum_quantiles(steps) / self.sum_sizes
        by_level = np.vstack([chi, runs]) * LEVEL_WEIGHTS
        return np.append(by_level, sums * LEVEL_WEIGHTS[1:])

    def misfit(self, point: FloatArray) -> FloatArray:
        series = self.driven.series(parameters_at(point))
        errors = self.features(by_rank(series, self.ordered)) - self.target
        return np.append(errors[self.usable], self.ridge * (point - TYPICAL))


def _stretched(ordered: FloatArray, n: int) -> FloatArray:
    """`n` increasing values with the law of `ordered`."""
    places = np.linspace(0, len(ordered) - 1, n)
    values = np.interp(places, np.arange(len(ordered)), ordered)
    # Break the ties, so that each level has its share of exceedances.
    return values + 1e-9 * np.linspace(0, 1, n)


def _log_rms_runs(steps: FloatArray, thresholds: FloatArray) -> FloatArray:
    high = np.flatnonzero(steps > thresholds[0])
    logs = np.full(len(thresholds), np.nan)
    for i, threshold in enumerate(thresholds):
        runs = stretch_lengths(high[steps[high] > threshold])
        if len(runs):
            logs[i] = math.log(runs @ runs / len(runs)) / 2
    return logs


def _sum_quantiles(steps: FloatArray) -> FloatArray:
    sums = [window_sums(steps, width) for width in (3, 24)]
    return np.array([upper_quantiles(one, LEVELS[1:]) for one in sums])
