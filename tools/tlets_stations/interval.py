"""Estimates with their confidence limits, and how they are written."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from tlets._support.arrays import FloatArray
from tlets._support.display import FEW, number
from tlets._support.replicates import Band


def figures(value: float) -> str:
    """About two significant figures, and never an exponent."""
    if not math.isfinite(value) or value == 0:
        return number(value, 0)
    return f"{value:,.{max(0, 1 - math.floor(math.log10(abs(float(f'{value:.2g}')))))}f}"


def with_range(value: float, lower: float, upper: float) -> str:
    if not math.isfinite(lower + upper):
        return figures(value)
    return f"{figures(value)} [{figures(lower)}, {figures(upper)}]"


@dataclass(frozen=True, eq=False)
class Interval:
    """Estimates with their 95% confidence limits, which are NaN where there is too little to go on."""

    estimate: FloatArray
    lower: FloatArray
    upper: FloatArray

    @classmethod
    def of(cls, estimate: ArrayLike, draws: Sequence[Any] | FloatArray) -> "Interval":
        values = np.atleast_1d(np.asarray(estimate, dtype=float))
        if len(draws) < 2:
            return cls(values, values * np.nan, values * np.nan)
        band = Band.of(np.reshape(draws, (len(draws), len(values))))
        return cls(values, band.lower, band.upper)

    def __repr__(self) -> str:
        return _ranges(self.estimate, self.lower, self.upper)

    def __float__(self) -> float:
        if (size := np.size(self.estimate)) != 1:
            raise TypeError(f"this interval holds {size} estimates, not one; take one from its `estimate`")
        return float(np.ravel(self.estimate)[0])

    def at(self, i: int = 0) -> tuple[float, float, float]:
        return float(self.estimate[i]), float(self.lower[i]), float(self.upper[i])

    def columns(self, i: int = 0, name: str = "") -> dict[str, float]:
        """`at` for a row of a CSV: estimate, lower and upper, or name, name_lower and name_upper."""
        keys = (name, f"{name}_lower", f"{name}_upper") if name else ("estimate", "lower", "upper")
        return dict(zip(keys, self.at(i), strict=True))


def _range(*numbers: float) -> str:
    """Two significant figures, or four if two would make different numbers look the same."""
    if np.isfinite(numbers).all() and len(set(map(figures, numbers))) < len(set(numbers)):
        return "{:.4g} [{:.4g}, {:.4g}]".format(*numbers)
    return with_range(*numbers)


def _ranges(centre: FloatArray, lower: FloatArray, upper: FloatArray) -> str:
    """Such as 1.8 [1.1, 3.4], or a list of the first few of those."""
    texts = list(map(_range, *(np.ravel(x)[:FEW].tolist() for x in (centre, lower, upper))))
    if (size := np.size(centre)) > FEW:
        texts[3:] = [f"... {size:,} in all"]
    return texts[0] if size == 1 else f"({'; '.join(texts)})"
