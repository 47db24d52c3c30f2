"""The model of the actual values against the record, with the record's own gaps."""

from dataclasses import dataclass

import numpy as np
from scipy.special import nbdtrik

from tlets._support.arrays import FloatArray, IntArray
from tlets._support.replicates import stream
from tlets.estimate.anomalies import Record
from tlets_stations.actual.counting import just_above, spell_counts
from tlets_stations.actual.model import ActualModel, copies_in_batch
from tlets_stations.answers.question import DURATIONS
from tlets_stations.answers.spells import Spells
from tlets_stations.record.layout import record_layout, whole_season

TIMING_SHARE = 0.02


@dataclass(frozen=True, eq=False)
class Timing:
    """The number of steps beyond a threshold in the whole record, for each hour of the day or month in `keys`."""

    keys: IntArray
    observed: FloatArray
    expected: FloatArray


@dataclass(frozen=True, eq=False)
class Agreement:
    """Spells by threshold (rows) and duration in steps: `observed`, and `expected` under the same gaps.

    `whole_rates` are the model's spells of any length in a season with no gap.
    """

    family: str
    thresholds: FloatArray
    durations: tuple[int, ...]
    observed: FloatArray
    expected: FloatArray
    whole_rates: FloatArray
    timing_threshold: float
    hours: Timing
    months: Timing

    @property
    def holds(self) -> np.ndarray:
        lower, upper = chance_limits(self.expected)
        return (lower <= self.observed) & (self.observed <= upper)


def chance_limits(expected: FloatArray | float) -> tuple[FloatArray, FloatArray]:
    """The central 95% range of a count whose mean is `expected`.

    The count is negative binomial: storms add half to the Poisson variance, and the model may be 10% off.
    """
    mean = np.maximum(expected, 1e-9)
    p = 1 / (1.5 + 0.01 * mean)
    lower, upper = (
        np.ceil(nbdtrik(level, mean * p / (1 - p), p)) for level in (0.025, 0.975)
    )
    return lower, upper


def compare_with_record(
    record: Record, model: ActualModel, spells: Spells, seed: int
) -> Agreement:
    climate = model.climate
    values, layout = record.signed, record_layout(record)
    rng, season = stream(seed, "agreement"), whole_season(record)
    limits = just_above(record.sign * spells.thresholds)
    shares = climate.law.share_above(limits)
    levels = climate.level(shares)
    y = np.vstack(
        [model.marginal_scores(layout, copies_in_batch(layout), rng) for _ in range(2)]
    )
    whole = model.marginal_scores(season, copies_in_batch(season), rng)

    shown = int(np.argmin(abs(shares - TIMING_SHARE)))
    seen, simulated = values > limits[shown], np.mean(y > levels[shown], axis=0)

    def timing(labels: IntArray, as_they_come: bool) -> Timing:
        keys, first, places = np.unique(labels, return_index=True, return_inverse=True)
        order = np.argsort(first) if as_they_come else np.arange(len(keys))
        observed, expected = (
            np.bincount(places, x)[order].astype(float) for x in (seen, simulated)
        )
        return Timing(keys[order], observed, expected)

    hours, months = layout.cells % 24, layout.months + 1
    return Agreement(
        model.persistence.family,
        spells.thresholds,
        DURATIONS,
        spell_counts(values, layout, limits, DURATIONS),
        spell_counts(y, layout, levels, DURATIONS) / len(y),
        spell_counts(whole, season, levels, [1])[:, 0] / len(whole),
        float(spells.thresholds[shown]),
        timing(hours, False),
        timing(months, bool(record.season)),
    )
