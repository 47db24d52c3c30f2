"""Return levels: the value that is held for a given time once in so many seasons."""

import math

import numpy as np
from scipy.special import bdtrc

from tlets._support.arrays import FloatArray
from tlets.estimate.anomalies import Record
from tlets.estimate.origin import Origin
from tlets_stations.answer import ReturnLevels
from tlets_stations.asking.answerer import Answerer
from tlets_stations.asking.cautions import about_change, about_season
from tlets_stations.estimate.maxima import sustained_maxima
from tlets_stations.interval import much_the_same
from tlets_stations.record import findings
from tlets_stations.record.layout import FULL, coverage, record_layout, season_name


def return_levels(
    answerer: Answerer, periods: tuple[float, ...], steps: list[int], origin: Origin
) -> ReturnLevels:
    """`origin` gives the unit of the notes."""
    record = answerer.record
    screened = answerer.screened
    limits = answerer.levels(periods, steps)
    whole = answerer.whole.law().level(periods, steps)[0]
    is_at_end = ~np.isclose(whole, limits[0])

    def named(levels: FloatArray, i: int, j: int) -> str:
        amount = origin.amount(record.sign * levels[0, i, j] + 0.0)
        return f"{amount} for {record.span(steps[i])} (return period {periods[j]:g})"

    notes = about_season(record)
    if screened.left_out:
        as_read = ""
        if answerer.as_read:
            raw = answerer.as_read.levels(periods, steps)
            most_moved = int(np.argmax(abs(raw - limits)[0, :, -1]))
            as_read = named(raw, most_moved, -1)
        notes.append(findings.mended(screened, as_read))
    notes += about_change(answerer, origin, is_at_end.any())

    refusal = ""
    if answerer.without_doubtful:
        dropped = answerer.without_doubtful.levels(periods, steps)
        in_doubt = ~much_the_same(limits[0], dropped)
        if in_doubt.any():
            cell = np.argwhere(in_doubt)[0]
            both = named(limits, *cell), named(dropped, *cell)
            refusal = findings.doubt(screened, origin, *both)
            limits[:, in_doubt] = np.nan
    # A level at a sensor's cap could really be any higher one.
    ceiling = min(screened.bars.values(), default=math.inf)
    is_barred = limits + 1e-6 * abs(limits) >= ceiling
    limits[is_barred | is_barred[0]] = np.nan
    if is_barred[0].any():
        refusal = screened.refusal(math.inf)
    if refusal:
        notes.insert(0, f"Some return levels cannot be given, because {refusal}.")

    own = sustained_maxima(record.signed[None], record_layout(record), steps)[:, 0]
    full = [row[np.isfinite(row)] for row in own[:, coverage(record) >= FULL]]
    if not is_at_end.any():
        notes += _against_record(record, steps, periods, limits[0], full)
    observed = np.array([_once_in(row, periods) for row in full])
    beyond = np.isnan(observed) | (limits[0] > own.max(axis=1, keepdims=True))
    level, lower, upper = record.sign * limits + 0.0
    if record.below:
        lower, upper = upper, lower
    return ReturnLevels(
        steps,
        periods,
        level,
        lower,
        upper,
        whole=np.where(is_at_end, record.sign * whole, np.nan),
        observed=record.sign * observed + 0.0,
        maxima=[record.sign * row for row in full],
        beyond=beyond.tolist(),
        highest=float(record.values[record.signed.argmax()]),
        refusal=refusal,
        notes=notes,
    )


def _once_in(maxima: FloatArray, periods: tuple[float, ...]) -> FloatArray:
    """The 1 - 1/T quantile for each period T, or NaN from fewer than T maxima."""
    found = np.full(len(periods), np.nan)
    for j, period in enumerate(periods):
        if period <= len(maxima):
            found[j] = np.quantile(maxima, 1 - 1 / period, method="weibull")
    return found


def _against_record(
    record: Record,
    steps: list[int],
    periods: tuple[float, ...],
    level: FloatArray,
    maxima: list[FloatArray],
) -> list[str]:
    """Notes on a level that the record passes too often, and on the rarest level."""
    bars = level + 0.05 * record.values.std()  # unrounded, so it must be passed clearly
    sizes = np.array([len(row) for row in maxima])
    passed = np.array(
        [np.sum(row[:, None] > bars[i], 0) for i, row in enumerate(maxima)]
    )
    chances = bdtrc(passed - 1, sizes[:, None], 1 / np.array(periods))
    i, j = np.unravel_index(np.argmin(chances), chances.shape)
    notes = []
    if periods[-1] > sizes[0] and steps[0] == 1 and record.signed.max() > bars[0, -1]:
        chance = 1 - (1 - 1 / periods[-1]) ** max(sizes[0], 1)
        notes.append(
            "The record's most extreme value lies beyond the level of period "
            f"{periods[-1]:g}. That happens by chance in {chance:.0%} of records this "
            "long; it may also be a fault, or a rarer kind of storm than the levels "
            "allow for."
        )
    if chances[i, j] < 0.01:
        notes.append(
            "The record disagrees with these levels: that of period "
            f"{periods[j]:g} for {record.span(steps[i])} is passed in {passed[i, j]} "
            f"of {sizes[i]} cases, one for each {season_name(record)}. Treat the "
            "levels as too mild."
        )
    return notes
