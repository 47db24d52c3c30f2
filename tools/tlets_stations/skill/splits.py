"""The splits of a record into the part that is fitted and the part that is scored."""

from dataclasses import dataclass

import numpy as np

from tlets._support.arrays import FloatArray, shorten_gaps, spread
from tlets._support.errors import InputError
from tlets.estimate.anomalies import Record
from tlets.estimate.blocks import stretches
from tlets_stations.actual.layout import full_seasons, record_layout

MIN_SHARE = 0.25  # the least share of the values that each half must have


@dataclass(frozen=True, eq=False)
class Split:
    """Each of `folds` has a mask of the values to fit and one of those to score. A too short record has no folds."""

    name: str
    folds: list[tuple[np.ndarray, np.ndarray]]

    def checked(self) -> list[tuple[np.ndarray, np.ndarray]]:
        if not self.folds:
            raise InputError("the record is too short to split; use more data")
        return self.folds


def halves(record: Record, coverage: float = 0) -> Split:
    """Split the record into alternate seasons, with each half fitted in turn.

    Only seasons with this `coverage` are used. If that leaves a half too small, all seasons are, and then blocks.
    """
    seasons, labels = full_seasons(record, coverage), record_layout(record).seasons
    first, second = (np.isin(labels, seasons[parity::2]) for parity in (0, 1))
    if record.start and min(first.sum(), second.sum()) >= MIN_SHARE * np.sum(first | second) > 0:
        return Split(
            "alternate seasons" if record.season else "alternate years", [(first, second), (second, first)]
        )
    if coverage:
        return halves(record)
    blocks = stretches(record)
    first = np.repeat(np.arange(len(blocks)) % 2 == 0, np.diff(blocks.edges))
    return Split(f"alternate {blocks.name}", [(first, ~first), (~first, first)] if len(blocks) > 1 else [])


def few_seasons(record: Record, count: int) -> Split:
    """A split that fits `count` evenly spread full seasons and scores the rest. It needs twice `count` of them."""
    seasons, labels = full_seasons(record), record_layout(record).seasons
    if len(seasons) < 2 * count:
        return Split(f"{count} seasons", [])
    seen = np.isin(labels, seasons[np.ceil(np.linspace(1, len(seasons) - 2, count)).astype(int)])
    return Split(f"{count} seasons", [(seen, np.isin(labels, seasons) & ~seen)])


def steps_in(record: Record, kept: np.ndarray, reach: int, values: FloatArray | None = None) -> FloatArray:
    """The kept anomalies, or the kept `values`, with NaN for a gap."""
    positions = record.positions(reach)[kept]
    return spread(
        (record.anomalies if values is None else values)[kept], shorten_gaps(positions - positions[0], reach)
    )
