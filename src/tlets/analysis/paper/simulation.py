"""Steps 10 and 11: series from a fitted model, with the record's gaps and marginal law."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from tlets.analysis.replicates import Band, replicate, stream
from tlets.core.settings import MIN_REACH, Settings
from tlets.core.table import Brief
from tlets.maths.arrays import FloatArray, IntArray, upper_quantiles
from tlets.maths.gpd import GPD
from tlets.maths.marginal import Marginal
from tlets.maths.ranking import by_rank
from tlets.maths.spells import tail_statistics
from tlets.models import simulate_ranks
from tlets.models.family import Estimate
from tlets.records.record import Record

Draw = Callable[[np.random.Generator], FloatArray]


@dataclass(frozen=True, eq=False)
class Simulation(Brief):
    """A family's tail statistics over replicates, at each level."""

    family: str
    replicates: int
    statistics: dict[str, Band]


@dataclass(frozen=True, eq=False)
class Synthetic(Brief):
    """One synthetic anomaly for each value of the record."""

    family: str
    anomalies: FloatArray


def on_grid(estimate: Estimate, positions: IntArray, ordered: FloatArray) -> Draw:
    """Draws series that hold the increasing values `ordered` at `positions`, with gaps between."""
    return lambda rng: by_rank(simulate_ranks(estimate, int(positions[-1]) + 1, rng), ordered, positions)


def _ordered(record: Record, gpd: GPD) -> FloatArray:
    return Marginal(record.anomalies, gpd).order_statistics(len(record.values))


def simulate(
    record: Record, gpd: GPD, estimate: Estimate, settings: Settings, threads: int = 1
) -> Simulation:
    ordered = _ordered(record, gpd)
    draw = on_grid(estimate, record.positions(MIN_REACH), ordered)
    thresholds = upper_quantiles(ordered, settings.levels)
    draws = replicate(
        lambda rng: tail_statistics(draw(rng), settings.levels, thresholds=thresholds),
        settings.replicates,
        settings.seed,
        estimate.family,
        threads,
    )
    bands = {name: Band.of([statistics[name] for statistics in draws]) for name in draws[0]}
    return Simulation(estimate.family, settings.replicates, bands)


def synthesise(record: Record, gpd: GPD, estimate: Estimate, settings: Settings) -> Synthetic:
    """The first of the replicates behind the tables."""
    draw = on_grid(estimate, record.positions(MIN_REACH), _ordered(record, gpd))
    series = draw(stream(settings.seed, estimate.family))
    return Synthetic(estimate.family, series[~np.isnan(series)])
