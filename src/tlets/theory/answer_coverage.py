"""How often the intervals of the answers cover, on the simulated records of coverage.py."""

from dataclasses import replace

import numpy as np

from tlets.analysis.actual.climate import describe_climate
from tlets.analysis.actual.doubt import measure_doubt
from tlets.analysis.actual.model import ActualModel, fit_persistence
from tlets.analysis.answers.duration import Answerer
from tlets.analysis.replicates import Interval, share_out
from tlets.analysis.skill.spells import DEFAULT_FAMILY
from tlets.analysis.uncertainty.intervals import CONFIDENT
from tlets.core.settings import Settings
from tlets.maths.arrays import FloatArray
from tlets.maths.spells import run_lengths
from tlets.records.record import Record
from tlets.theory.coverage import (
    CASES,
    CYCLE,
    LONG,
    Coverage,
    Covered,
    measure_coverage,
    record_of,
    true_seasons,
)

# A threshold and its hours. The thresholds are passed about 4%, 1% and 0.15% of the time.
QUESTIONS = {
    "answer": (8.0, 6),
    "answer_short": (10.0, 3),
    "answer_long": (10.0, 12),
    "answer_high": (13.0, 3),
}


def measure_all_coverage(case: str, records: int, settings: Settings, threads: int = 1) -> Coverage:
    found = measure_coverage(case, records, settings, threads)
    return replace(found, rows=found.rows + answer_coverage(case, records, settings, threads))


def answer_coverage(case: str, records: int, settings: Settings, threads: int = 1) -> list[Covered]:
    """The answers are the default family's, whichever model made the records."""
    truth, seasons = CASES[case]
    pool = true_seasons(truth, max(records * seasons, 3 * LONG), settings.seed, f"answers, {case}")

    def one(number: int) -> dict[str, Interval]:
        record = record_of(pool[number * seasons :][:seasons])
        return _intervals(record, replace(settings, seed=settings.seed + number))

    found, rows = share_out(one, range(records), threads, "Records"), []
    for name, true in _truths(pool + CYCLE).items():
        estimates, lower, upper = np.array([intervals[name].at() for intervals in found]).T
        covered, width = float(np.mean((lower <= true) & (true <= upper))), float(np.median(upper - lower))
        rows.append(
            Covered(name, true, true, covered, covered, estimates.mean(), estimates.std(), width, CONFIDENT)
        )
    return rows


def _intervals(record: Record, settings: Settings) -> dict[str, Interval]:
    climate = describe_climate(record, settings)
    persistence = fit_persistence(record, climate, DEFAULT_FAMILY, settings)
    doubt = measure_doubt(record, ActualModel(climate, persistence), settings)
    answerer = Answerer(record, climate, {DEFAULT_FAMILY: persistence}, doubt, settings.seed)
    found: dict[str, Interval] = {}
    for name, question in QUESTIONS.items():
        answer = answerer.duration(*question)
        found |= {f"{name}.model": answer.rate, f"{name}.chance": answer.chance}
        found[f"{name}.observed"] = answer.observed.rate
    return found


def _truths(seasons: FloatArray) -> dict[str, float]:
    true: dict[str, float] = {}
    for name, (threshold, hours) in QUESTIONS.items():
        counts = np.array([np.sum(run_lengths(season, threshold) >= hours) for season in seasons])
        true |= {f"{name}.model": counts.mean(), f"{name}.chance": np.mean(counts > 0)}
        true[f"{name}.observed"] = counts.mean()
    return true
