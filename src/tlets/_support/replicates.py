"""Running seeded replicates, and summarising their results."""

import warnings
import zlib
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, TypeVar

import numpy as np

from tlets._support.arrays import FloatArray

T = TypeVar("T")
# A Mapper takes a function, its inputs and a description of the work, and returns the results in order.
Mapper = Callable[[Callable[[Any], Any], Sequence[Any], str], list[Any]]


def serial_map(work: Callable[[Any], T], items: Sequence[Any], what: str) -> list[T]:
    """The plainest `Mapper`, on one core."""
    return [work(item) for item in items]


def stream(seed: int, purpose: str, number: int = 0) -> np.random.Generator:
    """The random generator of one replicate. It does not depend on which core runs it or on what ran before."""
    return np.random.default_rng([seed, zlib.crc32(purpose.encode()), number])


def replicate(
    draw: Callable[[np.random.Generator], T],
    count: int,
    seed: int,
    purpose: str,
    mapper: Mapper = serial_map,
    activity: str = "Simulating",
) -> list[T]:
    """Call `draw` `count` times, each with its own random stream, and return the results."""

    def one(number: int) -> T:
        return draw(stream(seed, purpose, number))

    return mapper(one, range(count), f"{activity} {purpose}")


@dataclass(frozen=True, eq=False)
class Band:
    """The mean over replicates, and the interval that holds a central share of them (95% by default)."""

    mean: FloatArray
    lower: FloatArray
    upper: FloatArray

    @classmethod
    def of(
        cls, draws: Sequence[FloatArray] | FloatArray, share: float = 0.95
    ) -> "Band":
        with warnings.catch_warnings(
            action="ignore", category=RuntimeWarning
        ):  # all NaN gives NaN
            lower, upper = np.nanquantile(
                draws, [(1 - share) / 2, (1 + share) / 2], axis=0
            )
            return cls(np.nanmean(draws, axis=0), lower, upper)

    def __getitem__(self, index: Any) -> "Band":
        return Band(self.mean[index], self.lower[index], self.upper[index])

    def holds(self, values: FloatArray) -> np.ndarray:
        return (self.lower <= values) & (values <= self.upper)
