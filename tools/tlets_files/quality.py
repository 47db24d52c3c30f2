"""Faults that leave a record readable but its spells doubtful. They are named, and nothing is removed."""

from typing import SupportsInt

import numpy as np

from tlets._support.arrays import FloatArray
from tlets._support.ranks import upper_quantiles
from tlets.estimate.anomalies import Record
from tlets.estimate.origin import Origin
from tlets.estimate.runs_and_sums import stretch_lengths

# Steps of one unchanging value that suggest a stuck sensor. Calm can last; an extreme cannot hold still.
STUCK_HIGH, STUCK, STUCK_LOWEST = 12, 36, 168
COARSE = 1 / 3  # of the standard deviation; whole knots are about a quarter of it at most stations
FEW, FEW_SHARE = 1200, 0.05  # the tail fit needs that many values
SHIFT, SHIFT_IN_ERRORS = 1.25, 5  # a ratio of mean speeds, and the same in standard errors
NATURAL = 0.06  # the least that a season's mean wind varies by, as a share of it
DAYS = ("Thursday", "Friday", "Saturday", "Sunday", "Monday", "Tuesday", "Wednesday")  # from 1 January 1970


def check_quality(record: Record) -> None:
    values = record.values
    measured = values > values.min() if record.origin.floored else np.ones(len(values), dtype=bool)
    if measured.any():
        _check_stuck(record, measured)
        _check_rounding(record, values[measured])
        _check_cap(record, values[measured])
    if record.start:
        _check_weekdays(record)
        if not record.origin.floored:
            _check_shift(record)


def check_few(origin: Origin, kept: SupportsInt, total: SupportsInt, what: str, few: int = FEW) -> None:
    if int(kept) < min(few, FEW_SHARE * int(total)):
        origin.warn(f"Only {int(kept):,} of {int(total):,} {what}. Check that this is meant.")


def _check_stuck(record: Record, measured: np.ndarray) -> None:
    values = record.values
    repeats = np.flatnonzero((np.diff(values) == 0) & (np.diff(record.offsets) == 1) & measured[1:])
    lengths = stretch_lengths(repeats)
    starts = repeats[np.cumsum(lengths) - lengths]
    level, high = values[starts], upper_quantiles(values[measured], [0.95])[0]
    limits = np.where(level > high, STUCK_HIGH, np.where(level == values.min(), STUCK_LOWEST, STUCK))
    dry = (level == 0) & (values.min() == 0) & (not record.origin.is_wind)  # no rain, snow or flow
    stuck = np.flatnonzero((lengths + 1 >= limits) & ~dry)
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


def _check_cap(record: Record, values: FloatArray) -> None:
    """A tail thins out, so its last value should be rarer than those before it."""
    distinct, counts = np.unique(values, return_counts=True)
    natural = not record.origin.is_wind and distinct[-1] in (1, 100, 360)  # shares and directions
    if len(distinct) < 8 or natural or record.below:
        return
    top, before = counts[-1], counts[-4:-1].mean()
    if top >= 5 and top >= before + 4 * np.sqrt(before):
        record.origin.warn(
            f"The sensor may be capped: the highest value, {record.origin.amount(distinct[-1])}, comes {top:,} times. "
            "Return levels, and answers near that value, will be too low."
        )


def _check_weekdays(record: Record) -> None:
    days = record.stamps.astype("datetime64[D]").astype(np.int64)
    counts = np.bincount(days % 7, minlength=7)
    absent = [DAYS[day] for day in np.flatnonzero(counts < 0.1 * counts.max())]
    if absent and record.gaps == "keep" and record.step_hours <= 24 and np.count_nonzero(np.diff(days)) >= 20:
        record.origin.warn(
            f"The record has values on some weekdays only, and hardly any on {' or '.join(absent)}. Each such gap ends "
            "a spell; --gaps concatenate joins the days that there are."
        )


def _check_shift(record: Record) -> None:
    """Compare each stretch of seasons with all the others, by the means of their anomalies."""
    years, which, sizes = np.unique(record.seasons, return_inverse=True, return_counts=True)
    full = (sizes >= sizes.max() / 4) & (sizes * record.step_hours >= 28 * 24)
    years, means = years[full], (record.values.mean() + np.bincount(which, record.anomalies) / sizes)[full]
    n, is_wind = len(years), record.origin.is_wind
    if n < (2 if is_wind else 6):
        return
    starts, stops = np.triu_indices(n + 1, 1 if is_wind else 3)
    starts, stops = starts[starts > 0], stops[starts > 0]
    totals, inside, sd = np.append(0, np.cumsum(means)), stops - starts, record.values.std()
    a = (totals[stops] - totals[starts]) / inside
    b = (totals[-1] - a * inside) / (n - inside)
    weight = inside * (n - inside) / n
    within = np.maximum(n * means.var() - weight * (a - b) ** 2, 0) / max(n - 2, 1)
    spread = np.maximum(np.sqrt(within), max(NATURAL * (means.mean() if is_wind else sd), 1e-12))
    large = np.maximum(a, b) > SHIFT * np.minimum(a, b) if is_wind else abs(a - b) > sd / 2
    errors = large * abs(a - b) * np.sqrt(weight) / spread
    if errors[best := np.argmax(errors)] > SHIFT_IN_ERRORS:
        start, stop = starts[best], stops[best]
        when = "-".join(map(str, sorted({int(years[start]), int(years[stop - 1])})))
        amount = record.origin.amount
        record.origin.warn(
            f"The level shifts between seasons: the mean is {amount(a[best])} in {when}, and {amount(b[best])} in the "
            "other years. A new sensor, site or unit would do that, and the model "
            "assumes a steady record; --years keeps one part."
        )
