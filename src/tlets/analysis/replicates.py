"""Running seeded replicates, and summing them up."""

import warnings
import zlib
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from tlets.core.table import FEW, figures, with_range
from tlets.core.workers import share_out
from tlets.maths.arrays import FloatArray

T = TypeVar("T")


def stream(seed: int, purpose: str, number: int = 0) -> np.random.Generator:
    """The random numbers of one replicate, whichever core runs it and whatever ran before."""
    return np.random.default_rng([seed, zlib.crc32(purpose.encode()), number])


def replicate(
    draw: Callable[[np.random.Generator], T],
    count: int,
    seed: int,
    purpose: str,
    threads: int = 1,
    activity: str = "Simulating",
) -> list[T]:
    """`count` results of `draw`."""

    def one(number: int) -> T:
        return draw(stream(seed, purpose, number))

    return share_out(one, range(count), threads, f"{activity} {purpose}")


@dataclass(frozen=True, eq=False)
class Band:
    """The mean over replicates, and the range of their central share."""

    mean: FloatArray
    lower: FloatArray
    upper: FloatArray

    @classmethod
    def of(cls, draws: Sequence[FloatArray] | FloatArray, share: float = 0.95) -> "Band":
        with warnings.catch_warnings(action="ignore", category=RuntimeWarning):  # all NaN gives NaN
            lower, upper = np.nanquantile(draws, [(1 - share) / 2, (1 + share) / 2], axis=0)
            return cls(np.nanmean(draws, axis=0), lower, upper)

    def __getitem__(self, index: Any) -> "Band":
        return Band(self.mean[index], self.lower[index], self.upper[index])

    def __repr__(self) -> str:
        return _ranges(self.mean, self.lower, self.upper)

    def holds(self, values: FloatArray) -> np.ndarray:
        return (self.lower <= values) & (values <= self.upper)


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
