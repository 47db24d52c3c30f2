"""The steps to which a record's higher values are rounded."""

from dataclasses import dataclass

import numpy as np

from tlets._support.arrays import FloatArray, IntArray

# A value this much rarer than a nearby one is off the grid, such as 10.0 m/s among whole knots.
OFF_GRID_RATIO = 0.2


@dataclass(frozen=True, eq=False)
class Rounding:
    """A rounding grid: the `usual` recorded values, and steps of about `resolution` between and beyond them.

    Whole knots in tenths of m/s step unevenly, so one step alone would not do. A resolution of 0 is no rounding.
    """

    usual: FloatArray
    resolution: float
    decimals: int

    def edge(self, x: FloatArray | float) -> FloatArray:
        """The level that an unrounded value must exceed to be recorded as above `x`."""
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
        """The usual value below `x`, and the even step that leads from it to the next."""
        i = np.maximum(np.searchsorted(self.usual, x, "right") - 1, 0)
        width = np.append(np.diff(self.usual), self.resolution)[i]
        return self.usual[i], width / np.maximum(np.round(width / self.resolution), 1)


NOT_ROUNDED = Rounding(np.empty(0), 0.0, 0)


def find_rounding(distinct: FloatArray, counts: IntArray, close: float) -> Rounding:
    """Infer the rounding from the `distinct` high values and their `counts`. Values within `close` are neighbours."""
    if counts.sum() < 1.2 * len(counts):
        return NOT_ROUNDED
    starts, ends = np.searchsorted(distinct, [distinct - close, distinct + close])
    is_usual = counts >= OFF_GRID_RATIO * np.array(
        [counts[start:end].max() for start, end in zip(starts, ends, strict=True)]
    )
    usual, steps = distinct[is_usual], np.diff(distinct[is_usual])
    if (
        len(steps) == 0 or counts[is_usual].sum() < counts.sum() / 2
    ):  # a grid holds most of the values
        return NOT_ROUNDED
    # Weighting by width keeps the tiny differences between two eras' rounding from being taken for the step.
    weights = counts[is_usual][1:] * np.minimum(steps, np.quantile(steps, 0.7))
    common = np.quantile(steps, 0.5, weights=weights, method="inverted_cdf")
    decimals = next(
        (
            d
            for d in range(7)
            if np.allclose(usual, np.round(usual, d), rtol=1e-12, atol=0)
        ),
        12,
    )
    return Rounding(usual, float(steps[abs(steps / common - 1) < 0.3].mean()), decimals)
