"""An estimator's bias and standard error, on records simulated from a fitted model."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from tlets._support.arrays import FloatArray, spread
from tlets._support.errors import InputError
from tlets._support.ranks import by_rank
from tlets._support.replicates import Mapper, serial_map, stream
from tlets.estimate.anomalies import Record, mean_cycle
from tlets.estimate.catalogue import find_family
from tlets.estimate.families import Estimate, Sample

POOL_STEPS = 1_000_000  # bounds the memory, and the time of the one fit to a whole pool
SMALLEST_POOL = 10  # records
LARGEST_POOL = 50


@dataclass(frozen=True, eq=False)
class Simulated:
    """Estimates from simulated records.

    Each of `pools` has a row for each of its records that could be fitted. `whole` is
    the estimate from the first pool taken as one long record.
    """

    pools: list[FloatArray]
    whole: FloatArray

    @property
    def rows(self) -> FloatArray:
        return np.vstack(self.pools)

    @property
    def bias(self) -> FloatArray:
        """The first pool's mean estimate less `whole`, so that most noise cancels."""
        return self.pools[0].mean(axis=0) - self.whole

    @property
    def standard_error(self) -> FloatArray:
        """The standard deviation within pools, since all pools hold the same values."""
        pools = [pool for pool in self.pools if len(pool)]
        squares = np.sum([len(pool) * pool.var(axis=0) for pool in pools], axis=0)
        return np.sqrt(squares / (len(self.rows) - len(pools)))


def simulate_estimates(
    record: Record,
    own: Sample,
    model: Estimate,
    measure: Callable[[Sample], FloatArray],
    count: int,
    mapper: Mapper = serial_map,
) -> Simulated:
    """Apply `measure` to `count` simulated records.

    They have the dependence of `model`, and the gaps and law of `own`. A pool of
    records is ranked as one series, so the number of storms varies between them, and
    some have a larger storm than the real record.
    """
    settings = own.settings
    family = find_family(model.family)
    positions = record.positions(settings.reach)
    stride = len(own.steps) + settings.reach
    size = int(np.clip(POOL_STEPS // stride, SMALLEST_POOL, LARGEST_POOL))
    size = min(size, count)
    places = (stride * np.arange(size)[:, None] + positions).ravel()
    ordered = own.marginal.order_statistics(len(places))
    failure = np.full_like(measure(own), np.nan)

    def attempt(steps: FloatArray) -> FloatArray:
        try:
            return measure(Sample(steps, settings))
        except InputError:
            return failure

    def measure_record(values: FloatArray) -> FloatArray:
        if record.start:
            cycle = mean_cycle(values, record.cells, by_month=record.season is None)
            values = values - cycle.ravel()[record.cells]
        return attempt(spread(values, positions))

    def measure_pool(number: int) -> Simulated:
        rng = stream(settings.seed, "records for intervals", number)
        steps = by_rank(family.draw(model, size * stride, rng), ordered, places)
        records = steps[places].reshape(size, -1)
        remaining = count - number * size
        rows = np.array([measure_record(values) for values in records[:remaining]])
        fitted = rows[np.isfinite(rows).all(axis=1)]
        if number > 0:
            return Simulated([fitted], failure)
        if record.start:
            steps = steps - ordered.mean()  # so long a record has a flat mean cycle
        return Simulated([fitted], attempt(steps))

    numbers = range(math.ceil(count / size))
    found = mapper(measure_pool, numbers, "Simulating records for intervals")
    return Simulated([one.pools[0] for one in found], found[0].whole)
