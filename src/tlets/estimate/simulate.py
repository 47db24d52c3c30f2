"""Step 10: series from a fitted model, with the record's gaps and marginal law."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

import numpy as np

from tlets._support.arrays import FloatArray, IntArray
from tlets._support.ranks import by_rank, upper_quantiles
from tlets._support.replicates import Band, Mapper, replicate, serial_map, stream
from tlets._support.settings import MIN_REACH
from tlets.estimate.anomalies import Record
from tlets.estimate.families import Estimate, Family
from tlets.estimate.marginal import GPD, Marginal
from tlets.estimate.runs_and_sums import tail_statistics

Draw = Callable[[np.random.Generator], FloatArray]


@dataclass(frozen=True, eq=False)
class Simulation:
    """A family's tail statistics over replicates, at each level."""

    family: str
    replicates: int
    statistics: dict[str, Band] = field(repr=False)


@dataclass(frozen=True, eq=False)
class Synthetic:
    """One synthetic anomaly for each value of the record."""

    family: str
    anomalies: FloatArray = field(repr=False)


def on_grid(
    family: Family, estimate: Estimate, positions: IntArray, ordered: FloatArray
) -> Draw:
    """A function that simulates a series, with the values `ordered` by rank.

    They are put at `positions`, and the other steps are gaps.
    """
    length = int(positions[-1]) + 1

    def draw(rng: np.random.Generator) -> FloatArray:
        return by_rank(family.draw(estimate, length, rng), ordered, positions)

    return draw


def _ordered(record: Record, gpd: GPD) -> FloatArray:
    return Marginal(record.anomalies, gpd).order_statistics(len(record.values))


def simulate(
    record: Record,
    gpd: GPD,
    family: Family,
    estimate: Estimate,
    levels: Sequence[float],
    replicates: int,
    seed: int,
    mapper: Mapper = serial_map,
) -> Simulation:
    """The runs and sums of `replicates` synthetic records.

    `mapper` may spread them over several cores.
    """
    ordered = _ordered(record, gpd)
    draw = on_grid(family, estimate, record.positions(MIN_REACH), ordered)
    thresholds = upper_quantiles(ordered, levels)

    def measure(rng: np.random.Generator) -> dict[str, FloatArray]:
        return tail_statistics(draw(rng), levels, thresholds=thresholds)

    draws = replicate(measure, replicates, seed, estimate.family, mapper)
    bands = {
        name: Band.of([statistics[name] for statistics in draws]) for name in draws[0]
    }
    return Simulation(estimate.family, replicates, bands)


def synthesise(
    record: Record, gpd: GPD, family: Family, estimate: Estimate, seed: int
) -> Synthetic:
    """One synthetic record: the first of the replicates that `simulate` draws."""
    draw = on_grid(family, estimate, record.positions(MIN_REACH), _ordered(record, gpd))
    series = draw(stream(seed, estimate.family))
    return Synthetic(estimate.family, series[~np.isnan(series)])
