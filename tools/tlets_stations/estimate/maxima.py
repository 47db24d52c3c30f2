"""Each season's sustained maximum: the highest level that it holds for a given time."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from tlets._support.arrays import FloatArray
from tlets_stations.record.layout import Layout

Transform = Callable[[FloatArray], FloatArray]


@dataclass(frozen=True, eq=False)
class Maxima:
    """The maxima for `steps`: the record's `own`, worth `n` seasons, and the model's.

    `whole` and `gappy` have a column for each season of the record. They are the maxima
    of the same simulated seasons, without and with that season's gaps.
    """

    steps: int
    own: FloatArray
    n: float
    model: FloatArray
    whole: FloatArray
    gappy: FloatArray

    def without_gaps(self, scale: Transform) -> FloatArray:
        """The own maxima on a `scale`, raised by as much as gaps lower the model's."""
        lost = np.mean(scale(self.whole) - scale(self.gappy), axis=0)
        return scale(self.own) + lost


def sustained_maxima(
    x: np.ndarray, layout: Layout, durations: Sequence[int], lull: int = 0
) -> FloatArray:
    """The maxima by increasing duration, copy of `layout` (a row of `x`) and season.

    A stretch belongs to the season in which it starts. It survives a `lull` but no gap,
    and the maximum is -inf where the gaps leave no stretch that long.
    """
    strides = np.diff(layout.positions, append=layout.span)
    strides[strides > 1] += lull  # so that a gap is longer than any lull
    positions = np.cumsum(strides) - strides
    rows = np.full((len(x), strides.sum()), -np.inf, dtype=x.dtype)
    rows[:, positions] = x
    least = np.pad(rows.ravel(), (lull, durations[-1] + lull), constant_values=-np.inf)
    if lull:
        from scipy.ndimage import grey_closing

        least = grey_closing(least, lull + 1)  # a lull rises to the lower of its sides
    firsts = positions[np.searchsorted(layout.seasons, np.arange(layout.n_seasons))]
    starts = lull + strides.sum() * np.arange(len(x))[:, None] + firsts

    maxima = []
    width = 1  # `least` holds the running minimum of so many values
    for duration in durations:
        while width < duration:
            shift = min(width, duration - width)
            least = np.minimum(least[:-shift], least[shift:])
            width += shift
        maxima.append(np.maximum.reduceat(least, starts.ravel()))
    return np.reshape(maxima, (len(durations), *starts.shape)).astype(float)
