"""Return levels on unseen seasons: the model, a Gumbel fit and pyextremes. docs/evidence.md has the results.

pyextremes is no dependency of tlets, so run this in an environment of its own:

    pip install . pyextremes
    python benchmarks/return_levels.py FILE FILE:COLUMN ... --season 09-22:12-22
"""

import warnings

import numpy as np
import pandas as pd
from pyextremes import EVA
from records import given_records

import tlets
from tlets_stations.actual.layout import APART, record_layout
from tlets_stations.skill.levels import MODEL, PERIODS, pooled_levels, score_levels, seen_and_unseen

PEAKS_ABOVE = 0.99  # the quantile of the sustained values that is the threshold for peaks
MIN_FOR_AIC = 5  # extremes. With fewer, pyextremes cannot choose a law, and is given the simpler one
RIVALS = ("pyextremes, block maxima", "pyextremes, peaks")


def sustained_series(record, seen, steps):
    """The least of each `steps` values, with the seen seasons in equal blocks end to end; and a block's length.

    pyextremes takes its blocks and its rate of peaks from the clock, so the time between seasons must not count.
    """
    labels, seasons = record_layout(record).seasons, []
    for label in np.unique(labels[seen]):
        offsets = record.offsets[labels == label]
        values = pd.Series(record.signed[labels == label], offsets - offsets[0])
        seasons.append(values.reindex(range(values.index[-1] + 1)).rolling(steps).min())
    size = max(map(len, seasons)) + APART
    joined = np.concatenate([one.reindex(range(size)) for one in seasons if one.notna().any()])
    step = pd.Timedelta(hours=record.step_hours)
    return pd.Series(joined, pd.date_range("1900-01-01", periods=len(joined), freq=step)), size * step


def by_pyextremes(record, seen, steps):
    """The levels of each of `RIVALS`. Both fit by maximum likelihood, and choose their law by AIC."""
    series, block = sustained_series(record, seen, steps)
    periods = np.array(PERIODS, float)
    # A gap gets the lowest value, which is never an extreme, so that the blocks stay in line with the seasons.
    eva = EVA(series.fillna(series.min()))
    eva.get_extremes("BM", block_size=block)
    eva.fit_model(distribution=None if len(eva.extremes) >= MIN_FOR_AIC else "gumbel_r")
    blocks = eva.get_return_value(periods, return_period_size=block)[0]
    apart = pd.Timedelta(hours=max(24, 2 * record.step_hours))
    eva.get_extremes("POT", threshold=threshold_of(series), r=apart)
    eva.fit_model(distribution=None if len(eva.extremes) >= MIN_FOR_AIC else "expon")
    # Peaks that come this many seasons apart on average fall in one season out of T.
    peaks = eva.get_return_value(-1 / np.log1p(-1 / periods), return_period_size=block)[0]
    return blocks, peaks


def threshold_of(series):
    """Midway between two recorded values, so that rounding does not bias the excesses."""
    distinct = np.unique(series.dropna())
    above = min(np.searchsorted(distinct, series.quantile(PEAKS_ABOVE), "right"), len(distinct) - 1)
    return distinct[above - 1 : above + 1].mean()


def scores_of(record):
    scores = score_levels(record, tlets.Settings())
    for score in scores:
        if score.problem:
            print(score.problem)
            continue
        for fold, (seen, _) in zip(score.folds, seen_and_unseen(record, score.fitted_to), strict=True):
            with warnings.catch_warnings(action="ignore"):
                found = np.array([by_pyextremes(record, seen, steps) for steps in fold.steps])
            fold.levels.update(zip(RIVALS, found.swapaxes(0, 1), strict=True))
    return scores


def pooled(scores):
    return pd.DataFrame(pooled_levels(scores))


def report(by_record):
    """`by_record` holds the scores of each record, by its name."""
    keys = ["fitted_to", "method"]
    every = pooled([score for scores in by_record.values() for score in scores])
    overall = every[every.steps == "all"].pivot(index=keys, columns="period")
    print(overall[["cases", "passed", "quantile_loss"]].to_string(float_format="%.3f"), end="\n\n")
    own = every[every.method == MODEL].pivot(index=["fitted_to", "period"], columns="steps", values="passed")
    print("The model's share passed", own.to_string(float_format="%.3f"), sep="\n", end="\n\n")
    each = pd.concat(pooled(scores).assign(record=name) for name, scores in by_record.items())
    losses = each[each.steps == "all"].pivot_table("quantile_loss", ["fitted_to", "record"], "method")
    print("Mean loss over the periods", losses.to_string(float_format="%.3f"), sep="\n", end="\n\n")
    wins = losses.drop(columns=MODEL).gt(losses[MODEL], axis=0).groupby("fitted_to").sum()
    print("Records on which the model has less loss", wins.to_string(), sep="\n")


if __name__ == "__main__":
    report({name: scores_of(record) for name, record in given_records(__doc__).items()})
