"""Isolated spikes: values far beyond the record's other extremes that neither build nor fade."""

import numpy as np

from tlets._support.arrays import FloatArray
from tlets._support.ranks import upper_quantiles
from tlets.estimate.origin import Origin

MIN_VALUES = 200  # values, below which the record's tail is not known
REACH = 3  # steps within which a value counts as a neighbour
BEYOND = 2  # times the rise from the 0.9 to the 0.99 quantile, above the latter
NEIGHBOURS_SHARE = 1 / 3  # of a spike's rise above the median
SHOWN = 10


def find_spikes(stamps: np.ndarray, values: FloatArray, step_hours: int, origin: Origin) -> np.ndarray:
    """Which values are spikes. The search is repeated without them, so that none is found once they are dropped."""
    steps = (stamps - stamps[0]) // np.timedelta64(step_hours, "h")
    spikes = np.zeros(len(values), dtype=bool)
    left = np.flatnonzero(values > values.min()) if origin.floored else np.arange(len(values))
    while len(left) >= MIN_VALUES and (found := _search(steps[left], values[left], origin.is_wind)).any():
        spikes[left[found]], left = True, left[~found]
    return spikes


def _search(steps: np.ndarray, values: FloatArray, is_wind: bool) -> np.ndarray:
    median, q90, high, q99 = upper_quantiles(values, [0.5, 0.9, 0.975, 0.99])
    limit = q99 + BEYOND * (q99 - q90)
    near = np.diff(steps) <= REACH
    before = np.append(np.nan, np.where(near, values[:-1], np.nan))
    after = np.append(np.where(near, values[1:], np.nan), np.nan)

    def stands_alone(before: FloatArray, after: FloatArray) -> np.ndarray:
        return ~(np.fmax(before, after) - median > NEIGHBOURS_SHARE * (values - median))

    # Rain comes in bursts by its nature: its ordinary high values stand alone too, or most of its values are 0.
    bursty = (values > high).any() and stands_alone(before, after)[values > high].mean() > 0.25
    if q99 == q90 or (not is_wind and (bursty or median == values.min())):
        return np.zeros(len(values), dtype=bool)
    far = values > limit
    # A fault can last for two steps, so a neighbour that is as far out is passed over.
    single = far & stands_alone(before, after)
    first = far & (after > limit) & stands_alone(before, np.roll(after, -1))
    second = far & (before > limit) & stands_alone(np.roll(before, 1), after)
    pair = first & np.roll(second, -1)
    return single | pair | np.roll(pair, 1)


def describe_spikes(stamps: np.ndarray, values: FloatArray, origin: Origin) -> str:
    highest = np.sort(np.argsort(-values, kind="stable")[:SHOWN])
    listed = ", ".join(
        f"{origin.amount(values[i])} on {str(stamps[i])[:16].replace('T', ' ')}" for i in highest
    )
    more = f", and {len(values) - SHOWN} lower ones" if len(values) > SHOWN else ""
    return f"{len(values)} isolated spike{'s' * (len(values) > 1)}: {listed}{more}"
