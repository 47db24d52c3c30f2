"""Step 11: the runs and sums of Tables 2 and 3. Neither crosses a gap."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from tlets._support.arrays import FloatArray, IntArray, as_steps, threshold_for
from tlets._support.ranks import upper_quantiles
from tlets._support.settings import LEVELS, MIN_REACH
from tlets.estimate.anomalies import Record


@dataclass(frozen=True, eq=False)
class Observed:
    """The record's quantiles and tail statistics at each level."""

    levels: tuple[float, ...]
    thresholds: FloatArray
    statistics: dict[str, FloatArray]
    anomaly_q95: float


def observe(record: Record, levels: tuple[float, ...]) -> Observed:
    """The runs and sums of the record itself."""
    *thresholds, q95 = upper_quantiles(record.anomalies, [*levels, 0.95])
    statistics = tail_statistics(record.steps(MIN_REACH), levels)
    return Observed(levels, np.array(thresholds), statistics, float(q95))


def run_lengths(x: ArrayLike, threshold: float) -> IntArray:
    """Lengths of the maximal stretches strictly above `threshold`.

    Parameters
    ----------
    x
        An array with NaN for a missing step, or a dated Series, in any unit.
    threshold
        In the unit of `x`.

    Returns
    -------
    ndarray
        The lengths in steps, in order of time. A gap ends a run.

    Examples
    --------
    >>> run_lengths([2, 2, 0, 2, float("nan"), 2], threshold=1)
    array([2, 1, 1])
    """
    above = as_steps(x, "x") > threshold_for(x, threshold)
    return stretch_lengths(np.flatnonzero(above))


def stretch_lengths(positions: IntArray) -> IntArray:
    """Lengths of the stretches of consecutive numbers in increasing `positions`."""
    if len(positions) == 0:
        return positions
    ends = np.flatnonzero(positions[1:] != positions[:-1] + 1)
    ends = np.concatenate([[-1], ends, [len(positions) - 1]])
    return ends[1:] - ends[:-1]


def window_sums(steps: FloatArray, width: int) -> FloatArray:
    """Every sum of `width` consecutive values, with NaN across a gap."""
    # Halving is quicker than np.convolve, and a cumulative sum would spread each gap.
    if width == 1:
        return steps
    if width % 2:
        return window_sums(steps[:-1], width - 1) + steps[width - 1 :]
    halves = window_sums(steps, width // 2)
    return halves[: -(width // 2)] + halves[width // 2 :]


def tail_statistics(
    steps: FloatArray,
    levels: Sequence[float] = LEVELS,
    widths: Sequence[int] = (3,),
    thresholds: FloatArray | None = None,
) -> dict[str, FloatArray]:
    """The statistics of Tables 2 and 3 at each level, or NaN with too few runs.

    The keys are run_mean, run_sd, run_rms, and sum3 or the like for each width.
    Replicates all hold the same values, so they pass the quantiles at `levels` as
    `thresholds`, which saves finding them again.
    """
    if thresholds is None:
        thresholds = upper_quantiles(steps, levels)
    mean, sd, rms = np.full((3, len(thresholds)), np.nan)
    for i, threshold in enumerate(thresholds):
        runs = run_lengths(steps, threshold)
        if len(runs) > 0:
            mean[i] = runs.mean()
            rms[i] = np.sqrt(np.mean(runs**2))
        if len(runs) > 1:
            sd[i] = runs.std(ddof=1)
    statistics = {"run_mean": mean, "run_sd": sd, "run_rms": rms}
    for width in widths:
        statistics[f"sum{width}"] = upper_quantiles(window_sums(steps, width), levels)
    return statistics
