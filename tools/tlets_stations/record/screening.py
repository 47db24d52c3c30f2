"""Which values of a record are certainly faults, and which only look odd."""

from copy import deepcopy

import numpy as np

from tlets._support.arrays import FloatArray, IntArray
from tlets.estimate.anomalies import Record, dated_record
from tlets_files.reports import Parts, without_codes
from tlets_files.spikes import REACH, beside, find_spikes, stretches
from tlets_stations.record.layout import part_of
from tlets_stations.record.odd_seasons import in_another_unit, out_of_line

CODE = "code for no value"
DEAD = "dead sensor"
OTHER_UNIT = "season in another unit"
CERTAIN = (CODE, DEAD, OTHER_UNIT)
SPIKE = "spike"
REPEATED = "repeated value"
STUCK = "stuck sensor"
ODD_SEASON = "season out of line"

MIN_VALUES = 200  # a shorter record says too little of what is usual for it
MIN_REPEATS = 5  # fewer equal extremes may be chance
MIN_PLATEAU = 12  # ... and more may, where the series climbs to them
STILL = 0.3  # a stuck sensor flickers by under this share of the mean change in a step
STUCK_FACTOR = 5  # ... for this many times as long as the 20th longest such stretch
DEAD_HOURS = 72  # no wind holds still for so long

Findings = dict[str, IntArray]  # the indices of the values, by the kind of fault


def screen(record: Record) -> Findings:
    """Apply each rule to the values that the earlier ones left."""
    steps, values, origin = record.offsets, record.values, record.origin
    left = np.flatnonzero(is_measured(record))
    found: Findings = {}

    def take(kind: str, marked: np.ndarray) -> IntArray:
        if marked.any():
            found[kind] = np.union1d(found.get(kind, left[:0]), left[marked])
        return left[~marked]

    for kind, stamps in origin.made_from_faults.items():
        left = take(kind, np.isin(record.stamps[left], np.array(stamps, "M8[s]")))
    left = take(CODE, np.isnan(without_codes(values[left])))
    if len(left) < MIN_VALUES:
        return found
    dead, stuck = _stuck(part_of(record, left))
    left = take(DEAD, dead)
    left = take(STUCK, stuck[~dead])
    # In rain and rivers, which most daily records are of, a year can truly stand apart.
    has_like_seasons = record.start and record.step_hours < 24 and not origin.floored
    if has_like_seasons and origin.is_wind:
        left = take(OTHER_UNIT, in_another_unit(part_of(record, left)))
    for sign in (1, -1):
        spikes = find_spikes(steps[left], sign * values[left], origin.is_wind)
        left = take(SPIKE, spikes)
    for sign in (1, -1):
        left = take(REPEATED, _repeated(steps[left], sign * values[left]))
    if has_like_seasons:
        take(ODD_SEASON, out_of_line(part_of(record, left)))
    return found


def note_faulty_parts(record: Record, parts: Parts | None) -> None:
    """Note the days or moving means that were made from a fault, and would hide it."""
    if parts is None:
        return
    origin = deepcopy(record.origin)
    whole = dated_record(parts.stamps, parts.values, parts.step_hours, origin)
    later = np.arange(parts.width) * np.timedelta64(record.step_hours, "h")
    for kind, places in screen(whole).items():
        stamps = np.unique(parts.into[places, None] + later)
        record.origin.made_from_faults[kind] = stamps.astype(str).tolist()


def is_measured(record: Record) -> np.ndarray:
    """Mark the measured values. Some records hold their floor where they have none."""
    return (record.values > record.values.min()) | (not record.origin.floored)


def plateau(record: Record) -> float | None:
    """The highest value, if it is far too common for a tail and is climbed to."""
    steps, values = record.offsets, record.values
    _, counts = np.unique(values, return_counts=True)
    if len(counts) < 8:
        return None
    usual = counts[-4:-1].mean()
    least = max(MIN_PLATEAU, min(usual + 4 * np.sqrt(usual), max(usual, 15)))
    if counts[-1] < least or not _is_limit(steps, values):
        return None
    return float(values.max())


def _changes_near(steps: IntArray, values: FloatArray, level: float) -> FloatArray:
    """The sizes of the changes in one step, where the series is nearest to `level`."""
    distance = abs(values - level)
    distance[distance == 0] = np.inf
    is_near = distance <= np.quantile(distance, 0.1, method="higher")
    is_other = np.isfinite(distance)
    pairs = (is_near[1:] | is_near[:-1]) & is_other[1:] & is_other[:-1]
    changes = abs(np.diff(values))[pairs & (np.diff(steps) <= REACH)]
    return changes if len(changes) else np.array([np.inf])


def _is_limit(steps: IntArray, values: FloatArray) -> bool:
    """Whether the series mostly climbs to its highest value and falls from it.

    It need only climb to the next highest, as a wind falls to where its cups stall.
    """
    top = values.max()
    next_highest = values[values < top].max(initial=-np.inf)
    sides = beside(steps, values, *stretches(steps, values == top, REACH))
    usual = np.quantile(_changes_near(steps, values, top), 0.99, method="higher")
    return bool(np.sum(next_highest - sides > usual) <= np.sum(np.isfinite(sides)) / 2)


def _repeated(steps: IntArray, values: FloatArray) -> np.ndarray:
    """Mark the highest value if it recurs, and the series jumps to it and from it."""
    at_top = values == values.max()
    next_highest = values == values[~at_top].max(initial=-np.inf)
    least = max(MIN_REPEATS, 3 * next_highest.sum())
    is_odd = least <= at_top.sum() < len(values) / 10 and not _is_limit(steps, values)
    return at_top & is_odd


def _stuck(record: Record) -> tuple[np.ndarray, np.ndarray]:
    """Mark the dead sensors, and the other stretches that hold still for too long."""
    steps, values, is_wind = record.offsets, record.values, record.origin.is_wind
    changes = abs(np.diff(values))
    is_still = changes <= STILL * changes.mean()
    first, last = stretches(np.arange(len(is_still)), is_still)
    last += 1
    lengths = last - first + 1
    levels = np.searchsorted(np.quantile(values, [0.1, 0.9]), values[first])
    usual = np.zeros(3)
    for level in np.unique(levels):
        usual[level] = np.sort(lengths[levels == level])[-20:][0]

    dead, stuck = np.zeros((2, len(values)), dtype=bool)
    for i in np.flatnonzero(lengths >= STUCK_FACTOR * usual[levels]):
        inside = slice(first[i], last[i] + 1)
        low, level, high = np.quantile(
            values[inside], [0.05, 0.5, 0.95], method="lower"
        )
        near = _changes_near(steps, values, level)
        if high - low > STILL * near.mean():
            continue
        if level == values.max() and _is_limit(steps, values):
            continue
        if is_wind:
            hours = lengths[i] * record.step_hours
            dead[inside] = hours >= DEAD_HOURS and record.step_hours < 24
            stuck[inside] = levels[i] > 0  # a shorter calm may be real
        elif level > values.min() or not _is_limit(steps, -values):
            jumps = abs(beside(steps, values, first[i], last[i]) - level)
            stuck[inside] = np.any(jumps > np.quantile(near, 0.99, method="higher"))
    return dead, stuck
