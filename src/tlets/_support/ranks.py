"""Quantiles and ranks of long series, on which simulation spends most of its time."""

from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtri

from tlets._support.arrays import FloatArray, IntArray


def upper_quantiles(values: FloatArray, levels: ArrayLike) -> FloatArray:
    """`np.nanquantile(values, levels)`, but sorting only the tail that they lie in."""
    n = int(np.count_nonzero(~np.isnan(values)))
    place = np.asarray(levels, dtype=float) * (n - 1)
    if n == 0:
        return place * np.nan
    first = int(place.min())
    tail = np.sort(np.partition(values, first)[first:])[: n - first]  # NaN goes last
    return np.interp(place, np.arange(first, n), tail)


@lru_cache(maxsize=4)
def normal_scores(n: int) -> FloatArray:
    """`n` evenly spread quantiles of the standard normal law."""
    scores = ndtri((np.arange(n) + 0.5) / n)
    scores.flags.writeable = False  # its callers share it
    return scores


def rank_order(x: FloatArray) -> IntArray:
    """`np.argsort(x, kind="stable")` for values without NaN, but faster."""
    # NumPy sorts numbers much faster than it sorts indices by them, so each number's
    # last bits carry its index.
    index_bits = (1 << len(x).bit_length()) - 1
    keys = (x + 0.0).view(np.int64)  # a copy, in which -0.0 is 0.0
    keys &= ~index_bits
    keys |= np.arange(len(x))
    keys.view(np.float64).sort()
    order = keys & index_bits
    # Neighbours that differ only in those bits are put in order afterwards.
    keys -= order
    undecided = keys[1:] == keys[:-1]
    places = np.flatnonzero(np.append(undecided, False) | np.append(False, undecided))
    members = order[places]
    order[places] = members[np.lexsort((members, x[members]))]
    return order


def by_rank(
    series: FloatArray, ordered: FloatArray, positions: IntArray | None = None
) -> FloatArray:
    """Rearrange the sorted values `ordered` to have the same ranks as `series`.

    With `positions`, only those steps are used, and the others become gaps.
    """
    if positions is None:
        places = rank_order(series)
    else:
        places = positions[rank_order(series[positions])]
    arranged = np.full(len(series), np.nan)
    arranged[places] = ordered
    return arranged
