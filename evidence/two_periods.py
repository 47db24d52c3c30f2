"""Whether the interval of `tlets compare` holds, on real autumns dealt at random.

    python evidence/two_periods.py DATA

docs/evidence.md has the protocol and the results.
"""

import argparse
import itertools
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd
from numpy.typing import NDArray

import records
import tlets
from pooled import show
from tlets.estimate.anomalies import Record
from tlets_stations.estimate.periods import (
    COUNTED,
    SeasonCounts,
    count_by_season,
    rate_ratio,
)

LEVELS = (0.9, 0.95, 0.98, 0.995)
DURATIONS = (1, 3, 6, 12)
FEWEST_SEASONS = 6
DEALS = 20
PERMUTATIONS = 999


def part(seasons: SeasonCounts, kept: NDArray[np.bool_]) -> SeasonCounts:
    return SeasonCounts(*(field[kept] for field in vars(seasons).values()))


def doubled(record: Record, threshold: float, steps: int) -> SeasonCounts | None:
    """The counts at a lower threshold that about doubles them, if there is one."""
    count = count_by_season(record, threshold, steps, 0).counts.sum()
    shares = np.geomspace(0.002, 0.5, 60)
    lower = np.unique(np.quantile(record.values, 1 - shares, method="lower"))
    for other in lower[lower < threshold][::-1]:
        found = count_by_season(record, other, steps, 0)
        if abs(found.counts.sum() - 2 * count) < count / 4:
            return found
    return None


def permutation_rejects(
    before: SeasonCounts, after: SeasonCounts, rng: np.random.Generator
) -> bool:
    """The two-sided test of the difference in rates, at 5%."""
    counts = np.append(before.counts, after.counts)
    exposure = np.append(before.exposure, after.exposure)
    later = np.arange(len(counts)) >= len(before.counts)
    deals = rng.permuted(np.tile(later, (PERMUTATIONS, 1)), axis=1)
    groups = np.vstack([later, deals])
    late = groups @ counts / (groups @ exposure)
    early = ~groups @ counts / (~groups @ exposure)
    gaps = abs(late - early)
    return np.mean(gaps >= gaps[0] - 1e-9) <= 0.05


def trials(record: Record, rng: np.random.Generator) -> Iterator[dict[str, bool]]:
    for level, steps in itertools.product(LEVELS, DURATIONS):
        threshold = float(np.quantile(record.values, level, method="lower"))
        usual = count_by_season(record, threshold, steps, 0)
        kept = usual.exposure >= COUNTED
        if kept.sum() < FEWEST_SEASONS:
            continue
        usual = part(usual, kept)
        raised = doubled(record, threshold, steps)
        if raised:
            raised = part(raised, kept)
        for _ in range(DEALS):
            later = rng.permutation(kept.sum()) >= kept.sum() // 2
            before = part(usual, ~later)
            same = rate_ratio(before, part(usual, later))
            yield {"holds 1": same.lower <= 1 <= same.upper}
            if raised and usual.counts.any():
                after = part(raised, later)
                ratio = rate_ratio(before, after)
                truth = rate_of(raised) / rate_of(usual)
                yield {
                    "holds the true ratio": ratio.lower <= truth <= ratio.upper,
                    "excludes 1": not ratio.lower <= 1 <= ratio.upper,
                    "permutation test": permutation_rejects(before, after, rng),
                }


def rate_of(seasons: SeasonCounts) -> float:
    return seasons.counts.sum() / seasons.exposure.sum()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="the folder of records")
    data = parser.parse_args().data
    rng = np.random.default_rng(1)
    rows = []
    for source in records.EIGHTEEN:
        rows += trials(tlets.prepare(source.read(data), records.AUTUMN), rng)
    shares = pd.DataFrame(rows, dtype=float).agg(["mean", "count"])
    show("The share of the splits, and their number", shares)


if __name__ == "__main__":
    main()
