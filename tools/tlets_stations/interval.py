"""An estimate with its confidence limits."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from tlets._support.display import figures


@dataclass(frozen=True, repr=False)
class Interval:
    """An estimate and its 95% limits, which are NaN if there is too little to go on."""

    estimate: float
    lower: float = math.nan
    upper: float = math.nan

    @classmethod
    def of(cls, three: ArrayLike) -> "Interval":
        return cls(*np.asarray(three, dtype=float).tolist())

    def __float__(self) -> float:
        return self.estimate

    def __repr__(self) -> str:
        if math.isnan(self.lower):
            return figures(self.estimate)
        estimate, lower, upper = map(figures, self.at())
        return f"{estimate} [{lower}, {upper}]"

    def at(self) -> tuple[float, float, float]:
        return self.estimate, self.lower, self.upper

    def times(self, factor: float) -> "Interval":
        return Interval.of(factor * np.array(self.at()))

    def named(self, name: str) -> dict[str, float]:
        """The columns of a table."""
        names = name, f"{name}_lower", f"{name}_upper"
        return dict(zip(names, self.at(), strict=True))


@dataclass(frozen=True, eq=False)
class Intervals:
    """Several estimates, each with its limits."""

    estimate: np.ndarray
    lower: np.ndarray
    upper: np.ndarray

    def __getitem__(self, index: int | tuple[int, int]) -> Interval:
        return Interval.of([self.estimate[index], self.lower[index], self.upper[index]])


def much_the_same(figure: ArrayLike, limits: ArrayLike) -> np.ndarray:
    """Whether `figure` is near an estimate, given with its lower and upper limit.

    Near is a tenth of the interval's width, which is under half a standard error.
    """
    estimate, lower, upper = np.asarray(limits)
    return abs(figure - estimate) <= abs(upper - lower) / 10 + 1e-9
