"""Records like the user's, simulated from a fitted model, on which the errors of an estimator can be seen."""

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
SMALLEST_POOL, LARGEST_POOL = 10, 50  # in records


@dataclass(frozen=True, eq=False)
class Simulated:
    """Estimates from simulated records: an array for each pool, with a row for each record that could be fitted.

    `whole` is the estimate from the first pool taken as one long record.
    """

    pools: list[FloatArray]
    whole: FloatArray

    @property
    def rows(self) -> FloatArray:
        return np.vstack(self.pools)

    @property
    def bias(self) -> FloatArray:
        """The first pool's mean estimate less the estimate from that pool as one record, so most noise cancels."""
        return self.pools[0].mean(axis=0) - self.whole

    @property
    def standard_error(self) -> FloatArray:
        """The standard deviation of the estimates within pools; not between, as all pools hold the same values."""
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
    """Apply `measure` to `count` simulated records, with the dependence of `model` and the gaps and law of `own`.

    A pool of records is ranked as one series, so the number of storms varies between them, and some have a larger storm
    than the real record.
    """
    settings, positions = own.settings, record.positions(own.settings.reach)
    stride, failure = len(own.steps) + settings.reach, measure(own) * np.nan
    size = min(int(np.clip(POOL_STEPS // stride, SMALLEST_POOL, LARGEST_POOL)), count)
    places = (stride * np.arange(size)[:, None] + positions).ravel()
    ordered = own.marginal.order_statistics(len(places))

    def attempt(steps: FloatArray) -> FloatArray:
        try:
            return measure(Sample(steps, settings))
        except InputError:
            return failure

    def anomalies(values: FloatArray) -> FloatArray:
        if record.start:
            values = values - mean_cycle(values, record.cells, record.season is None).ravel()[record.cells]
        return spread(values, positions)

    def fit_pool(number: int) -> tuple[FloatArray, FloatArray]:
        rng = stream(settings.seed, "records for intervals", number)
        steps = by_rank(find_family(model.family).draw(model, size * stride, rng), ordered, places)
        records = steps[places].reshape(size, -1)[: count - number * size]
        found = np.array([attempt(anomalies(values)) for values in records])
        # On so long a record the mean cycle is flat.
        return found, attempt(steps - (ordered.mean() if record.start else 0)) if number == 0 else failure

    fitted = mapper(fit_pool, range(math.ceil(count / size)), "Simulating records for intervals")
    return Simulated([rows[np.isfinite(rows).all(axis=1)] for rows, _ in fitted], fitted[0][1])
