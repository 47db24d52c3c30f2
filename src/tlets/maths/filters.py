"""The linear recursion behind every simulation."""

from collections.abc import Sequence

import numpy as np

from tlets.maths.arrays import FloatArray

BLOCK = 16
LAGS = np.arange(BLOCK) - np.arange(BLOCK)[:, None]


def arma_filter(
    ma: Sequence[float] | FloatArray, ar: Sequence[float] | FloatArray, x: FloatArray
) -> FloatArray:
    """SciPy's `lfilter(ma, ar, x)`, for a stable `ar` that starts with 1.

    Up to order (1, 1) it is done here in less than half the time, and without the second that importing it takes.
    """
    if len(ar) > 2 or len(ma) > 2:
        from scipy.signal import lfilter

        return lfilter(ma, ar, x)
    phi, first, second = -ar[1] if len(ar) > 1 else 0.0, ma[0], ma[1] if len(ma) > 1 else 0.0
    # Within a block of steps, the filter is a product with the matrix of its weights.
    psi = np.append(first, (phi * first + second) * phi ** np.arange(BLOCK))
    count = len(x) // BLOCK + 1
    blocks = np.zeros((count, BLOCK + 1))
    blocks[:-1, :BLOCK] = x[: (count - 1) * BLOCK].reshape(-1, BLOCK)
    blocks[-1, : len(x) % BLOCK] = x[(count - 1) * BLOCK :]
    # The last column is what the past adds to a block's first step. From block to block, that is an AR(1) too.
    if count > 1:
        blocks[1:, BLOCK] = arma_filter([1.0], [1.0, -(phi**BLOCK)], blocks[:-1, :BLOCK] @ psi[:0:-1].copy())
    weights = np.vstack([np.triu(psi[abs(LAGS)]), phi ** np.arange(BLOCK)])
    weights[abs(weights) < 1e-100] = 0  # numbers near underflow are slow
    return (blocks @ weights).ravel()[: len(x)]
