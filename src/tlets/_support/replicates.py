"""Running seeded replicates, and summing them up."""

import warnings
import zlib
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, TypeVar

import numpy as np

from tlets._support.arrays import FloatArray

T = TypeVar("T")
# From a function, its arguments and a few words on the work, to the results in order.
Mapper = Callable[[Callable[[Any], Any], Sequence[Any], str], list[Any]]


def serial_map(work: Callable[[Any], T], items: Sequence[Any], what: str) -> list[T]:
    """The plainest `Mapper`, on one core."""
    return [work(item) for item in items]


def stream(seed: int, purpose: str, number: int = 0) -> np.random.Generator:
    """The random numbers of one replicate, whichever core runs it and whatever ran before."""
    return np.random.default_rng([seed, zlib.crc32(purpose.encode()), number])


def replicate(
    draw: Callable[[np.random.Generator], T],
    count: int,
    seed: int,
    purpose: str,
    mapper: Mapper = serial_map,
    activity: str = "Simulating",
) -> list[T]:
    """`count` results of `draw`."""

    def one(number: int) -> T:
        return draw(stream(seed, purpose, number))

    return mapper(one, range(count), f"{activity} {purpose}")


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

    def holds(self, values: FloatArray) -> np.ndarray:
        return (self.lower <= values) & (values <= self.upper)
