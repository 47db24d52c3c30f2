"""In a record that has changed: which answers are for the present.

An answer is, if it lies outside the whole record's interval. So is any other that
would then be out of order: a harder question must not get a higher chance.
"""

from functools import lru_cache

import numpy as np

from tlets._support.arrays import FloatArray
from tlets.estimate.anomalies import Record
from tlets_stations.estimate.estimator import REACH, Estimator
from tlets_stations.question import PERIODS, Question

LADDER = (0.9, 0.95, 0.98, 0.99, 0.995, 0.999)  # the quantiles at which order is kept


def needs_present(whole: Estimator, present: Estimator, asked: Question) -> np.ndarray:
    """Mark the durations, from one step, that are answered for the present."""
    limit = whole.record.sign * asked.threshold
    rungs = [limit, *_ladder(whole.record)]
    return _follows(whole, present, rungs, limit, asked.steps, asked.lull)


def chosen_chances(whole: Estimator, present: Estimator, asked: Question) -> FloatArray:
    """The chance that a season's longest spell reaches each duration, with limits."""
    question = asked.threshold, asked.steps, asked.lull
    both = [one.rates(*question).reached for one in (whole, present)]
    n = max(one.shape[1] for one in both)
    then, now = (np.pad(one, [(0, 0), (0, n - one.shape[1])]) for one in both)
    is_now = needs_present(whole, present, asked)
    return np.where(np.pad(is_now, (0, n - len(is_now)), "edge"), now, then)


def chosen_levels(
    whole: Estimator, present: Estimator, periods: tuple[float, ...], steps: list[int]
) -> FloatArray:
    """The return levels with their limits, each for the whole record or the present."""
    every = sorted({*periods, *PERIODS})
    then = whole.law().level(every, steps)
    now = present.law().level(every, steps)
    is_now = (now[0] < then[1]) | (now[0] > then[2])
    rungs = _ladder(whole.record)
    for i, j in np.ndindex(is_now.shape):
        follows = _follows(whole, present, rungs, then[0, i, j], steps[i], 0)
        is_now[i, j] |= follows[steps[i] - 1]
    for j in range(1, len(every)):
        is_now[:, j] |= is_now[:, j - 1] & (then[0, :, j] < now[0, :, j - 1])
    for j in reversed(range(len(every) - 1)):
        is_now[:, j] |= is_now[:, j + 1] & (then[0, :, j] > now[0, :, j + 1])
    return np.where(is_now, now, then)[..., np.searchsorted(every, periods)]


@lru_cache(maxsize=8)
def _ladder(record: Record) -> list[float]:
    return np.quantile(record.signed, LADDER).tolist()


def _follows(
    whole: Estimator,
    present: Estimator,
    rungs: list[float],
    limit: float,
    steps: int,
    lull: int,
) -> np.ndarray:
    """By duration: whether an easier spell is clearly rarer, or a harder one commoner.

    The spells that are tried lie beyond the signed thresholds in `rungs`.
    """
    n = max(steps, REACH)
    rarer, commoner = np.zeros((2, n), dtype=bool)
    for rung in rungs:
        threshold = whole.record.sign * rung
        now = present.rates(threshold, steps, lull).rate[0, :n]
        _, lower, upper = whole.rates(threshold, steps, lull).rate[:, :n]
        rarer |= (rung <= limit) & (now < lower)
        commoner |= (rung >= limit) & (now > upper)
    so_far = np.logical_or.accumulate
    return so_far(rarer) | so_far(commoner[::-1])[::-1]
