"""Whether `compare` is calibrated on real records. docs/evidence.md has the results.

python benchmarks/change.py FILE FILE:COLUMN ... --season 09-22:12-22
"""

from itertools import product

import numpy as np
import pandas as pd
from records import given_records

from tlets_stations.answers.question import Question
from tlets_stations.answers.seasons import COUNTED, count_by_season, every_spell
from tlets_stations.change.periods import MIN_SEASONS, rate_ratio

LEVELS, DURATIONS = (0.9, 0.95, 0.98, 0.995), (1, 3, 6, 12)
DEALS, PERMUTATIONS = 50, 999


def doubling(record, question):
    """The question at the lower threshold that doubles the record's count, which is to raise its values; or None."""
    lower = np.unique(
        np.quantile(record.values, 1 - np.geomspace(0.002, 0.5, 60), method="lower")
    )
    others = [
        Question(x, question.steps) for x in lower[lower < question.threshold][::-1]
    ]
    count = len(every_spell(record, question).lasting(question.steps).first)
    ratios = np.array(
        [len(every_spell(record, one).lasting(one.steps).first) for one in others]
    ) / max(count, 1)
    return (
        others[np.argmin(abs(ratios - 2))]
        if count and np.any(abs(ratios - 2) < 0.25)
        else None
    )


def permutation_rejects(counts, exposure, later, rng):
    """The two-sided test of the difference in rates, at 5%."""
    groups = np.vstack([later, rng.permuted(np.tile(later, (PERMUTATIONS, 1)), axis=1)])
    gaps = abs(
        groups @ counts / (groups @ exposure) - ~groups @ counts / (~groups @ exposure)
    )
    return np.mean(gaps >= gaps[0] - 1e-9) <= 0.05


def trials(record, rng):
    for level, steps in product(LEVELS, DURATIONS):
        question = Question(
            float(np.quantile(record.values, level, method="lower")), steps
        )
        plain, raised = count_by_season(record, question), doubling(record, question)
        kept = plain.exposure >= COUNTED
        if kept.sum() < 2 * MIN_SEASONS:
            continue
        plain, raised = (
            plain.part(kept),
            raised and count_by_season(record, raised).part(kept),
        )
        for _ in range(DEALS):
            order = rng.permutation(kept.sum())
            later = order >= len(order) // 2
            same = rate_ratio(plain.part(~later), plain.part(later))
            row = {"level": level, "holds 1": same.lower <= 1 <= same.upper}
            if raised:
                doubled = rate_ratio(plain.part(~later), raised.part(later))
                counts, exposure = (
                    np.where(later, vars(raised)[key], vars(plain)[key])
                    for key in ("counts", "exposure")
                )
                row["holds the true ratio"] = (
                    doubled.lower <= raised.rate / plain.rate <= doubled.upper
                )
                row["excludes 1"] = not doubled.lower <= 1 <= doubled.upper
                row["permutation test"] = permutation_rejects(
                    counts, exposure, later, rng
                )
            yield row


if __name__ == "__main__":
    rng, records = np.random.default_rng(1), given_records(__doc__)
    found = pd.concat(
        {
            name: pd.DataFrame(trials(record, rng), dtype=float)
            for name, record in records.items()
        }
    )
    for shares in (
        found.groupby(level=0).mean(),
        found.groupby("level").mean(),
        found.agg(["mean", "count"]),
    ):
        print(
            shares.drop(columns="level", errors="ignore").to_string(
                float_format="%.3f"
            ),
            end="\n\n",
        )
