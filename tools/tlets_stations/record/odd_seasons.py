"""Seasons whose level is far from that of the same season in other years."""

from collections.abc import Iterator

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from tlets._support.arrays import FloatArray, IntArray
from tlets._support.ranks import normal_scores
from tlets.estimate.anomalies import Record

FEWEST_YEARS = 6
ODD_SPREADS = 6  # an odd season's distance from the others, in standard deviations
# It must also lie this far in normal scores, lest a few like years make it seem odd.
DOUBTFUL_SCORE, CERTAIN_SCORE = 0.75, 1.0
UNIT_FACTOR = 1.6  # no season is so much windier or calmer; knots for m/s give 1.94
EVIDENCE_HOURS = 6  # of wind say as much of its scale as one exponential value


def out_of_line(record: Record) -> np.ndarray:
    """Mark the values of each odd season."""
    marked = np.zeros(len(record.values), dtype=bool)
    for seasons in _like_seasons(record):
        for i in _odd(record, seasons, DOUBTFUL_SCORE):
            marked[seasons[i]] = True
    return marked


def in_another_unit(record: Record) -> np.ndarray:
    """Mark each stretch of wind that makes an odd season far windier or calmer."""
    x = record.values
    usual = np.full(len(x), x.mean())
    found = []
    for seasons in _like_seasons(record):
        means = np.array([x[season].mean() for season in seasons])
        usual[np.concatenate(seasons)] = np.median(means)
        factors = (means + 1e-9) / (_running_median(means) + 1e-9)
        for i in _odd(record, seasons, CERTAIN_SCORE):
            found.append((seasons[i], factors[i]))

    marked = np.zeros(len(x), dtype=bool)
    for season, factor in found:
        if max(factor, 1 / factor) > UNIT_FACTOR:
            middle = season[len(season) // 2]
            marked[_stretch(record, middle, x / usual, factor)] = True
    return marked


def _like_seasons(record: Record) -> Iterator[list[IntArray]]:
    """The indices of a season in each year. A year of wind has four quarters."""
    quarters = record.stamps.astype("datetime64[M]").astype(int) % 12 // 3
    if record.season or not record.origin.is_wind:
        quarters[:] = 0
    for quarter in range(4):
        places = np.flatnonzero(quarters == quarter)
        seasons = np.split(places, np.flatnonzero(np.diff(record.seasons[places])) + 1)
        fullest = max(map(len, seasons))
        seasons = [season for season in seasons if len(season) >= fullest / 4]
        if len(seasons) >= FEWEST_YEARS:
            yield seasons


def _odd(record: Record, seasons: list[IntArray], least: float) -> IntArray:
    """Which seasons are odd. A level that lasts for three is a change instead."""
    anomalies = record.anomalies[np.concatenate(seasons)]
    n = len(anomalies)
    scores = np.empty(n)  # in place of the values, so that storms do not count
    scores[np.argsort(anomalies)] = normal_scores(n)
    sizes = [len(season) for season in seasons]
    means = np.add.reduceat(scores, np.cumsum(sizes) - sizes) / sizes
    # From the change between years, which a lasting shift does not enlarge.
    spread = 1.4826 * np.median(abs(np.diff(means))) / np.sqrt(2)
    distances = abs(means - _running_median(means))
    return np.flatnonzero(distances > max(ODD_SPREADS * spread, least))


def _stretch(record: Record, middle: int, ratios: FloatArray, factor: float) -> slice:
    """The stretch around `middle` that is likeliest to be multiplied by `factor`.

    `ratios` are the values over their usual mean, and are taken to be exponential.
    """
    log_likelihood_ratio = np.cumsum(ratios * (1 - 1 / factor) - np.log(factor))
    year = 366 * 24 // record.step_hours
    reach = record.offsets[middle] + year * np.array([-2, 2])
    first, last = np.searchsorted(record.offsets, reach)
    before = np.append(0, log_likelihood_ratio)
    # The unit may change at any time, and so most likely does in a long gap.
    strides = np.pad(np.diff(record.offsets), 1, constant_values=year)
    prior = np.log(strides) * EVIDENCE_HOURS / record.step_hours
    start = first + np.argmax((prior - before)[first : middle + 1])
    stop = middle + np.argmax((prior + before)[middle : last + 1])
    return slice(start, stop)


def _running_median(x: FloatArray) -> FloatArray:
    return np.median(sliding_window_view(np.pad(x, 2, "reflect"), 5), axis=1)
