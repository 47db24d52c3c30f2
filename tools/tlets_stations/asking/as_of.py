"""In a record that has changed: which answers are for the present.

An answer is, if it lies outside the whole record's interval. So is any other that
would then be out of order: a harder question must not get a higher chance.
"""

import numpy as np

from tlets._support.arrays import FloatArray
from tlets_stations.estimate.estimator import REACH, Estimator
from tlets_stations.question import PERIODS, Question

LADDER = (0.9, 0.95, 0.98, 0.99, 0.995, 0.999)  # the quantiles at which order is kept


def needs_present(whole: Estimator, present: Estimator, asked: Question) -> bool:
    limit = whole.record.sign * asked.threshold
    rungs = [limit, *np.quantile(whole.record.signed, LADDER)]
    return _follows(whole, present, rungs, limit, asked.steps, asked.lull)


def chosen_levels(
    whole: Estimator, present: Estimator, periods: tuple[float, ...], steps: list[int]
) -> FloatArray:
    """The return levels with their limits, each for the whole record or the present."""
    every = sorted({*periods, *PERIODS})
    then = whole.law().level(every, steps)
    now = present.law().level(every, steps)
    is_now = (now[0] < then[1]) | (now[0] > then[2])
    rungs = np.quantile(whole.record.signed, LADDER).tolist()
    for i, j in np.ndindex(is_now.shape):
        is_now[i, j] |= _follows(whole, present, rungs, then[0, i, j], steps[i], 0)
    for j in range(1, len(every)):
        is_now[:, j] |= is_now[:, j - 1] & (then[0, :, j] < now[0, :, j - 1])
    for j in reversed(range(len(every) - 1)):
        is_now[:, j] |= is_now[:, j + 1] & (then[0, :, j] > now[0, :, j + 1])
    return np.where(is_now, now, then)[..., np.searchsorted(every, periods)]


def _follows(
    whole: Estimator,
    present: Estimator,
    rungs: list[float],
    limit: float,
    steps: int,
    lull: int,
) -> bool:
    """Whether a spell no harder has become clearly rarer, or one no easier commoner.

    The spells that are tried lie beyond the signed thresholds in `rungs`.
    """
    shorter = slice(steps)
    longer = slice(steps - 1, max(steps, REACH))
    for rung in rungs:
        threshold = whole.record.sign * rung
        now = present.rates(threshold, steps, lull).rate[0]
        _, lower, upper = whole.rates(threshold, steps, lull).rate
        if rung <= limit and np.any(now[shorter] < lower[shorter]):
            return True
        if rung >= limit and np.any(now[longer] > upper[longer]):
            return True
    return False
