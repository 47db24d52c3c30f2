"""The linear recursion behind every simulation."""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np
from scipy.linalg import toeplitz
from scipy.linalg.blas import dger

from tlets.maths.arrays import FloatArray

BLOCK = 16


def arma_filter(
    ma: Sequence[float] | FloatArray, ar: Sequence[float] | FloatArray, x: FloatArray
) -> FloatArray:
    """SciPy's `lfilter(ma, ar, x)`, for a stable `ar` that starts with 1.

    Up to order (1, 1) it is done here by matrix products over blocks of steps, which is faster, and saves
    the second that importing SciPy's takes.
    """
    if len(ar) > 2 or len(ma) > 2:
        from scipy.signal import lfilter

        return lfilter(ma, ar, x)
    phi, first, second = -ar[1] if len(ar) > 1 else 0.0, ma[0], ma[1] if len(ma) > 1 else 0.0
    within, onward, decay = _weights(phi, first, second)
    x, count = np.ascontiguousarray(x, dtype=float), len(x) // BLOCK
    blocks, rest = x[: count * BLOCK].reshape(count, BLOCK), x[count * BLOCK :]
    y = np.empty((count + 1, BLOCK))
    np.matmul(blocks, within, out=y[:-1])
    y[-1] = rest @ within[: len(rest)]
    if count:
        # What the past adds to a block's first step is an AR(1) from block to block, and it decays within each.
        past = arma_filter([1.0], [1.0, -(phi**BLOCK)], blocks @ onward)
        dger(1.0, decay, past, a=y[1:].T, overwrite_a=True)  # y[1:] += np.outer(past, decay), in one pass
    return y.ravel()[: len(x)]


@lru_cache(maxsize=64)
def _weights(phi: float, first: float, second: float) -> tuple[FloatArray, FloatArray, FloatArray]:
    """Of a block's values on its own steps and on the next block's first step; and the powers of phi."""
    decay = np.asarray(phi ** np.arange(BLOCK), dtype=float)
    decay[abs(decay) < 1e-100] = 0  # numbers near underflow are slow
    psi = np.append(first, (phi * first + second) * decay)
    return np.triu(toeplitz(psi[:BLOCK])), psi[:0:-1].copy(), decay
