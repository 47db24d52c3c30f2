"""The extremal index of a record, beside that of each model."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from tlets._support.arrays import FloatArray
from tlets._support.ranks import upper_quantiles
from tlets._support.replicates import Band, replicate
from tlets._support.settings import MIN_REACH, Settings
from tlets.estimate.anomalies import Record
from tlets.estimate.extremal_index import extremal_index
from tlets.estimate.families import Estimate
from tlets.estimate.simulate import on_grid
from tlets_stations.families import family_of

LEVELS = (0.9, 0.925, 0.95, 0.965, 0.975, 0.98, 0.99, 0.995)
SIMULATED_STEPS = 400_000  # for each family, in whole records
MOST_RECORDS = 50


@dataclass(frozen=True, eq=False)
class Clustering:
    """K-gaps estimates at each level.

    `observed` and `standard_errors` have a row for each of `ks`. The families' `simulated` estimates use `k`, and
    their `limits` are for an infinite threshold.
    """

    levels: tuple[float, ...]
    ks: tuple[int, ...]
    k: int
    observed: FloatArray = field(repr=False)
    standard_errors: FloatArray = field(repr=False)
    simulated: dict[str, FloatArray]
    limits: dict[str, float]


def measure_clustering(
    record: Record, fits: Mapping[str, Estimate], settings: Settings
) -> Clustering:
    ks, k = ((1, 3, 12), 3) if record.step_hours < 24 else ((1, 2, 4), 1)
    ordered, steps = np.sort(record.anomalies), record.steps(MIN_REACH)
    thresholds = upper_quantiles(ordered, LEVELS)
    count = min(math.ceil(SIMULATED_STEPS / len(steps)), MOST_RECORDS)

    def by_level(series: FloatArray, k: int) -> FloatArray:
        return np.array(
            [
                extremal_index(series, u, k) if u < ordered[-1] else (math.nan,) * 2
                for u in thresholds
            ]
        )

    def simulated(estimate: Estimate) -> FloatArray:
        draw = on_grid(
            family_of(estimate), estimate, record.positions(MIN_REACH), ordered
        )
        return Band.of(
            replicate(
                lambda rng: by_level(draw(rng), k)[:, 0],
                count,
                settings.seed,
                estimate.family,
            )
        ).mean

    observed = np.array([by_level(steps, one) for one in ks])
    models = {family: simulated(estimate) for family, estimate in fits.items()}
    limits = {family: limit(estimate) for family, estimate in fits.items()}
    return Clustering(LEVELS, ks, k, observed[..., 0], observed[..., 1], models, limits)


def limit(estimate: Estimate) -> float:
    """A model's extremal index, or NaN if it has no closed form."""
    closed_form = family_of(estimate).extremal_index
    return closed_form(estimate.parameters) if closed_form else math.nan
