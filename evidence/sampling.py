"""The sampling error of a figure observed in unseen seasons, as 95% limits."""

import math
from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy import stats

TAILS = [0.025, 0.975]


class Limits(NamedTuple):
    estimate: float
    lower: float
    upper: float


def agree(one: Limits, other: Limits) -> bool:
    """Whether the interval of the difference of two independent estimates holds 0.

    That interval adds in squares the two margins that face each other.
    """
    low, high = sorted([one, other])
    margin = math.hypot(low.upper - low.estimate, high.estimate - high.lower)
    return bool(high.estimate - low.estimate <= margin + 1e-9)


def around(estimate: float, by_season: pd.Series) -> Limits:
    """Student's limits, from each season's contribution to the estimate."""
    margin = stats.t.ppf(TAILS[1], len(by_season) - 1) * by_season.sem()
    return Limits(estimate, estimate - margin, estimate + margin)


def of_mean(values: pd.Series) -> Limits:
    return around(values.mean(), values)


def of_rate(counts: pd.Series) -> Limits:
    """Student's limits, widened to Jeffreys's Poisson limits if spells are few."""
    student = of_mean(counts)
    lower, upper = stats.gamma.ppf(TAILS, counts.sum() + 0.5) / len(counts)
    return Limits(
        student.estimate, min(student.lower, lower), max(student.upper, upper)
    )


def of_chance(counts: pd.Series) -> Limits:
    """Jeffreys's limits for the share of seasons that have a spell."""
    some = np.count_nonzero(counts)
    lower, upper = stats.beta.ppf(TAILS, some + 0.5, len(counts) - some + 0.5)
    return Limits(some / len(counts), lower, upper)


def of_share(steps: pd.DataFrame) -> Limits:
    """Limits for the share of some rows of `plain.windows` that lie in a spell."""
    return around(steps["inside"].mean(), steps.groupby("year")["inside"].mean())


def of_wait(mean: float, steps: pd.DataFrame) -> Limits:
    """Limits by the delta method, for the time waited over the waits that ended."""
    seasons = steps.dropna(subset="wait").groupby("year")
    waited = seasons["wait"].sum() + seasons.size()
    ended = seasons["ended"].sum()
    departures = waited / waited.mean() - ended / ended.mean()
    return around(mean, (mean + 1) * departures)
