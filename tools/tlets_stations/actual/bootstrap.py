"""How far the model of the actual values could be off, found by refitting it to records simulated from itself.

Each simulated record's errors are taken off the fit, which corrects the estimator's bias as well. What is kept is
small, and serves every later question.
"""

import math
from dataclasses import dataclass

import numpy as np
from scipy.special import ndtr, ndtri

from tlets._support.arrays import FloatArray
from tlets._support.ranks import upper_quantiles
from tlets._support.replicates import replicate
from tlets._support.settings import Settings
from tlets.estimate.anomalies import Record
from tlets_stations.actual.choices import BROAD_SHARE, ERROR_INFLATION, SHAPE_PRIOR
from tlets_stations.actual.climate import Climate
from tlets_stations.actual.counting import spells_above
from tlets_stations.actual.law import Law, Tail, fit_tail, tail_threshold
from tlets_stations.actual.layout import Layout, record_layout
from tlets_stations.actual.matching import DURATIONS, SHARES, count_weights
from tlets_stations.actual.model import ActualModel, copies_in_batch
from tlets_stations.uncertainty.resampling import MIN_RESAMPLES
from tlets_stations.workers import on_cores

BODY_SHARES = np.array([0.9, 0.5, 0.25, 0.1, 0.05])
SURFACE_PRIOR_SD = np.array([0.6, 0.3, 0.6, 0.3, 0.3])  # how large each term of `_terms` can plausibly be


@dataclass(frozen=True, eq=False)
class Bootstrap:
    """A row for each resample.

    `share_shifts` move the probit of the share above a value, at each of `shares`; the last is the tail's.
    `tails` hold a GPD's scale and shape. `count_shifts` and `time_shifts` give smooth factors, by share and
    duration, for the number of spells and for the time spent in them.
    """

    family: str
    shares: FloatArray
    share_shifts: FloatArray
    tails: FloatArray
    count_shifts: FloatArray
    time_shifts: FloatArray

    def __len__(self) -> int:
        return len(self.tails)

    def share_above(self, law: Law, x: float) -> FloatArray:
        """Each resample's share of values strictly above `x`."""
        edge = law.rounding.edge(x)
        if edge > law.tail.threshold:
            return self._tail(law).share_above(edge) * (law.limit is None or x < law.limit)
        probit = ndtri(law.share_above(x))
        return ndtr(probit + self._shift_at(np.full(len(self), probit)))

    def unrounded(self, law: Law, shares: FloatArray) -> FloatArray:
        """Each resample's value with its entry of `shares` above it."""
        tail, probits = self._tail(law), ndtri(shares)
        body = np.minimum(law.unrounded(ndtr(probits - self._shift_at(probits))), law.tail.threshold)
        found = np.where(shares < tail.share, tail.value_at(np.maximum(shares, 1e-15)), body)
        return found if law.limit is None else np.minimum(found, law.limit)

    def count_factor(self, share: float, steps: FloatArray | float) -> FloatArray:
        return np.exp(self.count_shifts @ _terms(share, steps))

    def time_factor(self, share: float, steps: FloatArray | float) -> FloatArray:
        return np.exp(self.time_shifts @ _terms(share, steps))

    def _tail(self, law: Law) -> Tail:
        share = ndtr(ndtri(law.tail.share) + self.share_shifts[:, -1])
        return Tail(law.tail.threshold, share, self.tails[:, 0], self.tails[:, 1])

    def _shift_at(self, probits: FloatArray) -> FloatArray:
        rising = ndtri(self.shares)[::-1]
        return np.array(
            [np.interp(x, rising, row[::-1]) for x, row in zip(probits, self.share_shifts, strict=True)]
        )


def _terms(share: FloatArray | float, steps: FloatArray | float) -> FloatArray:
    """A smooth surface in rarity and duration, held level a little beyond what a record can show."""
    rarity = np.log(0.02 / np.clip(share, 2e-4, 0.3)) / math.log(10)
    length = np.log(np.clip(steps, 1, 96) / 3) / math.log(4)
    return np.array(np.broadcast_arrays(1.0, rarity, length, rarity * length, length**2))


def bootstrap_model(record: Record, model: ActualModel, settings: Settings, threads: int = 1) -> Bootstrap:
    climate, family, count = model.climate, model.persistence.family, settings.n_resamples
    layout = climate.fitted_part(record.signed, record_layout(record))[1]
    shares = np.append(BODY_SHARES[1.2 * climate.law.tail.share < BODY_SHARES], climate.law.tail.share)
    if count < MIN_RESAMPLES:
        return Bootstrap(family, shares, *[np.empty(0)] * 4)
    copies = min(copies_in_batch(layout), count)

    def batch(rng: np.random.Generator) -> list[tuple[FloatArray, ...]]:
        return [_errors(y, layout, climate, shares, rng) for y in model.marginal_scores(layout, copies, rng)]

    batches = replicate(
        batch, math.ceil(count / copies), settings.seed, f"records of {family}", on_cores(threads)
    )
    rows = [row for found in batches for row in found][:count]
    share_errors, tail_errors, counts, times = (np.array(column) for column in zip(*rows, strict=True))
    tail, tail_errors = climate.law.tail, ERROR_INFLATION * tail_errors
    tails = np.column_stack([tail.scale * np.exp(-tail_errors[:, 0]), tail.shape - tail_errors[:, 1]])
    weights = count_weights(counts.mean(axis=0)) * (counts.mean(axis=0) > 1)
    return Bootstrap(
        family, shares, -share_errors, tails, -_smoothed(counts, weights), -_smoothed(times, weights)
    )


def _errors(
    y: FloatArray, layout: Layout, climate: Climate, shares: FloatArray, rng: np.random.Generator
) -> tuple[FloatArray, ...]:
    """Of one simulated record: the errors in its shares and its tail, and its spells at its own quantiles."""
    law, n = climate.law, len(y)
    found = np.array([np.count_nonzero(y > level) for level in climate.level(shares)])
    share_errors = ndtri((found + 0.5) / (n + 1)) - ndtri(shares)

    top = int(min(1.5 * max(BROAD_SHARE, float(law.tail.share)), 0.9) * n)
    distinct, ties = np.unique(law.value_at(climate.share(np.partition(y, -top)[-top:])), return_counts=True)
    ties[0] += n - top
    above = 1 - np.cumsum(ties) / n
    tail_errors = np.zeros(2)
    if len(distinct) >= 4 and not law.is_capped:
        threshold, broad = (tail_threshold(distinct, above, float(s)) for s in (law.tail.share, BROAD_SHARE))
        # The pull on the shape could itself be wrong, so each resample is pulled toward another centre.
        refit = fit_tail(
            distinct, ties, law.rounding.resolution, threshold, broad, law.cluster, rng.normal(0, SHAPE_PRIOR)
        )
        true_scale = max(
            law.tail.scale + law.tail.shape * (threshold - law.tail.threshold), law.tail.scale / 3
        )
        tail_errors = np.array([math.log(refit.scale / true_scale), refit.shape - law.tail.shape])

    lengths = [one.lengths for one in spells_above(y, layout, upper_quantiles(y, 1 - SHARES))]
    counts = [np.count_nonzero(row >= steps) for row in lengths for steps in DURATIONS]
    times = [row[row >= steps].sum() / steps for row in lengths for steps in DURATIONS]
    return share_errors, tail_errors, np.array(counts), np.array(times)


def _smoothed(counts: FloatArray, weights: FloatArray) -> FloatArray:
    """Each row's relative errors as a smooth surface, as a fit to all of its counts would feel them."""
    errors = np.log(counts + 0.5)
    errors = ERROR_INFLATION * (errors - errors.mean(axis=0))
    terms = _terms(np.repeat(SHARES, len(DURATIONS)), np.tile(DURATIONS, len(SHARES))) * weights
    return np.linalg.solve(terms @ terms.T + np.diag(SURFACE_PRIOR_SD**-2.0), terms @ (errors * weights).T).T
