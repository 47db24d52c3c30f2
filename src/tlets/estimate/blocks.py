"""Cutting a record into stretches that are nearly independent, to resample them."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from tlets._support.arrays import IntArray
from tlets.estimate.anomalies import Record

SEASONS_TO_RESAMPLE = 10  # with fewer, a resample has too few distinct outcomes for a 95% interval


@dataclass(frozen=True, eq=False)
class Blocks:
    """Block i holds the record's values from `edges[i]` up to `edges[i + 1]`."""

    record: Record
    edges: IntArray
    name: str

    def __len__(self) -> int:
        return len(self.edges) - 1

    def select(self, chosen: Sequence[int] | IntArray, reach: int) -> tuple[IntArray, IntArray]:
        """The indices of the values in the `chosen` blocks, and their positions with a gap after each block."""
        indices = np.concatenate([np.arange(self.edges[i], self.edges[i + 1]) for i in chosen])
        strides = np.diff(self.record.positions(reach), prepend=0)
        strides[self.edges[:-1]] = reach + 1
        return indices, np.cumsum(strides[indices]) - reach - 1


def blocks_to_resample(record: Record) -> Blocks:
    seasons = _seasons(record)
    return seasons if len(seasons) >= SEASONS_TO_RESAMPLE else stretches(record)


def _seasons(record: Record) -> Blocks:
    return Blocks(record, _edges(record.seasons), "seasons" if record.season else "years")


def stretches(record: Record) -> Blocks:
    """About 30 blocks, each far longer than a spell."""
    length = int(np.clip(len(record.values) / 30, 96, 720)) // 24 * 24
    return Blocks(record, _edges(record.offsets // length), f"blocks of {record.span(length)}")


def _edges(labels: IntArray) -> IntArray:
    return np.concatenate([[0], 1 + np.flatnonzero(np.diff(labels)), [len(labels)]])
