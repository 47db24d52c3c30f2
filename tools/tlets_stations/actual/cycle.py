"""How the whole law of the values moves with the hour and the date.

A value's *marginal score* y is the normal quantile of its rank among all the values. Its *conditional score* z is
the same among the values of its hour and date, so z has no cycle. At a few levels of y, a probit regression gives
the z that it takes to pass that level. Between and beyond those levels, y is linear in z.
"""

from dataclasses import dataclass
from functools import cache

import numpy as np
from scipy.special import ndtr, ndtri

from tlets._support.arrays import FloatArray, IntArray
from tlets_stations.actual.choices import (
    ADJACENT_LEVEL_PENALTY,
    CYCLE_SHARES,
    STORM_HOURS,
)
from tlets_stations.record.layout import CELLS

MIN_LEVEL_GAP = 0.4  # between two levels' marginal scores; ties can bring them nearer, and then one is dropped
MIN_SLOPE = 0.3  # of z against y, which keeps the levels from crossing
ANNUAL, DAILY = np.arange(1, 7), np.arange(1, 4)  # harmonics


@dataclass(frozen=True, eq=False)
class Cycle:
    """The fitted cycle: increasing marginal scores as `levels`, and a row of probit `coefficients` for each."""

    levels: FloatArray
    coefficients: FloatArray

    def needed(self, cells: IntArray) -> FloatArray:
        """The conditional score that is needed to exceed each level (rows) in each of `cells`."""
        table = -self.coefficients @ _terms().T
        for k in range(1, len(table)):
            table[k] = np.maximum(
                table[k],
                table[k - 1] + MIN_SLOPE * (self.levels[k] - self.levels[k - 1]),
            )
        return table.take(cells, axis=1)

    def marginal(self, z: FloatArray, needed: FloatArray) -> FloatArray:
        """Convert conditional scores to marginal ones. The last axis of `z` runs over the cells of `needed`."""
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
    beyond = np.empty_like(line)
    for k in range(1, len(slopes)):
        np.maximum(np.subtract(x, corners[k], out=beyond), 0, out=beyond)
        line += np.multiply(beyond, slopes[k] - slopes[k - 1], out=beyond)
    return line


def fit_cycle(values: FloatArray, cells: IntArray, step_hours: int) -> Cycle:
    thresholds = _thresholds(values)
    used, counts = np.unique(cells, return_counts=True)
    terms, penalty = _terms()[used], _penalty(step_hours)
    levels, rows = (
        np.empty(len(thresholds)),
        np.empty((len(thresholds), terms.shape[1])),
    )
    middle = int(
        np.argmin([abs(np.mean(values > threshold) - 0.4) for threshold in thresholds])
    )
    # The middle level is the best determined. The others are fitted outward, each shrunk toward its neighbour.
    for k in [*range(middle, len(thresholds)), *range(middle - 1, -1, -1)]:
        above = values > thresholds[k]
        levels[k] = -ndtri(above.mean())
        prior = (
            np.zeros(terms.shape[1])
            if k == middle
            else rows[k - 1 if k > middle else k + 1].copy()
        )
        prior[0] = -levels[k]
        passed = np.bincount(cells[above], minlength=CELLS)[used]
        rows[k] = _probit(
            terms,
            passed,
            counts,
            prior,
            penalty if k == middle else ADJACENT_LEVEL_PENALTY * penalty,
        )
    return Cycle(levels, rows)


def _thresholds(values: FloatArray) -> list[float]:
    wet = np.mean(
        values > values.min()
    )  # only this share can exceed any level; for rain, the wet steps
    shares = [*CYCLE_SHARES[:-1], min(CYCLE_SHARES[-1], wet / 5)]
    kept: list[float] = []
    last = -np.inf
    for threshold in np.quantile(values, 1 - np.array(shares), method="lower"):
        share = np.mean(values > threshold)
        if share > 0 and -ndtri(share) >= last + MIN_LEVEL_GAP:
            kept.append(threshold)
            last = -ndtri(share)
    return kept or [values.min()]


def _probit(
    terms: FloatArray,
    passed: IntArray,
    counts: IntArray,
    prior: FloatArray,
    penalty: FloatArray,
) -> FloatArray:
    """Fit a probit by Fisher scoring, with a ridge toward `prior`. statsmodels shrinks only toward 0, and slowly."""
    coefficients = prior.copy()
    for _ in range(50):
        eta = np.clip(terms @ coefficients, -5, 5)
        chance, density = ndtr(eta), np.exp(-(eta**2) / 2) / np.sqrt(2 * np.pi)
        weight = density / (chance * (1 - chance))
        slope = terms.T @ (weight * (passed - counts * chance)) - penalty * (
            coefficients - prior
        )
        step = np.linalg.solve(
            (terms.T * (counts * weight * density)) @ terms + np.diag(penalty), slope
        )
        coefficients += step / max(
            1, abs(terms @ step).max() / 2
        )  # a long step can overshoot
        if abs(step).max() < 1e-4:
            break
    return coefficients


@cache
def _terms() -> FloatArray:
    """The design matrix, a row per cell: 1, the annual and daily harmonics, and products of the first few."""
    day, hour = np.divmod(np.arange(CELLS), 24)
    annual = [
        wave(2 * np.pi * k * day / 366) for k in ANNUAL for wave in (np.cos, np.sin)
    ]
    daily = [
        wave(2 * np.pi * k * hour / 24) for k in DAILY for wave in (np.cos, np.sin)
    ]
    return np.column_stack(
        [
            np.ones(CELLS),
            *annual,
            *daily,
            *(a * d for a in annual[:2] for d in daily[:4]),
        ]
    )


def _penalty(step_hours: int) -> FloatArray:
    annual = np.repeat(ANNUAL**3, 2) * max(STORM_HOURS / step_hours, 4)
    return np.concatenate([[1e-6], annual, np.repeat(DAILY**2, 2), np.full(8, 20.0)])
