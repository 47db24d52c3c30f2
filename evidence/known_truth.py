"""How often the 95% intervals hold the truth, on simulated autumns.

    python evidence/known_truth.py {parameters,answers} [--records N]

docs/evidence.md has the protocol and the results.
"""

import argparse
import warnings
from dataclasses import replace

import numpy as np
import pandas as pd
from numpy.lib.stride_tricks import sliding_window_view

import tlets
from pooled import show
from records import AUTUMN
from tlets._support.arrays import FloatArray
from tlets._support.ranks import by_rank
from tlets._support.replicates import stream
from tlets.estimate.anomalies import Record, dated_record
from tlets.estimate.catalogue import find_family
from tlets.estimate.families import PAPER_MODEL, Estimate
from tlets.estimate.marginal import GPD
from tlets.estimate.origin import Origin
from tlets.estimate.runs_and_sums import run_lengths

PAPER = Estimate(PAPER_MODEL, {"phi": 0.93, "theta": -0.51}, "given")
STORMS = {"xi": 0.05, "decay": 14, "build": 5, "gust": 0.7, "gust_memory": 0.4}
FREE = Estimate("free_tail", STORMS, "given")
# The truth, and the number of seasons in a record.
CASES = {
    "paper": (PAPER, 15),
    "paper_short": (PAPER, 4),
    "free_tail": (FREE, 15),
    "free_tail_short": (FREE, 4),
}
LAW = GPD(0, 0, 2.5, -0.1, 0, 0)  # of all the values, so that any tail is a GPD
HOURS = 2208
CYCLE = 1 + np.sin(np.arange(HOURS) * np.pi / 12)
ENDLESS = 3000  # so many seasons stand for an endless record
# A threshold and its hours. They are passed about 4%, 1% and 0.15% of the time.
QUESTIONS = [(8.0, 6), (10.0, 3), (10.0, 12), (13.0, 3)]
PERIOD = 10
SUSTAINED = (1, 12)  # hours
SETTINGS = tlets.Settings(resamples=100, estimator="calibrated")

Truths = dict[tuple[str, str], float]
Intervals = dict[tuple[str, str], tuple[float, float, float]]


def true_seasons(truth: Estimate, count: int, seed: int, purpose: str) -> FloatArray:
    """A row for each season, with the dependence of `truth` and the values of `LAW`."""
    n = count * HOURS
    ordered = LAW.inverse_survival(np.arange(n, 0, -1) / (n + 1))
    series = find_family(truth.family).draw(truth, n, stream(seed, purpose))
    return by_rank(series, ordered).reshape(count, HOURS)


def record_of(seasons: FloatArray) -> Record:
    """Consecutive autumns that hold these values, with `CYCLE` added."""
    days = [f"{2001 + i}-{AUTUMN[0]}" for i in range(len(seasons))]
    hours = np.array(days, "datetime64[h]")[:, None] + np.arange(HOURS)
    stamps = hours.ravel().astype("datetime64[s]")
    return dated_record(stamps, (seasons + CYCLE).ravel(), 1, Origin(), AUTUMN)


def true_parameters(truth: Estimate) -> Truths:
    start = float(LAW.inverse_survival(np.array(1 - SETTINGS.threshold_quantile)))
    true = {
        ("gpd", "threshold"): start - LAW.scale / (1 - LAW.shape),
        ("gpd", "scale"): LAW.scale + LAW.shape * start,
        ("gpd", "shape"): LAW.shape,
    }
    if truth is PAPER:
        true |= {(PAPER_MODEL, name): x for name, x in truth.parameters.items()}
    return true


def parameter_intervals(result: tlets.Analysis) -> Intervals:
    intervals = result.paper.uncertainty.intervals
    return {tuple(name.split(".")): one.at() for name, one in intervals.items()}


def true_answers(seasons: FloatArray) -> Truths:
    true = {}
    for threshold, hours in QUESTIONS:
        runs = [run_lengths(season, threshold) for season in seasons]
        counts = np.array([np.sum(lengths >= hours) for lengths in runs])
        time = np.mean([lengths[lengths >= hours].sum() for lengths in runs])
        longest = [lengths.max(initial=0) for lengths in runs]
        asked = f"{hours} h above {threshold:g}"
        true["rate", asked] = true["observed rate", asked] = counts.mean()
        true["chance", asked] = np.mean(counts > 0)
        true["hours", asked] = time
        true["mean_length", asked] = time / counts.mean()
        true["longest", asked] = np.quantile(longest, 1 - 1 / PERIOD)
    for hours in SUSTAINED:
        maxima = [sliding_window_view(x, hours).min(axis=1).max() for x in seasons]
        true["level", f"{hours} h"] = np.quantile(maxima, 1 - 1 / PERIOD)
    return true


def answer_intervals(result: tlets.Analysis) -> Intervals:
    found = {}
    for threshold, hours in QUESTIONS:
        answer = result.duration(threshold, hours)
        asked = f"{hours} h above {threshold:g}"
        for name in ("rate", "chance", "hours", "mean_length"):
            found[name, asked] = getattr(answer, name).at()
        found["observed rate", asked] = answer.observed.rate.at()
        found["longest", asked] = answer.longest[answer.periods.index(PERIOD)].at()
    for row in result.return_levels([PERIOD], SUSTAINED).itertuples():
        found["level", f"{row.duration:g} h"] = row.level, row.lower, row.upper
    return found


def coverage(case: str, what: str, records: int) -> pd.Series:
    """The percentage of the intervals that hold. A missing or refused one does not."""
    truth, length = CASES[case]
    # The records are ranked together, so that the number of storms varies among them.
    count = max(records * length, ENDLESS)
    pool = true_seasons(truth, count, SETTINGS.seed, f"answers, {case}")
    if what == "answers":
        truths, intervals_of = true_answers(pool + CYCLE), answer_intervals
    else:
        truths, intervals_of = true_parameters(truth), parameter_intervals
    held = dict.fromkeys(truths, 0)
    for number in range(records):
        record = record_of(pool[number * length :][:length])
        # With one seed for all, the records would share their Monte Carlo error.
        settings = replace(SETTINGS, seed=SETTINGS.seed + number)
        try:
            found = intervals_of(tlets.Analysis(record, settings))
        except tlets.InputError as refusal:
            print(f"Refused, in {case}: {refusal}")
            continue
        for name in truths.keys() & found.keys():
            _, lower, upper = found[name]
            held[name] += lower <= truths[name] <= upper
    return 100 * pd.Series(held) / records


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("what", choices=["parameters", "answers"])
    parser.add_argument("--records", type=int, default=50, help="for each case")
    arguments = parser.parse_args()
    warnings.simplefilter("ignore", tlets.DataWarning)
    found = {case: coverage(case, arguments.what, arguments.records) for case in CASES}
    show("Intervals that hold the truth (%)", pd.DataFrame(found))


if __name__ == "__main__":
    main()
