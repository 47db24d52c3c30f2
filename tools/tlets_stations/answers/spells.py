"""Spells of the actual values, daily cycle included, as they were observed."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.special import gammaincinv

from tlets._support.arrays import FloatArray, IntArray
from tlets._support.ranks import upper_quantiles
from tlets._support.replicates import stream
from tlets._support.settings import Settings
from tlets.estimate.anomalies import Record
from tlets_stations.actual.counting import signed_limit, spells_above
from tlets_stations.actual.layout import record_layout, template
from tlets_stations.blocks import blocks_to_resample
from tlets_stations.interval import Interval

RESAMPLES = 2000  # these need no refit, so they cost next to nothing
FEWEST = 10  # spells, below which their mean length gets no interval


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


def observe_spells(record: Record, settings: Settings) -> Spells:
    """Beyond each level's quantile, rounded to a tenth of the user's unit or so, so that it can be quoted."""
    factor = record.origin.user_factor
    quantiles = record.sign * upper_quantiles(record.signed, settings.levels) / factor
    digits = max(0, 1 - int(np.floor(np.log10(record.values.std() / factor))))
    return count_spells(record, np.round(quantiles, digits) * factor + 0.0, 1, settings.seed)


def count_spells(
    record: Record, thresholds: Sequence[float] | FloatArray, shortest: int, seed: int, lull: int = 0
) -> Spells:
    """The spells of at least `shortest` steps."""
    blocks, season, layout = blocks_to_resample(record), template(record), record_layout(record)
    counts, steps, longest = np.zeros((3, len(blocks), len(thresholds)), dtype=np.int64)
    for column, threshold in enumerate(thresholds):
        limit = signed_limit(record, threshold)
        found = next(spells_above(record.signed, layout, [limit], lull)).lasting(shortest)
        homes, lengths = np.searchsorted(blocks.edges, found.first, "right") - 1, found.lengths
        np.add.at(counts[:, column], homes, 1)
        np.add.at(steps[:, column], homes, lengths)
        np.maximum.at(longest[:, column], homes, lengths)

    exposures, total = np.diff(blocks.edges) / season.steps, counts.sum(axis=0)
    exposure = float(exposures.sum())
    weights = stream(seed, "spells").multinomial(
        len(blocks), np.full(len(blocks), 1 / len(blocks)), RESAMPLES
    )
    drawn = Interval.of(total / exposure, weights @ counts / (weights @ exposures)[:, None])
    # Resampling cannot invent a spell that was never seen, so the exact Poisson limits widen its interval.
    lower, upper = np.nan_to_num(gammaincinv(total, 0.025)), gammaincinv(total + 1, 0.975)
    rate = Interval(
        drawn.estimate, np.fmin(drawn.lower, lower / exposure), np.fmax(drawn.upper, upper / exposure)
    )
    with np.errstate(invalid="ignore"):
        means = np.where(total >= FEWEST, (weights @ steps) / (weights @ counts), np.nan)
        mean_length = Interval.of(steps.sum(axis=0) / total, means)
    return Spells(season.name, exposure, np.array(thresholds), total, rate, mean_length, longest.max(axis=0))
