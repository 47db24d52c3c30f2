"""The warnings about a record that was read rightly, but could mislead."""

from typing import SupportsInt

import numpy as np

from tlets.estimate.anomalies import Record
from tlets.estimate.origin import Origin

COARSE = 1 / 3  # a rounding step above this share of the SD; whole knots are near 1/4
FEW = 1200  # the values that the default tail fit needs
WEEKDAYS = "Thursday Friday Saturday Sunday Monday Tuesday Wednesday"  # from 1970


def check_quality(record: Record) -> None:
    _check_rounding(record)
    if record.start and record.gaps == "keep" and record.step_hours <= 24:
        _check_weekdays(record)


def check_few(
    origin: Origin, kept: SupportsInt, total: SupportsInt, what: str, few: int = FEW
) -> None:
    if int(kept) < min(few, 0.05 * int(total)):
        origin.warn(f"Only {kept:,} of {total:,} {what}. Check that this is meant.")


def _check_rounding(record: Record) -> None:
    values = record.values
    if record.origin.floored and np.ptp(values):
        values = values[values > values.min()]
    upper = values[values >= np.median(values)]
    distinct, counts = np.unique(upper, return_counts=True)
    if len(distinct) < 2:
        return
    # Weighting by count keeps the sparse highest values from passing for coarse steps.
    resolution = np.median(np.repeat(np.diff(distinct), counts[1:]))
    if resolution > COARSE * values.std():
        record.origin.warn(
            "The values are heavily rounded, in steps of about "
            f"{record.origin.amount(resolution)}. Ties distort the tail fit and the "
            "lengths of spells; use finer data if you have them."
        )


def _check_weekdays(record: Record) -> None:
    days = record.stamps.astype("datetime64[D]").astype(np.int64)
    counts = np.bincount(days % 7, minlength=7)
    absent = np.array(WEEKDAYS.split())[counts < 0.1 * counts.max()]
    if len(absent) and np.count_nonzero(np.diff(days)) >= 20:
        record.origin.warn(
            "The record has values on some weekdays only, and hardly any on "
            f"{' or '.join(absent)}. Each such gap ends a spell; --gaps concatenate "
            "joins the days that there are."
        )
