"""Giving a series other values in its own rank order. Simulation spends most of its time here."""

from functools import lru_cache

import numpy as np
from scipy.special import ndtri

from tlets.maths.arrays import FloatArray, IntArray


def rank_order(x: FloatArray, positions: IntArray | None = None) -> IntArray:
    """The indices of `x`, or its increasing `positions`, from the least value up, with ties in their own order.

    NumPy sorts numbers several times faster than it sorts indices by them. So the last bits of each number
    are overwritten with its index, and the few numbers that this leaves undecided are ordered afterwards.
    """
    order, undecided = rough_order(x, positions)
    if undecided.any():
        places = np.flatnonzero(np.append(undecided, False) | np.append(False, undecided))
        members = order[places]
        order[places] = members[np.lexsort((members, x[members]))]
    return order


def rough_order(x: FloatArray, positions: IntArray | None = None) -> tuple[IntArray, np.ndarray]:
    """The order by all but the last bits, and for each place whether it may have to swap with the next."""
    width = len(x).bit_length()
    low = (1 << width) - 1
    values = x.copy() if positions is None else x.take(positions)
    values += 0.0  # -0.0 becomes 0.0
    keys = values.view(np.int64)
    keys &= ~low
    keys |= np.arange(len(x)) if positions is None else positions
    values.sort()
    order = keys & low
    keys >>= width
    return order, keys[1:] == keys[:-1]


def by_rank(series: FloatArray, ordered: FloatArray, positions: IntArray | None = None) -> FloatArray:
    """The increasing values `ordered`, arranged in the rank order of `series`.

    With `positions`, only those steps are used, and the others become gaps.
    """
    arranged = np.full(len(series), np.nan)
    arranged[rank_order(series, positions)] = ordered
    return arranged


@lru_cache(maxsize=4)
def normal_scores(n: int) -> FloatArray:
    """`n` evenly spread quantiles of the standard normal law. Callers share the array, so it is read-only."""
    scores = ndtri((np.arange(n) + 0.5) / n)
    scores.flags.writeable = False
    return scores
