"""The steps to which a record's higher values are rounded."""

from dataclasses import dataclass

import numpy as np

from tlets._support.arrays import FloatArray, IntArray

# A value this much rarer than one nearby is off the grid, as 10.0 m/s is among knots.
OFF_GRID = 0.2


@dataclass(frozen=True, eq=False)
class Rounding:
    """The `usual` recorded values, with steps of about `resolution` around them.

    Whole knots in tenths of m/s step unevenly, so one step alone would not do. A
    resolution of 0 is no rounding.
    """

    usual: FloatArray
    resolution: float
    decimals: int

    def edge(self, x: FloatArray | float) -> FloatArray:
        """The level that an unrounded value must pass to be recorded as above `x`."""
        x = np.asarray(x, dtype=float)
        if not self.resolution:
            return x
        start, step = self._step_at(x)
        return start + (np.floor((x - start) / step + 1e-9) + 0.5) * step

    def rounded(self, x: FloatArray) -> FloatArray:
        if not self.resolution:
            return x
        start, step = self._step_at(x)
        return np.round(start + np.round((x - start) / step) * step, self.decimals)

    def _step_at(self, x: FloatArray) -> tuple[FloatArray, FloatArray]:
        """The usual value below `x`, and the even step that leads to the next."""
        i = np.maximum(np.searchsorted(self.usual, x, "right") - 1, 0)
        width = np.append(np.diff(self.usual), self.resolution)[i]
        return self.usual[i], width / np.maximum(np.round(width / self.resolution), 1)


NOT_ROUNDED = Rounding(np.empty(0), 0.0, 0)


def find_rounding(distinct: FloatArray, counts: IntArray, close: float) -> Rounding:
    """The rounding of the `distinct` values, which are neighbours within `close`."""
    if counts.sum() < 1.2 * len(counts):
        return NOT_ROUNDED
    bounds = np.searchsorted(distinct, [distinct - close, distinct + close])
    commonest = np.array([counts[start:end].max() for start, end in bounds.T])
    is_usual = counts >= OFF_GRID * commonest
    usual = distinct[is_usual]
    if len(usual) < 2 or counts[is_usual].sum() < counts.sum() / 2:
        return NOT_ROUNDED
    # Weighting by width keeps the tiny gaps between two eras' grids from being taken
    # for the step.
    steps = np.diff(usual)
    weights = counts[is_usual][1:] * np.minimum(steps, np.quantile(steps, 0.7))
    common = np.quantile(steps, 0.5, weights=weights, method="inverted_cdf")
    resolution = float(steps[abs(steps / common - 1) < 0.3].mean())
    for decimals in range(7):
        if np.allclose(usual, np.round(usual, decimals), rtol=1e-12, atol=0):
            return Rounding(usual, resolution, decimals)
    return Rounding(usual, resolution, 12)
