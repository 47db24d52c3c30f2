"""The one screening of a record: which values are clearly faults, and whether its sensor is capped.

Real extremes must survive, so every rule judges a value against the record's own storms. See docs/faults.md.
"""

from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np
from scipy.special import ndtri

from tlets._support.arrays import FloatArray, IntArray
from tlets.estimate.anomalies import Record, mean_cycle
from tlets_files.reports import without_codes

MIN_VALUES = 200  # a shorter record is not screened, because its tail is too uncertain
REACH = 3  # steps within which a value counts as a neighbour
NEIGHBOURS_SHARE = 1 / 3  # a value is isolated if its neighbours have under this share of its rise
MIN_LEAP = 1.6  # the least rise of a spike, as a multiple of a great storm's
HEAVY_GROWTH = 1.8  # a tail is heavy if its 8th highest peak over its 80th exceeds this (exponential: 1.5)
STUCK_FACTOR = 3  # a stuck stretch lasts this many times as long as the 20th longest flat one at its level
ODD_IN_SPREADS, ODD_IN_SCORES = 6.0, 1.0  # the least distance of an odd season's mean score from the others'
ODD_SEASON = "season out of line"


@dataclass(frozen=True, eq=False)
class Screening:
    """The indices of the faulty values, by the kind of fault; and the value at which the sensor is capped."""

    faults: dict[str, IntArray]
    cap: float | None = None

    @property
    def summary(self) -> str:
        """The faults in words, such as "5 values (spike), 96 values (stuck sensor)"."""
        return ", ".join(f"{len(x):,} value{'s' * (len(x) > 1)} ({kind})" for kind, x in self.faults.items())


@lru_cache(maxsize=4)
def screen(record: Record, seasons: bool) -> Screening:
    """Find the faults, applying each rule to the values that earlier ones left. `seasons` also tests whole seasons."""
    values, steps, is_daily = record.values, record.offsets, record.step_hours >= 24
    left = np.flatnonzero(is_measured(record))
    faults: dict[str, IntArray] = {}

    def take(kind: str, found: np.ndarray) -> IntArray:
        if found.any():
            faults[kind] = np.union1d(faults.get(kind, left[:0]), left[found])
        return left[~found]

    for kind, stamps in record.origin.made_from_faults.items():
        if record.start and (seasons or kind != ODD_SEASON):
            left = take(kind, np.isin(record.stamps[left], np.array(stamps, "datetime64[s]")))
    if len(left) < MIN_VALUES:
        return Screening(faults)
    left = take("code for no value", np.isnan(without_codes(values[left])))
    may_flood = is_daily and not record.origin.is_wind
    high, low = (spikes(steps[left], sign * values[left], may_flood) for sign in (1, -1))
    left = take("spike", high | low)
    pile, is_gradual = _pile(steps[left], values[left])
    left = take("code for no value", pile & (not is_gradual))
    cap = find_cap(_kept(record, left))
    left = take("stuck sensor", _stuck(steps[left], values[left], is_daily) & (values[left] != cap))
    # Daily records are mostly of rain and rivers, where one year can truly stand far from all the others.
    if seasons and record.start and not is_daily and not record.origin.floored:
        take(ODD_SEASON, _odd_seasons(_kept(record, left)))
    return Screening(faults, cap)


def is_measured(record: Record) -> np.ndarray:
    """Mark the values that were measured, since some records hold their floor where they have no measurement."""
    return (record.values > record.values.min()) | (not record.origin.floored)


def find_cap(record: Record) -> float | None:
    highest = float(record.values.max())
    is_natural = not record.origin.is_wind and highest in (
        0,
        1,
        100,
        360,
    )  # the natural upper bounds of such quantities as proportions and directions
    return highest if _pile(record.offsets, record.values)[0].any() and not is_natural else None


def without_faults(record: Record, screening: Screening) -> Record:
    if not screening.faults:
        return record
    return _kept(
        record, np.delete(np.arange(len(record.values)), np.concatenate(list(screening.faults.values())))
    )


def _kept(record: Record, kept: IntArray) -> Record:
    values = record.values[kept]
    cycle = mean_cycle(values, record.cells[kept], record.season is None) if record.start else record.cycle
    return replace(
        record, offsets=record.offsets[kept], values=values, seasons=record.seasons[kept], cycle=cycle
    )


def stretches(steps: IntArray, marked: np.ndarray, reach: int = 1) -> tuple[IntArray, IntArray]:
    """The first and the last index of each stretch of marked values that are at most `reach` steps apart."""
    joined = marked[:-1] & marked[1:] & (np.diff(steps) <= reach)
    return np.flatnonzero(marked & ~np.append(False, joined)), np.flatnonzero(
        marked & ~np.append(joined, False)
    )


def within_stretches(n: int, first: IntArray, last: IntArray) -> np.ndarray:
    """Mark which of `n` indices lie in a stretch, given each stretch's first and last."""
    return np.cumsum(np.bincount(first, minlength=n + 1) - np.bincount(last + 1, minlength=n + 1))[:n] > 0


def _beside(steps: IntArray, x: FloatArray, first: IntArray, last: IntArray) -> FloatArray:
    """The values just before and just after each stretch, or NaN if there is none within `REACH`."""
    near = np.diff(steps) <= REACH
    before, after = (
        np.append(np.nan, np.where(near, x[:-1], np.nan)),
        np.append(np.where(near, x[1:], np.nan), np.nan),
    )
    return np.array([before[first], after[last]])


def spikes(steps: IntArray, values: FloatArray, may_flood: bool) -> np.ndarray:
    """Mark the isolated values that lie far above the record's storms. `may_flood` raises the limit."""
    rise = values - np.median(values)

    def above(level: float) -> tuple[IntArray, IntArray, np.ndarray]:
        first, last = stretches(steps, rise > level, REACH)
        return (
            first,
            last,
            np.fmax(*_beside(steps, rise, first, last) / rise[[first, last]]) < NEIGHBOURS_SHARE,
        )

    first, last, alone = above(max(np.quantile(rise, 0.95), 0))
    peaks = (
        np.maximum.reduceat(np.where(within_stretches(len(rise), first, last), rise, 0), first)
        if len(first)
        else rise[:0]
    )
    # Where ordinary peaks stand alone too, faults may be among the highest, so the scale is set further down.
    is_flashy = np.sum(alone) > 0.4 * len(alone)
    storms, rank = (np.sort(peaks)[::-1], 8) if is_flashy else (np.sort(peaks[~alone])[::-1], 3)
    if len(storms) < 3 * rank or np.median(values) == values.min():  # the second case is typical of rain
        return np.zeros(len(values), dtype=bool)
    # A heavy tail grows by a large factor as storms become ten times as rare, and may go on so.
    high, growth = storms[rank - 1], storms[rank - 1] / storms[: 10 * rank][-1]
    if is_flashy and growth > HEAVY_GROWTH:  # typical of flash floods, whose peaks are real
        return np.zeros(len(values), dtype=bool)
    first, last, alone = above(high * max(growth ** (3 if may_flood else 2 if is_flashy else 1.5), MIN_LEAP))
    return np.isin(values, values[within_stretches(len(rise), first[alone], last[alone])])


def _pile(steps: IntArray, values: FloatArray) -> tuple[np.ndarray, bool]:
    """Mark the values at the maximum if there are too many for a tail, and say whether they are reached gradually."""
    distinct, counts = np.unique(values, return_counts=True)
    usual, pile = counts[-4:-1].mean() if len(counts) > 7 else np.inf, values == distinct[-1]
    if counts[-1] < max(5, min(usual + 4 * np.sqrt(usual), max(usual, 15))):
        return np.zeros_like(pile), False
    beside = np.fmax(*_beside(steps, values, *stretches(steps, pile, REACH)))
    persists = np.corrcoef(values[~pile][1:], values[~pile][:-1])[0, 1] > 0.7
    return pile, not persists or bool(np.mean(beside < np.quantile(values[~pile], 0.9)) <= 0.5)


def _stuck(steps: IntArray, values: FloatArray, is_daily: bool) -> np.ndarray:
    """Mark the stretches that stay flat for far longer than others at a similar level."""
    found, sd = np.zeros(len(values), dtype=bool), values.std()
    edges = np.quantile(values, [0.1, 0.9, 0.99])
    # The least length at each level, from the lowest. A river can hold still, and it can fail to rain for months.
    least = np.array([np.inf, np.inf, 30, 12] if is_daily else [72.0, 36, 24, 8])
    if np.mean(values == values.min()) > 0.5:
        least[:2] = np.inf
    for flicker in sd * np.array([0, 0.04, 0.15]):
        pairs = (abs(np.diff(values)) <= flicker) & (np.diff(steps) <= REACH)
        first, last = stretches(np.arange(len(pairs)), pairs)
        # A stretch is high only if all of it is.
        lowest = np.minimum.reduceat(np.append(values, 0), np.column_stack([first, last + 2]).ravel())[::2]
        lengths, levels = last - first + 2, np.searchsorted(edges, lowest)
        for level in np.unique(levels):
            usual = np.sort(lengths[levels == level])[-20:][0]
            for i in np.flatnonzero((levels == level) & (lengths >= max(STUCK_FACTOR * usual, least[level]))):
                inside = slice(first[i], last[i] + 2)
                found[inside] |= np.ptp(np.quantile(values[inside], [0.05, 0.95])) <= flicker
    return found


def _odd_seasons(record: Record) -> np.ndarray:
    """Mark the values of seasons whose overall level is an outlier, as after a wrong unit. Storms do not count."""
    n, (_, which, sizes) = (
        len(record.values),
        np.unique(record.seasons, return_inverse=True, return_counts=True),
    )
    means = np.bincount(which[np.argsort(record.anomalies)], ndtri((np.arange(n) + 0.5) / n)) / sizes
    full = sizes >= sizes.max() / 4
    distances = abs(means - np.median(means[full]))
    odd = full & (distances > max(ODD_IN_SPREADS * 1.4826 * np.median(distances[full]), ODD_IN_SCORES))
    has_lasted = full.sum() > 1 and odd[full][-2:].all()  # then it is the present level, and not a fault
    return odd[which] & (full.sum() >= 6 and odd.sum() <= full.sum() / 5 and not has_lasted)
