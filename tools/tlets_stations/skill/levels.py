"""The held-out score of return levels, beside a Gumbel fit. docs/evidence.md gives the protocol."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

import numpy as np

from tlets._support.arrays import FloatArray
from tlets._support.errors import InputError
from tlets._support.settings import Settings
from tlets.estimate.anomalies import Record
from tlets_stations.actual.layout import part_of, record_layout, whole_season
from tlets_stations.answers.answerer import default_answerer
from tlets_stations.answers.levels import l_scale, signed_levels, sustained_maxima
from tlets_stations.skill.spells import (
    DURATIONS,
    FEWEST_FOR_SHORT,
    alternate_seasons,
    full_seasons,
    three_seasons,
)
from tlets_stations.workers import share_out

PERIODS = (5, 10, 20)  # seasons
MODEL, GUMBEL = "model", "gumbel"
HALVES, THREE = "half of the seasons", "three seasons"
FEWEST_SEASONS = {HALVES: 4, THREE: FEWEST_FOR_SHORT}  # a Gumbel fit needs two seasons in each half


@dataclass(frozen=True, eq=False)
class LevelFold:
    """Each method's `levels`, by `steps` (rows) and `PERIODS`, and the unseen `maxima`, by `steps` and season.

    Both are signed, so turned over for low spells. A maximum is NaN where gaps leave no stretch that long.
    `spread` is the standard deviation of the record's values, so that losses in any unit can be pooled.
    """

    steps: list[int]
    levels: dict[str, FloatArray]
    maxima: FloatArray
    spread: float
    limits: list[FloatArray] = field(default_factory=list)  # of our levels


@dataclass(frozen=True, eq=False)
class LevelScore:
    """The folds of one record, or the `problem` that prevents the test."""

    fitted_to: str
    folds: list[LevelFold] = field(default_factory=list)
    problem: str = ""


def score_levels(record: Record, settings: Settings, threads: int = 1) -> list[LevelScore]:
    """From half of the seasons, and from three."""
    return [score_split(record, fitted_to, settings, threads) for fitted_to in (HALVES, THREE)]


def score_split(record: Record, fitted_to: str, settings: Settings, threads: int = 1) -> LevelScore:
    if len(full_seasons(record)) < (fewest := FEWEST_SEASONS[fitted_to]):
        return LevelScore(fitted_to, problem=f"{record.origin.name} has fewer than {fewest} full seasons.")
    fold, parts = partial(_fold, record, settings), seen_and_unseen(record, fitted_to)
    try:
        return LevelScore(fitted_to, share_out(fold, parts, threads, "Testing return levels"))
    except InputError as error:
        return LevelScore(fitted_to, problem=f"In part of {record.origin.name}, {error}.")


def seen_and_unseen(record: Record, fitted_to: str) -> list[list[np.ndarray]]:
    """For each fold, which values are fitted and which are scored."""
    if fitted_to == THREE:
        return [three_seasons(record)]
    halves = alternate_seasons(record)
    return [halves, halves[::-1]]


def gumbel_levels(maxima: FloatArray) -> FloatArray:
    """For each of `PERIODS`, by L-moments, which are unbiased in few seasons as maximum likelihood is not."""
    x = maxima[~np.isnan(maxima)]
    if len(x) < 2:
        return np.full(len(PERIODS), np.nan)
    scale = l_scale(x) / np.log(2)
    return x.mean() - scale * (np.euler_gamma + np.log(-np.log1p(-1 / np.array(PERIODS))))


def pooled_levels(scores: Sequence[LevelScore]) -> list[dict[str, Any]]:
    """The share of cases that `passed` the level and their mean `quantile_loss`, for each split, period and method.

    A case is an unseen season at one duration. The rows whose `steps` are "all" pool the durations.
    """
    excesses: dict[tuple[str, int, str, int | str], list[FloatArray]] = {}
    for score in scores:
        for fold in score.folds:
            # Every method is scored on the same cases.
            known = np.isfinite(list(fold.levels.values())).all(axis=(0, 2))
            for i in np.flatnonzero(known & np.isfinite(fold.maxima).any(axis=1)):
                maxima = fold.maxima[i][np.isfinite(fold.maxima[i])]
                for j, period in enumerate(PERIODS):
                    for method, levels in fold.levels.items():
                        excess = (maxima - levels[i, j]) / fold.spread
                        for steps in ("all", fold.steps[i]):
                            excesses.setdefault((score.fitted_to, period, method, steps), []).append(excess)
    rows = []
    for (fitted_to, period, method, steps), parts in sorted(excesses.items(), key=lambda item: item[0][:2]):
        excess = np.concatenate(parts)
        loss = excess * (1 - 1 / period - (excess < 0))
        rows.append(
            {"fitted_to": fitted_to, "period": period, "method": method, "steps": steps, "cases": len(excess)}
            | {"passed": float(np.mean(excess > 0)), "quantile_loss": float(loss.mean())}
        )
    return rows


def _fold(record: Record, settings: Settings, parts: list[np.ndarray]) -> LevelFold:
    (seen, unseen), season = parts, whole_season(record)
    steps = [duration for duration in DURATIONS if duration <= len(season)]
    answerer = default_answerer(part_of(record, seen), replace(settings, resamples=0))
    estimate, lower, upper = signed_levels(answerer, PERIODS, steps)
    levels = {
        MODEL: estimate,
        GUMBEL: np.array([gumbel_levels(row) for row in _maxima(record, seen, steps)]),
    }
    return LevelFold(
        steps, levels, _maxima(record, unseen, steps), float(record.values.std()), [lower, upper]
    )


def _maxima(record: Record, kept: np.ndarray, steps: list[int]) -> FloatArray:
    maxima = sustained_maxima(record.signed[kept][None], record_layout(record).part(kept), steps)[:, 0]
    return np.where(np.isfinite(maxima), maxima, np.nan)
