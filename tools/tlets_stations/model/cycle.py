"""How the law of the values moves with the hour and the date.

A value's *marginal score* y is the normal quantile of its rank among all the values.
Its *conditional score* z is the same among the values of its hour and date, so z has no
cycle. At a few levels of y, a probit regression gives the z that it takes to pass that
level. Between and beyond those levels, y is linear in z.
"""

from dataclasses import dataclass
from functools import cache

import numpy as np
from scipy.special import ndtr, ndtri

from tlets._support.arrays import FloatArray, IntArray
from tlets_stations.record.layout import CELLS

SHARES = (0.9, 0.6, 0.25, 0.04)  # above the fitted levels; rarer ones lack the data
LEAST_GAP = 0.4  # in y; ties can bring two levels nearer, and then one is dropped
LEAST_SLOPE = 0.3  # of z against y, which keeps the levels from crossing
ANNUAL, DAILY = np.arange(1, 7), np.arange(1, 4)  # harmonics
STORM_HOURS = 30  # a storm counts as one independent value of the annual cycle
NEIGHBOUR_PENALTY = 10.0  # how much harder a level is shrunk toward its neighbour


@dataclass(frozen=True, eq=False)
class Cycle:
    """Increasing marginal scores as `levels`, and probit `coefficients` for each."""

    levels: FloatArray
    coefficients: FloatArray

    def needed(self, cells: IntArray) -> FloatArray:
        """The conditional score that passes each level (rows) in each of `cells`."""
        table = -self.coefficients @ _terms().T
        for k, gap in enumerate(np.diff(self.levels)):
            table[k + 1] = np.maximum(table[k + 1], table[k] + LEAST_SLOPE * gap)
        return table.take(cells, axis=1)

    def marginal(self, z: FloatArray, needed: FloatArray) -> FloatArray:
        """From conditional scores, whose last axis runs over the cells of `needed`."""
        return _broken_line(z, needed, self.levels[:, None])

    def conditional(self, y: FloatArray | float, needed: FloatArray) -> FloatArray:
        """The inverse of `marginal`."""
        return _broken_line(np.asarray(y), self.levels[:, None], needed)


def _broken_line(x: FloatArray, corners: FloatArray, heights: FloatArray) -> FloatArray:
    if len(corners) == 1:
        return x - corners[0] + heights[0]
    slopes = np.diff(heights, axis=0) / np.diff(corners, axis=0)
    line = slopes[0] * (x - corners[0])
    line += heights[0]
    for k in range(1, len(slopes)):
        line += (slopes[k] - slopes[k - 1]) * np.maximum(x - corners[k], 0)
    return line


def fit_cycle(values: FloatArray, cells: IntArray, step_hours: int) -> Cycle:
    thresholds = _thresholds(values)
    shares = np.array([np.mean(values > threshold) for threshold in thresholds])
    levels = -ndtri(shares)
    used, counts = np.unique(cells, return_counts=True)
    terms = _terms()[used]
    annual = np.repeat(ANNUAL**3, 2) * max(STORM_HOURS / step_hours, 4)
    ridge = np.concatenate([[1e-6], annual, np.ones(6), np.full(8, 20.0)])

    def fit(k: int, toward: FloatArray, penalty: FloatArray) -> FloatArray:
        passed = np.bincount(cells[values > thresholds[k]], minlength=CELLS)[used]
        prior = np.append(-levels[k], toward[1:])
        return _probit(terms, passed, counts, prior, penalty)

    # The middle level is the best determined, so the others are fitted outward from it.
    middle = int(np.argmin(abs(shares - 0.4)))
    rows = np.zeros((len(levels), len(ridge)))
    rows[middle] = fit(middle, rows[middle], ridge)
    for k in range(middle + 1, len(levels)):
        rows[k] = fit(k, rows[k - 1], NEIGHBOUR_PENALTY * ridge)
    for k in reversed(range(middle)):
        rows[k] = fit(k, rows[k + 1], NEIGHBOUR_PENALTY * ridge)
    return Cycle(levels, rows)


def _thresholds(values: FloatArray) -> list[float]:
    wet = np.mean(values > values.min())  # no more can pass any level, as with rain
    shares = np.array([*SHARES[:-1], min(SHARES[-1], wet / 5)])
    kept = []
    last = -np.inf
    for threshold in np.quantile(values, 1 - shares, method="lower"):
        level = -ndtri(np.mean(values > threshold))
        if last + LEAST_GAP <= level < np.inf:
            kept.append(threshold)
            last = level
    return kept or [values.min()]


def _probit(
    terms: FloatArray,
    passed: IntArray,
    counts: IntArray,
    prior: FloatArray,
    penalty: FloatArray,
) -> FloatArray:
    """Fisher scoring, with a ridge toward `prior`. statsmodels shrinks only to 0."""
    coefficients = prior.copy()
    for _ in range(50):
        eta = np.clip(terms @ coefficients, -5, 5)
        chance = ndtr(eta)
        density = np.exp(-(eta**2) / 2) / np.sqrt(2 * np.pi)
        weight = density / (chance * (1 - chance))
        slope = terms.T @ (weight * (passed - counts * chance))
        slope -= penalty * (coefficients - prior)
        information = (terms.T * (counts * weight * density)) @ terms
        step = np.linalg.solve(information + np.diag(penalty), slope)
        coefficients += step / max(1, abs(terms @ step).max() / 2)  # lest it overshoot
        if abs(step).max() < 1e-4:
            break
    return coefficients


@cache
def _terms() -> FloatArray:
    """A row for each cell: 1, the harmonics, and the products of the first few."""
    day, hour = np.divmod(np.arange(CELLS), 24)
    waves = np.cos, np.sin
    annual = [wave(2 * np.pi * k * day / 366) for k in ANNUAL for wave in waves]
    daily = [wave(2 * np.pi * k * hour / 24) for k in DAILY for wave in waves]
    products = [a * d for a in annual[:2] for d in daily[:4]]
    return np.column_stack([np.ones(CELLS), *annual, *daily, *products])
