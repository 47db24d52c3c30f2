"""The splits of a record into the part that is fitted and the part that is scored."""

import numpy as np

from tlets.estimate import blocks
from tlets.estimate.anomalies import Record
from tlets.estimate.blocks import MIN_SHARE, Split
from tlets_stations.record.layout import full_seasons, record_layout


def halves(record: Record, coverage: float = 0) -> Split:
    """Split the record into alternate seasons, with each half fitted in turn.

    Only seasons with this `coverage` are used. If that leaves a half too small, all seasons are, and then blocks.
    """
    seasons, labels = full_seasons(record, coverage), record_layout(record).seasons
    first, second = (np.isin(labels, seasons[parity::2]) for parity in (0, 1))
    if (
        record.start
        and min(first.sum(), second.sum()) >= MIN_SHARE * np.sum(first | second) > 0
    ):
        return Split(
            "alternate seasons" if record.season else "alternate years",
            [(first, second), (second, first)],
        )
    return blocks.halves(record)


def few_seasons(record: Record, count: int) -> Split:
    """A split that fits `count` evenly spread full seasons and scores the rest. It needs twice `count` of them."""
    seasons, labels = full_seasons(record), record_layout(record).seasons
    if len(seasons) < 2 * count:
        return Split(f"{count} seasons", [])
    seen = np.isin(
        labels, seasons[np.ceil(np.linspace(1, len(seasons) - 2, count)).astype(int)]
    )
    return Split(f"{count} seasons", [(seen, np.isin(labels, seasons) & ~seen)])
