"""The held-out score of return levels, beside a Gumbel fit. docs/evidence.md gives the protocol."""

from collections.abc import Iterator

import numpy as np

from tlets._support.arrays import FloatArray
from tlets.estimate.anomalies import Record
from tlets_stations.actual.layout import record_layout
from tlets_stations.answers.answerer import Answerer
from tlets_stations.answers.levels import l_scale, signed_levels, sustained_maxima
from tlets_stations.answers.question import DURATIONS
from tlets_stations.skill.answers import Row

PERIODS = np.array([5, 10, 20])  # seasons


def score_levels(answerer: Answerer, unseen: Record) -> Iterator[Row]:
    """For each duration, period and method, totals over the unseen seasons, so that records can be pooled.

    The quantile `loss` is in standard deviations of the values.
    """
    seen, steps = answerer.record, [d for d in DURATIONS if d <= len(answerer.season)]
    ours = signed_levels(answerer, PERIODS.tolist(), steps)[0]
    before, after = (sustained_maxima(x.signed[None], record_layout(x), steps)[:, 0] for x in (seen, unseen))
    for i, duration in enumerate(steps):
        fitted, maxima = (row[np.isfinite(row)] for row in (before[i], after[i]))
        if len(fitted) < 2 or len(maxima) == 0:
            continue
        for method, levels in {"tlets": ours[i], "Gumbel": gumbel_levels(fitted)}.items():
            for period, level in zip(PERIODS, levels, strict=True):
                excess = (maxima - level) / seen.values.std()
                loss = excess @ (1 - 1 / period - (excess < 0))
                totals = {"cases": len(maxima), "passed": np.sum(excess > 0), "loss": loss}
                yield {"period": period, "method": method, "steps": duration} | totals


def gumbel_levels(maxima: FloatArray) -> FloatArray:
    """For each of `PERIODS`, by L-moments, which are unbiased in few seasons as maximum likelihood is not."""
    scale = l_scale(maxima) / np.log(2)
    return maxima.mean() - scale * (np.euler_gamma + np.log(-np.log1p(-1 / PERIODS)))
