"""Running seeded replicates, and summarising their results."""

import warnings
import zlib
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Protocol, TypeVar

import numpy as np

from tlets._support.arrays import BoolArray, FloatArray, IntArray

T = TypeVar("T")
Item = TypeVar("Item")


class Mapper(Protocol):
    """Applies `work` to each item, and gives the results in order. `what` names it."""

    def __call__(
        self, work: Callable[[Item], T], items: Sequence[Item], what: str, /
    ) -> list[T]: ...


def serial_map(work: Callable[[Item], T], items: Sequence[Item], what: str) -> list[T]:
    """The plainest `Mapper`, on one core."""
    return [work(item) for item in items]


def stream(seed: int, purpose: str, number: int = 0) -> np.random.Generator:
    """The random generator of one replicate, whichever core runs it and when."""
    return np.random.default_rng([seed, zlib.crc32(purpose.encode()), number])


def replicate(
    draw: Callable[[np.random.Generator], T],
    count: int,
    seed: int,
    purpose: str,
    mapper: Mapper = serial_map,
    activity: str = "Simulating",
) -> list[T]:
    """The results of `count` calls of `draw`, each with its own random stream."""

    def one(number: int) -> T:
        return draw(stream(seed, purpose, number))

    return mapper(one, range(count), f"{activity} {purpose}")


@dataclass(frozen=True, eq=False)
class Band:
    """The mean over replicates, and the interval that holds a central share of them."""

    mean: FloatArray
    lower: FloatArray
    upper: FloatArray

    @classmethod
    def of(
        cls, draws: Sequence[FloatArray] | FloatArray, share: float = 0.95
    ) -> "Band":
        ends = [(1 - share) / 2, (1 + share) / 2]
        # NumPy warns where every draw is NaN, and rightly gives NaN there.
        with warnings.catch_warnings(action="ignore", category=RuntimeWarning):
            lower, upper = np.nanquantile(draws, ends, axis=0)
            return cls(np.nanmean(draws, axis=0), lower, upper)

    def __getitem__(self, index: int | slice | IntArray) -> "Band":
        return Band(self.mean[index], self.lower[index], self.upper[index])

    def holds(self, values: FloatArray | float) -> BoolArray:
        return (self.lower <= values) & (values <= self.upper)
