"""The route to tail index 2 for data that are heavy-tailed already (Section 4.1)."""

import numpy as np
from numpy.typing import ArrayLike

from tlets._support.arrays import SameKind, floats, like, non_negative, present, whole
from tlets._support.errors import InputError


def hill(x: ArrayLike, k: int | None = None) -> float:
    """Hill's estimate of the tail index alpha, from the `k` largest values.

    By default they are the top 2.5%. P(X > x) falls as x^-alpha. The values must not be
    negative, and NaN is left out.
    """
    values = np.sort(non_negative(present(x, "x"), "x"))
    if k is None:
        k = max(len(values) // 40, 1)
    k = whole(k, "k", 1)
    positive = np.count_nonzero(values)
    if k >= positive:
        raise InputError(
            f"k is {k}, but must be less than the {positive} positive values of x"
        )
    spacing = np.mean(np.log(values[-k:]) - np.log(values[-k - 1]))
    if spacing == 0:
        raise InputError(f"the {k + 1} largest values of x are equal; use a larger k")
    return float(1 / spacing)


def power_transform(x: ArrayLike, alpha: float) -> SameKind:
    """x^(alpha / 2), which turns tail index `alpha` into 2.

    No rescaling is needed afterwards, because the estimate of the TPDF does not depend
    on the scale.
    """
    if floats(alpha, "alpha").ndim or alpha <= 0:
        raise InputError(f"alpha must be one positive number, not {alpha!r}")
    values = non_negative(floats(x, "x", gaps=True), "x")
    return like(x, values ** (alpha / 2))
