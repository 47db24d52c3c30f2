"""Faults that leave a record readable but its spells doubtful. They are named, and nothing is removed."""

import numpy as np

from tlets.maths.arrays import FloatArray, upper_quantiles
from tlets.maths.spells import stretch_lengths
from tlets.records.record import Record

# Steps of one unchanging value that suggest a stuck sensor. Calm can last; an extreme cannot hold still.
STUCK_HIGH, STUCK, STUCK_LOWEST = 12, 36, 168
COARSE = 1 / 3  # of the standard deviation; whole knots are about a quarter of it at most stations


def check_quality(record: Record) -> None:
    values = record.values
    measured = values > values.min() if record.origin.floored else np.ones(len(values), dtype=bool)
    if measured.any():
        _check_stuck(record, measured)
        _check_rounding(record, values[measured])


def _check_stuck(record: Record, measured: np.ndarray) -> None:
    values = record.values
    repeats = np.flatnonzero((np.diff(values) == 0) & (np.diff(record.offsets) == 1) & measured[1:])
    lengths = stretch_lengths(repeats)
    starts = repeats[np.cumsum(lengths) - lengths]
    level, high = values[starts], upper_quantiles(values[measured], [0.95])[0]
    limits = np.where(level > high, STUCK_HIGH, np.where(level == values.min(), STUCK_LOWEST, STUCK))
    stuck = np.flatnonzero(lengths + 1 >= limits)
    if len(stuck):
        worst = stuck[np.argmax(lengths[stuck] / limits[stuck])]
        start = record.stamps[starts[worst]] if record.start else f"value {starts[worst] + 1}"
        others = f", and there are {len(stuck) - 1} more such stretches" if len(stuck) > 1 else ""
        record.origin.warn(
            f"The sensor may have been stuck: the value stays at {record.origin.amount(level[worst])} for "
            f"{record.span(lengths[worst] + 1)} from {start}{others}. They are kept; blank them if they are wrong."
        )


def _check_rounding(record: Record, values: FloatArray) -> None:
    distinct, counts = np.unique(values[values >= upper_quantiles(values, [0.5])[0]], return_counts=True)
    if len(distinct) < 2:
        return
    # Weighting by count keeps the sparse highest values from passing for coarse steps.
    resolution = np.median(np.repeat(np.diff(distinct), counts[1:]))
    if resolution > COARSE * values.std():
        record.origin.warn(
            f"The values are heavily rounded, in steps of about {record.origin.amount(resolution)}. Ties distort "
            "the tail fit and the lengths of spells; use finer data if you have them."
        )
