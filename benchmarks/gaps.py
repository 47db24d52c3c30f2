"""How gaps move the mean waits: python benchmarks/gaps.py FILE FILE:COLUMN ...

Each record's last 20 years are made whole, and 5% of their steps are then removed at random.
"""

import sys

import numpy as np
import pandas as pd

import tlets

LOST, DURATION = 0.05, 6


def mean_waits(series, threshold):
    analysis = tlets.Analysis(
        tlets.prepare(series, below=True), tlets.Settings(as_of="whole")
    )
    return analysis.by_month(threshold, DURATION).wait_mean


def ratios(path, column=None):
    """Each month's mean wait with gaps over that without, for single missing steps and for outages of 24."""
    series = tlets.read(path, value_column=column)
    series = series[series.index.year > series.index.year[-1] - 20]
    whole = series.resample(series.index.to_series().diff().median()).first().ffill()
    threshold, rng = whole.quantile(0.3), np.random.default_rng(1)
    truth = mean_waits(whole, threshold)
    for outage in (1, 24):
        lost = (
            np.convolve(rng.random(len(whole)) < LOST / outage, np.ones(outage), "same")
            > 0
        )
        for ratio in (mean_waits(whole[~lost], threshold) / truth)[truth.notna()]:
            yield {"outage": outage, "ratio": ratio}


if __name__ == "__main__":
    table = pd.DataFrame(
        row for name in sys.argv[1:] for row in ratios(*name.split(":"))
    )
    table["within"] = abs(table.ratio - 1) <= 0.15
    summary = {"ratio": ["size", "count", "min", "median", "max"], "within": "sum"}
    print(table.groupby("outage").agg(summary).round(2).to_string())
