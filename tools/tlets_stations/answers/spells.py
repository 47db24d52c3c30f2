"""The observed spells, a row each, and the two summaries of them that an analysis saves."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
from scipy.special import gammaincinv

from tlets._support.arrays import FloatArray, IntArray
from tlets._support.ranks import upper_quantiles
from tlets._support.replicates import Band, stream
from tlets._support.settings import Settings
from tlets.estimate.anomalies import Record
from tlets.estimate.blocks import blocks_to_resample
from tlets_stations.answers.question import Question
from tlets_stations.answers.seasons import every_spell
from tlets_stations.interval import Interval
from tlets_stations.record.layout import full_seasons, record_layout, template

RESAMPLES = 2000  # these need no refit, so they cost next to nothing
MIN_SPELLS = 10  # the fewest spells whose mean length gets an interval


def spell_frame(record: Record, question: Question) -> pd.DataFrame:
    """A row for each spell that the question asks about.

    `start` and `end` are the indices of its first and last value in the record, `steps` is its length, `season`
    counts from 0, and `peak` is its most extreme value.
    """
    found = every_spell(record, question).lasting(question.steps)
    extreme = np.minimum if question.below else np.maximum
    edges = np.column_stack(
        [found.first, found.last + 1]
    ).ravel()  # every other stretch between them is a spell
    return pd.DataFrame(
        {
            "start": found.first,
            "end": found.last,
            "steps": found.lengths,
            "season": record_layout(record).seasons[found.first],
            "peak": extreme.reduceat(np.append(record.values, 0), edges)[::2],
        }
    )


@dataclass(frozen=True, eq=False)
class Spells:
    """For each threshold: the spells beyond it, their `rate` per `per`, and their lengths in steps."""

    per: str
    exposure: float  # the record's length, in units of `per`
    thresholds: FloatArray
    counts: IntArray
    rate: Interval
    mean_length: Interval
    longest: IntArray


def level_digits(record: Record) -> int:
    """The decimals that show two digits of the values' standard deviation, or of a low value that is far smaller."""
    size = record.values.std()
    if (
        record.below and record.values.min() >= 0
    ):  # floods set a river's spread, and dwarf its low flows
        size = min(size, np.quantile(record.values[record.values > 0], 0.01))
    return max(0, 1 - math.floor(math.log10(size / record.origin.user_factor)))


def observe_spells(record: Record, settings: Settings) -> Spells:
    """Count the spells beyond each level's quantile, which is first rounded in the user's unit to be easy to quote."""
    factor = record.origin.user_factor
    quantiles = record.sign * upper_quantiles(record.signed, settings.levels) / factor
    thresholds = np.round(quantiles, level_digits(record)) * factor + 0.0
    return count_spells(
        record, [Question(x, below=record.below) for x in thresholds], settings.seed
    )


def count_spells(record: Record, questions: Sequence[Question], seed: int) -> Spells:
    """Count each question's spells. The intervals resample blocks of the record: its seasons, if it has enough."""
    blocks, season = blocks_to_resample(record), template(record)
    frames = [spell_frame(record, question) for question in questions]
    counts = np.transpose([np.histogram(one.start, blocks.edges)[0] for one in frames])
    steps = np.transpose(
        [np.histogram(one.start, blocks.edges, weights=one.steps)[0] for one in frames]
    )
    exposures, total = np.diff(blocks.edges) / season.steps, counts.sum(axis=0)
    exposure, n = float(exposures.sum()), len(blocks)

    weights = stream(seed, "spells").multinomial(n, np.full(n, 1 / n), RESAMPLES)
    rates = Band.of(weights @ counts / (weights @ exposures)[:, None])
    # Resampling cannot invent a spell that was never seen, so the exact Poisson limits widen its interval.
    lower = np.fmin(rates.lower, np.nan_to_num(gammaincinv(total, 0.025)) / exposure)
    upper = np.fmax(rates.upper, gammaincinv(total + 1, 0.975) / exposure)
    with np.errstate(invalid="ignore"):
        lengths = Band.of(
            np.where(
                total >= MIN_SPELLS, (weights @ steps) / (weights @ counts), np.nan
            )
        )
        mean_length = Interval(steps.sum(axis=0) / total, lengths.lower, lengths.upper)
    thresholds = np.array([question.threshold for question in questions])
    longest = np.array([max(one.steps, default=0) for one in frames])
    rate = Interval(total / exposure, lower, upper)
    return Spells(season.name, exposure, thresholds, total, rate, mean_length, longest)


@dataclass(frozen=True)
class SeenFigures:
    """The observed figures beside an answer, in hours. `chance` is the share of `full_seasons` with such a spell.

    `longest` ignores the question's duration. `longest_by_period` is NaN for a period longer than the record.
    """

    chance: float
    full_seasons: int
    hours: float
    mean_length: float
    longest: float
    longest_by_period: list[float]


def seen_figures(
    record: Record, question: Question, periods: Sequence[float]
) -> SeenFigures:
    spells = spell_frame(record, replace(question, steps=1))
    hours = record.step_hours * spells.steps[spells.steps >= question.steps]
    longest = (
        spells.groupby("season").steps.max().reindex(full_seasons(record), fill_value=0)
    )
    return SeenFigures(
        chance=float((longest >= question.steps).mean()),
        full_seasons=len(longest),
        hours=float(hours.sum() / seasons_recorded(record)),
        mean_length=float(hours.mean()),
        longest=float(record.step_hours * max(spells.steps, default=0)),
        longest_by_period=once_in(record.step_hours * longest.to_numpy(), periods),
    )


def seasons_recorded(record: Record) -> float:
    """The record's length in seasons, not counting its gaps."""
    return len(record.values) / template(record).steps


def once_in(maxima: FloatArray, periods: Sequence[float]) -> list[float]:
    """The 1 - 1/T quantile of seasons' maxima for each period T, or NaN if there are fewer than T of them."""
    return [
        float(np.quantile(maxima, 1 - 1 / period, method="weibull"))
        if period <= len(maxima)
        else math.nan
        for period in periods
    ]
