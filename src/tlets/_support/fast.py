"""Tuned forms of the four plain operations on which simulation spends its time.

Each names the line of NumPy or SciPy that it stands for, and is tested against it. Nothing here is part of the method.
"""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike
from scipy.linalg import toeplitz

from tlets._support.arrays import (
    FloatArray,
    IntArray,
)

BLOCK = 16


def upper_quantiles(values: FloatArray, levels: ArrayLike) -> FloatArray:
    """Linearly interpolated quantiles, as `np.quantile`, but sorting only the tail that they lie in.

    NaN is left out, and if nothing else is there, the quantiles are NaN.
    """
    n = len(values) - int(np.count_nonzero(np.isnan(values)))
    place = np.asarray(levels, dtype=float) * (n - 1)
    if n == 0:
        return place * np.nan
    below = place.astype(int)
    first = below.min()
    tail = _highest(values, n - first, n)
    low, high = tail[below - first], tail[np.minimum(below - first + 1, len(tail) - 1)]
    return low + (high - low) * (place - below)


def _highest(values: FloatArray, count: int, n: int) -> FloatArray:
    """The `count` highest of the `n` values that are not NaN, in increasing order."""
    if n > 20_000 and count < n / 4:
        # A thin sample tells where to cut. If it tells wrongly, too few values pass, and all are looked at.
        sample = np.sort(values[:: len(values) // 2000 | 1])
        there = np.count_nonzero(sample == sample)
        tail = values[values > sample[max(int(there * (1 - 1.2 * count / n)) - 30, 0)]]
        if len(tail) >= count:
            tail.sort()
            return tail[-count:]
    return np.sort(np.partition(values, n - count)[n - count :])[:count]  # NaN goes last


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
    """The increasing values `ordered`, in the rank order of `series`: `ordered[series.argsort().argsort()]`.

    With `positions`, only those steps are used, and the others become gaps.
    """
    arranged = np.full(len(series), np.nan)
    arranged[rank_order(series, positions)] = ordered
    return arranged


def count_at_most(ordered: FloatArray, x: FloatArray) -> FloatArray:
    """`np.searchsorted(ordered, x, "right")`, with NaN where `x` has it."""
    order, _ = rough_order(x, np.flatnonzero(~np.isnan(x)))
    # Sorted look-ups stay in the cache, which repays the sort, and a repeated value needs only one.
    rising = x[order]
    starts = np.flatnonzero(np.diff(rising, prepend=-np.inf))
    counts = np.full(len(x), np.nan)
    counts[order] = np.repeat(
        np.searchsorted(ordered, rising[starts], "right"), np.diff(starts, append=len(order))
    )
    return counts


def arma_filter(
    ma: Sequence[float] | FloatArray, ar: Sequence[float] | FloatArray, x: FloatArray
) -> FloatArray:
    """SciPy's `lfilter(ma, ar, x)`, for a stable `ar` that starts with 1.

    Up to order (1, 1) it is done here by matrix products over blocks of steps, which is faster, and saves
    the second that importing SciPy's takes. SciPy's BLAS must stay out of it: its threads hold up NumPy's.
    """
    if len(ar) > 2 or len(ma) > 2:
        from scipy.signal import lfilter

        return lfilter(ma, ar, x)
    phi, first, second = -ar[1] if len(ar) > 1 else 0.0, ma[0], ma[1] if len(ma) > 1 else 0.0
    within, onward = _weights(phi, first, second)
    x, count = np.ascontiguousarray(x, dtype=float), len(x) // BLOCK
    blocks, rest = x[: count * BLOCK].reshape(count, BLOCK), x[count * BLOCK :]
    inputs = np.empty((count + 1, BLOCK + 1))  # each block's values, and what the past adds to its first step
    inputs[0, -1] = inputs[-1] = 0
    inputs[:-1, :-1], inputs[-1, : len(rest)] = blocks, rest
    if count:  # the past's part is an AR(1) from block to block, and it decays within each
        inputs[1:, -1] = arma_filter([1.0], [1.0, -(phi**BLOCK)], blocks @ onward)
    return (inputs @ within).ravel()[: len(x)]


@lru_cache(maxsize=64)
def _weights(phi: float, first: float, second: float) -> tuple[FloatArray, FloatArray]:
    """Of a block's values, and of its past, on its own steps; and of its values on the next block's first step."""
    decay = np.asarray(phi ** np.arange(BLOCK), dtype=float)
    decay[abs(decay) < 1e-100] = 0  # numbers near underflow are slow
    psi = np.append(first, (phi * first + second) * decay)
    return np.vstack([np.triu(toeplitz(psi[:BLOCK])), decay]), psi[:0:-1].copy()
