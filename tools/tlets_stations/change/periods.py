"""The ratio of two periods' rates of spells, from their seasons' counts. docs/faults.md gives the method."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.special import stdtrit

from tlets._support.arrays import FloatArray, IntArray
from tlets._support.errors import InputError, naming
from tlets.estimate.anomalies import Record, parse_years
from tlets_stations.answers.seasons import SeasonCounts

MIN_SEASONS = 3  # seasons in each period
LEAST_DISPERSION = 0.5  # the least variance-to-mean ratio, so a few equal counts do not imply certainty
DEALS = 2000
Years = tuple[int, int]


def checked_years(before: Any, after: Any) -> tuple[Years, Years]:
    early, late = _years(before, "before"), _years(after, "after")
    if early[0] <= late[1] and late[0] <= early[1]:
        raise InputError(
            f"the periods {label(early)} and {label(late)} overlap; give each its own years"
        )
    if early > late:
        raise InputError(
            f"the period before, {label(early)}, is the later one; swap --before and --after"
        )
    return early, late


def _years(given: Any, name: str) -> Years:
    with naming(name):
        years = parse_years(given)
    if years is None:
        raise InputError(
            f"{name} must be a first and a last year, such as (1959, 1978)"
        )
    return years


def label(years: Years) -> str:
    return "-".join(map(str, sorted(set(years))))


def in_period(record: Record, seasons: SeasonCounts, years: Years) -> SeasonCounts:
    part = seasons.part((years[0] <= seasons.years) & (seasons.years <= years[1]))
    if part.n_seasons < MIN_SEASONS:
        gappy = len(part.years) - part.n_seasons
        cause = (
            f", because gaps would hide most such spells in {gappy} more"
            if gappy
            else ""
        )
        raise InputError(
            f"too few seasons: {label(years)} has {part.n_seasons}{cause}, and each period needs {MIN_SEASONS}. "
            f"The record is of {record.period}; choose longer periods within it"
        )
    return part


@dataclass(frozen=True)
class Ratio:
    """A rate ratio with its 95% limits. With no spell before, `ratio` is NaN and `upper` is infinite."""

    ratio: float
    lower: float
    upper: float


def rate_ratio(before: SeasonCounts, after: SeasonCounts) -> Ratio:
    """The later rate over the earlier, with limits from Wilson's interval, widened for overdispersion."""
    early, late = int(before.counts.sum()), int(after.counts.sum())
    if early + late == 0:
        return Ratio(math.nan, 0.0, math.inf)
    counts, exposure = (
        np.append(before.counts, after.counts),
        np.append(before.exposure, after.exposure),
    )
    later, n = (
        np.arange(len(counts)) >= len(before.counts),
        before.n_seasons + after.n_seasons,
    )
    deals = np.random.default_rng(0).permuted(np.tile(later, (DEALS, 1)), axis=1)
    scores, dispersions = _scores(counts, exposure, np.vstack([later, deals]), n)
    limit = _critical(scores, stdtrit(n - 2, 0.975))
    # The odds r of the later period solve (late - r early)^2 = limit^2 dispersion r (early + late).
    middle = early * late + limit**2 * dispersions[0] * (early + late) / 2
    wide = middle + math.sqrt(middle**2 - (early * late) ** 2)
    scale = float(before.exposure.sum() / after.exposure.sum())
    if early == 0:
        return Ratio(math.nan, float(scale * late**2 / wide), math.inf)
    return Ratio(
        scale * late / early,
        float(scale * late**2 / wide),
        float(scale * wide / early**2),
    )


def _scores(
    counts: IntArray, exposure: FloatArray, later: np.ndarray, n: int
) -> tuple[FloatArray, FloatArray]:
    """For each row of `later`, the absolute score statistic for equal rates, and the variance-to-mean ratio."""
    rates = [
        (group @ counts) / np.maximum(group @ exposure, 1e-9)
        for group in (later, ~later)
    ]
    fitted = np.where(later, rates[0][:, None], rates[1][:, None]) * exposure
    total, share = counts.sum(), later @ exposure / exposure.sum()
    dispersion = np.maximum(
        np.sum((counts - fitted) ** 2, axis=1) / total * n / (n - 2), LEAST_DISPERSION
    )
    error = np.sqrt(np.maximum(dispersion * total * share * (1 - share), 1e-12))
    return abs(later @ counts - total * share) / error, dispersion


def _critical(scores: FloatArray, students: float) -> float:
    """The lesser of Student's critical value and the permutation test's. One outlying season inflates Student's."""
    held = np.quantile(scores, 0.95, method="higher")
    beyond = scores[scores > held * (1 + 1e-9)]
    return min(students, (held + beyond.min()) / 2) if len(beyond) else students
