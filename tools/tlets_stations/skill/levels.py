"""The held-out score of return levels, beside a plain GEV. docs/evidence.md gives the protocol."""

from collections.abc import Iterator

import numpy as np

from tlets.estimate.anomalies import Record
from tlets_stations.actual.gev import l_moments, shape_of, standard_level, variate_of
from tlets_stations.actual.maxima import sustained_maxima
from tlets_stations.answers.answerer import Answerer
from tlets_stations.answers.question import DURATIONS, Question
from tlets_stations.record.gaps import fill_short_gaps
from tlets_stations.record.layout import record_layout
from tlets_stations.skill.answers import Row

PERIODS = [5.0, 10.0, 20.0, 50.0]  # seasons
DAILY_DURATIONS = (1, 6)


def score_levels(answerer: Answerer, unseen: Record) -> Iterator[Row]:
    """For each duration, period and method, totals over the unseen seasons, so that records can be pooled.

    The quantile `loss` is in standard deviations of the values. `chance` is the one that an answer gives the level.
    """
    seen = answerer.basis.screened.as_read
    steps = [
        d
        for d in (DURATIONS if seen.step_hours < 24 else DAILY_DURATIONS)
        if d <= len(answerer.season)
    ]
    filled = map(fill_short_gaps, (seen, unseen))
    before, after = (
        sustained_maxima(x.signed[None], record_layout(x), steps)[:, 0] for x in filled
    )
    for i, ours in enumerate(answerer.law().level(PERIODS, steps)[0]):
        fitted, maxima = (row[np.isfinite(row)] for row in (before[i], after[i]))
        if len(fitted) < 2 or len(maxima) == 0:
            continue
        mean, spread, skewness = l_moments(fitted)
        shape = min(shape_of(skewness), 0.95) if len(fitted) > 2 else 0
        for method, levels in {
            "tlets": ours,
            "GEV": mean + spread * standard_level(shape, variate_of(PERIODS)),
        }.items():
            for period, level in zip(PERIODS, levels, strict=True):
                excess, asked = (
                    (maxima - level) / seen.values.std(),
                    Question(seen.sign * level, steps[i], below=seen.below),
                )
                chance = (
                    float(answerer.rates(asked).at("chance", steps[i]))
                    if method == "tlets"
                    else 1 / period
                )
                totals = {
                    "cases": len(maxima),
                    "passed": np.sum(excess > 0),
                    "chance": chance * len(maxima),
                }
                loss = excess @ (1 - 1 / period - (excess < 0))
                yield {
                    "period": int(period),
                    "method": method,
                    "steps": steps[i],
                    "loss": loss,
                } | totals
