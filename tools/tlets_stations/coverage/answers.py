"""How often the intervals of the answers cover, on the simulated records of estimates.py."""

from dataclasses import replace

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from tlets._support.arrays import FloatArray
from tlets._support.settings import Settings
from tlets.estimate.anomalies import Record
from tlets.estimate.runs_and_sums import run_lengths
from tlets_stations.answers.answerer import default_answerer
from tlets_stations.answers.duration import answer
from tlets_stations.answers.levels import return_levels
from tlets_stations.answers.question import question
from tlets_stations.coverage.estimates import (
    CASES,
    CYCLE,
    LONG,
    Coverage,
    covered,
    parameter_intervals,
    record_of,
    true_parameters,
    true_seasons,
)
from tlets_stations.interval import Interval
from tlets_stations.workers import share_out

# A threshold and its hours. The thresholds are passed about 4%, 1% and 0.15% of the time.
QUESTIONS = {
    "answer": (8.0, 6),
    "answer_short": (10.0, 3),
    "answer_long": (10.0, 12),
    "answer_high": (13.0, 3),
}
PERIOD, SUSTAINED = (
    10,
    (1, 12),
)  # seasons and hours, of the longest spell and the return levels


def measure_coverage(
    case: str, records: int, settings: Settings, threads: int = 1
) -> Coverage:
    """Measure the coverage in one case. The answers use the default family, whichever model made the records."""
    truth, seasons = CASES[case]
    # Ranks are taken over all the records together, so that the number of storms varies between them.
    pool = true_seasons(
        truth, max(records * seasons, LONG), settings.seed, f"answers, {case}"
    )

    def intervals(number: int) -> dict[str, Interval]:
        # With one seed for all, the records would share the Monte Carlo error of their intervals.
        record, own = (
            record_of(pool[number * seasons :][:seasons]),
            replace(settings, seed=settings.seed + number),
        )
        return parameter_intervals(record, own) | _intervals(record, own)

    found = share_out(intervals, range(records), threads, "Records")
    rows = covered(true_parameters(truth, settings) | _truths(pool + CYCLE), found)
    return Coverage(truth.family, seasons, records, settings.n_resamples, rows)


def _intervals(record: Record, settings: Settings) -> dict[str, Interval]:
    answerer = default_answerer(record, settings)
    found: dict[str, Interval] = {}
    for name, (threshold, hours) in QUESTIONS.items():
        one = answer(answerer, question(record, threshold, hours), [PERIOD])
        found |= {
            f"{name}.model": one.rate,
            f"{name}.chance": one.chance,
            f"{name}.observed": one.observed.rate,
        }
        found |= {
            f"{name}.hours": one.hours,
            f"{name}.mean_length": one.mean_length,
            f"{name}.longest": one.longest,
        }
    levels = return_levels(answerer, [PERIOD], SUSTAINED)
    for i, hours in enumerate(SUSTAINED):
        found[f"return_level.{hours}"] = Interval(
            levels.level[i], levels.lower[i], levels.upper[i]
        )
    return found


def _truths(seasons: FloatArray) -> dict[str, float]:
    true: dict[str, float] = {}
    for name, (threshold, hours) in QUESTIONS.items():
        runs = [run_lengths(season, threshold) for season in seasons]
        counts = np.array([np.sum(lengths >= hours) for lengths in runs])
        time = float(np.mean([lengths[lengths >= hours].sum() for lengths in runs]))
        longest = [lengths.max(initial=0) for lengths in runs]
        true |= {
            f"{name}.model": counts.mean(),
            f"{name}.chance": float(np.mean(counts > 0)),
        }
        true |= {
            f"{name}.observed": counts.mean(),
            f"{name}.hours": time,
            f"{name}.mean_length": time / counts.mean(),
        }
        true[f"{name}.longest"] = float(np.quantile(longest, 1 - 1 / PERIOD))
    for hours in SUSTAINED:
        maxima = [
            sliding_window_view(season, hours).min(axis=1).max() for season in seasons
        ]
        true[f"return_level.{hours}"] = float(np.quantile(maxima, 1 - 1 / PERIOD))
    return true
