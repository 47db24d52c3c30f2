"""The free tail joined to the climate: its fit and its simulation."""

import math
from dataclasses import dataclass

import numpy as np
from scipy.special import ndtri

from tlets._support.arrays import FloatArray
from tlets._support.ranks import by_rank, normal_scores, upper_quantiles
from tlets.estimate import free_tail
from tlets.estimate.anomalies import Record
from tlets_stations.model.climate import Climate, fit_climate
from tlets_stations.model.matching import match_spells
from tlets_stations.record.layout import Layout, record_layout

BATCH = 500_000  # steps are ranked in long batches, so that seasons vary in storms
MOST_SPREAD = 0.7  # of a season's shift, as a standard deviation in scores


@dataclass(frozen=True, eq=False)
class Model:
    """Conditional scores follow the free tail, plus a shift that lasts the season."""

    climate: Climate
    parameters: dict[str, float]
    season_spread: float  # the standard deviation of that shift

    def scores(
        self, layout: Layout, copies: int, rng: np.random.Generator
    ) -> FloatArray:
        """Simulated conditional scores, with a row for each copy of `layout`."""
        steps = copies * layout.span
        series = free_tail.simulate(self.parameters, max(steps, BATCH), rng)
        z = by_rank(series, normal_scores(len(series)))[:steps]
        z = z.reshape(copies, -1).take(layout.positions, axis=1)
        shifts = self.season_spread * rng.standard_normal((copies, layout.n_seasons))
        z *= math.sqrt(1 - self.season_spread**2)
        z += shifts.take(layout.seasons, axis=1)
        return z


def copies_in_batch(layout: Layout) -> int:
    return math.ceil(BATCH / layout.span)


def fit_model(record: Record) -> Model:
    climate = fit_climate(record)
    layout = record_layout(record)
    scores = climate.scores(record.signed, layout.cells)
    variance = _season_variance(scores[None], layout)

    def spread_beyond(explained: float) -> float:
        """How much the seasons differ, beyond the variance that storms explain."""
        left = max(variance - explained, 0)
        return min(math.sqrt(left / (1 + left)), MOST_SPREAD)

    # The fit needs the spread before the storms are known, so a guess stands in.
    parameters = match_spells(record, climate.cycle, spread_beyond(variance / 2))
    storms = Model(climate, parameters, 0.0)
    simulated = storms.scores(layout, copies_in_batch(layout), np.random.default_rng(0))
    explained = _season_variance(simulated, layout)
    return Model(climate, parameters, spread_beyond(explained))


def _season_variance(z: FloatArray, layout: Layout) -> float:
    """The variance of the probit of a season's share of the top tenth of the scores."""
    sizes = np.bincount(layout.seasons)
    full = sizes >= sizes.max() / 2
    is_high = z > upper_quantiles(z.ravel(), [0.9])[0]
    high = np.add.reduceat(is_high, np.cumsum(sizes) - sizes, axis=1, dtype=int)
    probits = ndtri((high[:, full] + 1) / (sizes[full] + 2))
    if probits.size < 2:
        return 0.0
    return float(probits.var(ddof=1))
