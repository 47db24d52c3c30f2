"""The warnings about a record that was read rightly, but could mislead."""

from typing import SupportsInt

import numpy as np

from tlets._support.arrays import FloatArray
from tlets._support.ranks import upper_quantiles
from tlets.estimate.anomalies import Record
from tlets.estimate.origin import Origin

COARSE = (
    1 / 3
)  # a rounding step above this share of the SD is coarse; whole knots are usually about 1/4
FEW, FEW_SHARE = 1200, 0.05  # the default tail fit needs about FEW values
DAYS = (
    "Thursday",
    "Friday",
    "Saturday",
    "Sunday",
    "Monday",
    "Tuesday",
    "Wednesday",
)  # from 1 January 1970


def check_quality(record: Record) -> None:
    measured = record.values[
        (record.values > record.values.min()) | (not record.origin.floored)
    ]
    if len(measured):
        _check_rounding(record, measured)
    if record.start:
        _check_weekdays(record)


def check_few(
    origin: Origin, kept: SupportsInt, total: SupportsInt, what: str, few: int = FEW
) -> None:
    if int(kept) < min(few, FEW_SHARE * int(total)):
        origin.warn(
            f"Only {int(kept):,} of {int(total):,} {what}. Check that this is meant."
        )


def _check_rounding(record: Record, values: FloatArray) -> None:
    distinct, counts = np.unique(
        values[values >= upper_quantiles(values, [0.5])[0]], return_counts=True
    )
    if len(distinct) < 2:
        return
    # Weighting by count keeps the sparse highest values from passing for coarse steps.
    resolution = np.median(np.repeat(np.diff(distinct), counts[1:]))
    if resolution > COARSE * values.std():
        record.origin.warn(
            f"The values are heavily rounded, in steps of about {record.origin.amount(resolution)}. Ties distort "
            "the tail fit and the lengths of spells; use finer data if you have them."
        )


def _check_weekdays(record: Record) -> None:
    days = record.stamps.astype("datetime64[D]").astype(np.int64)
    counts = np.bincount(days % 7, minlength=7)
    absent = [DAYS[day] for day in np.flatnonzero(counts < 0.1 * counts.max())]
    if (
        absent
        and record.gaps == "keep"
        and record.step_hours <= 24
        and np.count_nonzero(np.diff(days)) >= 20
    ):
        record.origin.warn(
            f"The record has values on some weekdays only, and hardly any on {' or '.join(absent)}. Each such gap ends "
            "a spell; --gaps concatenate joins the days that there are."
        )
