"""Estimates with their confidence limits, and how they are written."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from tlets._support.display import figures

FEW = 4  # the most estimates that an interval's repr shows


def with_range(value: float, lower: float, upper: float) -> str:
    if not math.isfinite(lower + upper):
        return figures(value)
    return f"{figures(value)} [{figures(lower)}, {figures(upper)}]"


class _Single(np.float64):
    """A float that is saved as a list of one, so that every interval in a saved analysis has the same shape."""

    __repr__ = float.__repr__

    def tolist(self) -> Any:
        return [float(self)]

    def __reduce__(self) -> Any:
        return _Single, (float(self),)


@dataclass(frozen=True, eq=False)
class Interval:
    """An estimate and its 95% confidence limits: three floats, or three arrays for several estimates.

    The limits are NaN where there is too little to go on.
    """

    estimate: Any
    lower: Any
    upper: Any

    def __post_init__(self) -> None:
        for name, given in vars(self).items():
            values = np.asarray(given, dtype=float)
            object.__setattr__(self, name, values if values.ndim else _Single(values))

    def __repr__(self) -> str:
        size = np.size(self.estimate)
        texts = [_distinct(*self.at(i)) for i in range(min(size, FEW))]
        if size > FEW:
            texts[3:] = [f"... {size:,} in all"]
        return texts[0] if size == 1 else f"({'; '.join(texts)})"

    def __float__(self) -> float:
        if (size := np.size(self.estimate)) != 1:
            raise TypeError(
                f"this interval holds {size} estimates, not one; take one from its `estimate`"
            )
        return self.at()[0]

    def times(self, factor: Any) -> "Interval":
        return Interval(
            factor * self.estimate, factor * self.lower, factor * self.upper
        )

    def at(self, i: int = 0) -> tuple[float, float, float]:
        """One of the estimates, with its lower and its upper limit."""
        estimate, lower, upper = (
            float(np.ravel(x)[i]) for x in (self.estimate, self.lower, self.upper)
        )
        return estimate, lower, upper

    def named(self, name: str) -> dict[str, Any]:
        """The columns of a DataFrame: name, name_lower and name_upper."""
        return {
            name: self.estimate,
            f"{name}_lower": self.lower,
            f"{name}_upper": self.upper,
        }

    def columns(self, i: int = 0, name: str = "") -> dict[str, float]:
        """Estimate `i` and its limits for a CSV row, keyed estimate, lower and upper, or as in `named` if named."""
        return dict(
            zip(self.named(name) if name else vars(self), self.at(i), strict=True)
        )


def _distinct(*numbers: float) -> str:
    """Two significant figures, or four if two would make different numbers look the same."""
    if np.isfinite(numbers).all() and len(set(map(figures, numbers))) < len(
        set(numbers)
    ):
        return "{:.4g} [{:.4g}, {:.4g}]".format(*numbers)
    return with_range(*numbers)
