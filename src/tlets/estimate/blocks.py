"""Cutting a record into nearly independent stretches, to resample or hold them out."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from tlets._support.arrays import BoolArray, FloatArray, IntArray, shorten_gaps, spread
from tlets._support.errors import InputError
from tlets.estimate.anomalies import Record

Mask = BoolArray

# With fewer seasons, a resample has too few distinct outcomes for a 95% interval.
SEASONS_TO_RESAMPLE = 10
MIN_SHARE = 0.25  # the least share of the values that each half must have


@dataclass(frozen=True, eq=False)
class Blocks:
    """Block i holds the record's values from `edges[i]` up to `edges[i + 1]`."""

    record: Record
    edges: IntArray
    name: str

    def __len__(self) -> int:
        return len(self.edges) - 1

    def select(
        self,
        chosen: Sequence[int] | IntArray,
        reach: int,
    ) -> tuple[IntArray, IntArray]:
        """The indices of the chosen blocks' values, and positions that part them."""
        pieces = [np.arange(self.edges[i], self.edges[i + 1]) for i in chosen]
        indices = np.concatenate(pieces)
        strides = np.diff(self.record.positions(reach), prepend=0)
        strides[self.edges[:-1]] = reach + 1
        positions = np.cumsum(strides[indices]) - reach - 1
        return indices, positions

    def alternate(self) -> Mask:
        """Which values lie in the first block, the third, and so on."""
        is_first = np.arange(len(self)) % 2 == 0
        return np.repeat(is_first, np.diff(self.edges))


@dataclass(frozen=True, eq=False)
class Split:
    """Each of `folds` has a mask of the values to fit, and one of those to score.

    A record that is too short has no folds.
    """

    name: str
    folds: list[tuple[Mask, Mask]]

    def checked(self) -> list[tuple[Mask, Mask]]:
        if not self.folds:
            raise InputError("the record is too short to split; use more data")
        return self.folds


def seasons(record: Record) -> Blocks:
    if record.season:
        return Blocks(record, _edges(record.seasons), "seasons")
    return Blocks(record, _edges(record.seasons), "years")


def stretches(record: Record) -> Blocks:
    """About 30 blocks, each far longer than a spell."""
    length = int(np.clip(len(record.values) / 30, 96, 720)) // 24 * 24
    edges = _edges(record.offsets // length)
    return Blocks(record, edges, f"blocks of {record.span(length)}")


def blocks_to_resample(record: Record) -> Blocks:
    blocks = seasons(record)
    if len(blocks) < SEASONS_TO_RESAMPLE:
        return stretches(record)
    return blocks


def halves(record: Record) -> Split:
    """Alternate seasons, or blocks if a half is too small. Each is fitted in turn."""
    blocks = seasons(record)
    first = blocks.alternate()
    if min(first.sum(), np.sum(~first)) < MIN_SHARE * len(first):
        blocks = stretches(record)
        first = blocks.alternate()
    name = f"alternate {blocks.name}"
    if len(blocks) < 2:
        return Split(name, [])
    return Split(name, [(first, ~first), (~first, first)])


def steps_in(
    record: Record,
    kept: Mask,
    reach: int,
    values: FloatArray | None = None,
) -> FloatArray:
    """The kept anomalies, or the kept `values`, with NaN for a gap."""
    if values is None:
        values = record.anomalies
    positions = record.positions(reach)[kept]
    return spread(values[kept], shorten_gaps(positions, reach))


def _edges(labels: IntArray) -> IntArray:
    changes = 1 + np.flatnonzero(np.diff(labels))
    return np.concatenate([[0], changes, [len(labels)]])
