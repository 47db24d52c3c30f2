"""The extremal index of a record's anomalies, beside that of each fitted model."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from tlets.analysis.paper.simulation import on_grid
from tlets.analysis.replicates import Band, replicate
from tlets.core.settings import MIN_REACH, Settings
from tlets.core.table import Brief
from tlets.maths.arma import ARMA
from tlets.maths.arrays import FloatArray, upper_quantiles
from tlets.maths.clusters import extremal_index
from tlets.models.family import Estimate
from tlets.records.record import Record

LEVELS = (0.9, 0.925, 0.95, 0.965, 0.975, 0.98, 0.99, 0.995)
SIMULATED_STEPS = 400_000  # for each family, in whole records
MOST_RECORDS = 50


@dataclass(frozen=True, eq=False)
class Clustering(Brief, shown="k levels simulated limits"):
    """K-gaps estimates at each level.

    `observed` and `standard_errors` have a row for each of `ks`. The families' `simulated` estimates use `k`, and
    their `limits` are for an infinite threshold.
    """

    levels: tuple[float, ...]
    ks: tuple[int, ...]
    k: int
    observed: FloatArray
    standard_errors: FloatArray
    simulated: dict[str, FloatArray]
    limits: dict[str, float]


def measure_clustering(record: Record, fits: Mapping[str, Estimate], settings: Settings) -> Clustering:
    ks, k = ((1, 3, 12), 3) if record.step_hours < 24 else ((1, 2, 4), 1)
    ordered, steps = np.sort(record.anomalies), record.steps(MIN_REACH)
    thresholds = upper_quantiles(ordered, LEVELS)
    count = min(math.ceil(SIMULATED_STEPS / len(steps)), MOST_RECORDS)

    def by_level(series: FloatArray, k: int) -> FloatArray:
        return np.array(
            [extremal_index(series, u, k) if u < ordered[-1] else (math.nan,) * 2 for u in thresholds]
        )

    def simulated(estimate: Estimate) -> FloatArray:
        draw = on_grid(estimate, record.positions(MIN_REACH), ordered)
        return Band.of(
            replicate(lambda rng: by_level(draw(rng), k)[:, 0], count, settings.seed, estimate.family)
        ).mean

    observed = np.array([by_level(steps, one) for one in ks])
    models = {family: simulated(estimate) for family, estimate in fits.items()}
    limits = {family: limit(estimate) for family, estimate in fits.items()}
    return Clustering(LEVELS, ks, k, observed[..., 0], observed[..., 1], models, limits)


def limit(estimate: Estimate) -> float:
    """A model's extremal index, or NaN if it has no closed form.

    With heavy-tailed noise a cluster comes from one large shock, so the index is the largest weight's share.
    """
    p = estimate.parameters
    match estimate.family:
        case "transformed_linear" | "linear_positive":
            return ARMA.from_parameters(p).extremal_index()
        case "linear_real":  # a shock is as likely to be negative, and then the negative weights count
            psi = ARMA.from_parameters(p).two_sided_psi()[1]
            return float((psi.max() ** 2 + min(psi.min(), 0) ** 2) / (psi @ psi))
        case "max_arma":
            second = max(p["phi"], p["theta"]) ** 2
            return max(1, second) / (1 + second / (1 - p["phi"] ** 2))
        case "free_tail" if p["xi"] > 0:
            return 1 / (sum(-1 / math.expm1(-1 / (p[time] * p["xi"])) for time in ("decay", "build")) - 1)
        case "free_tail" | "gaussian":
            return 1.0
    return math.nan
