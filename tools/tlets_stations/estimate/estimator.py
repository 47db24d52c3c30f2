"""One record and its model, ready for any number of questions."""

import math
from functools import cached_property

import numpy as np

from tlets._support.arrays import FloatArray
from tlets._support.replicates import stream
from tlets.estimate.anomalies import Record
from tlets_stations.estimate.law import Law, fit_law
from tlets_stations.estimate.maxima import Maxima, sustained_maxima
from tlets_stations.estimate.rates import Rates, Tally, at_least, blend, dispersion_of
from tlets_stations.model.model import Model, copies_in_batch
from tlets_stations.model.spells import signed_limit, spells_above
from tlets_stations.record.gaps import fill_short_gaps
from tlets_stations.record.layout import (
    coverage,
    ends_make_a_year,
    places_in_season,
    record_layout,
    whole_season,
)

BATCHES = 4
DURATIONS = [*range(1, 9), 10, *(n * 2**k for k in range(10) for n in (12, 15, 18))]
LEAST_COVERAGE = 0.5  # of a season whose maximum counts
REACH = 72  # steps; rates are always given up to this duration


class Estimator:
    """It simulates its seasons once, and counts each question's spells in them.

    For a record that was moved to today's level, `drift_error` is that level's error.
    """

    def __init__(
        self, record: Record, model: Model, seed: int, drift_error: float = 0
    ) -> None:
        self.record = fill_short_gaps(record)
        self.model = model
        self.seed = seed
        self.drift_error = drift_error
        self.layout = record_layout(self.record)
        self.season = whole_season(self.record)
        self.exposure = len(self.layout) / len(self.season)
        self._laws: dict[int, Law] = {}
        self._rates: dict[tuple[float, int, int], Rates] = {}

    @cached_property
    def seasons(self) -> np.ndarray:
        """Marginal scores, which rise with the values. A row is a simulated season."""
        cycle = self.model.climate.cycle
        needed = cycle.needed(self.season.cells)
        copies = copies_in_batch(self.season)
        batches = []
        for number in range(max(BATCHES, math.ceil(self.layout.n_seasons / copies))):
            rng = stream(self.seed, "seasons", number)
            z = self.model.scores(self.season, copies, rng)
            batches.append(cycle.marginal(z, needed).astype(np.float32))
        return np.vstack(batches)

    @cached_property
    def copies(self) -> np.ndarray:
        """The same seasons with the record's gaps. A row is a copy of the record."""
        n = self.layout.n_seasons
        rows = self.seasons[: len(self.seasons) // n * n]
        places = self.layout.seasons * len(self.season) + places_in_season(self.record)
        return rows.reshape(-1, n * len(self.season)).take(places, axis=1)

    def law(self, lull: int = 0) -> Law:
        if lull not in self._laws:
            marginal = self.model.climate.marginal
            self._laws[lull] = fit_law(self._maxima(lull), marginal, self.drift_error)
        return self._laws[lull]

    def rates(self, threshold: float, steps: int = 1, lull: int = 0) -> Rates:
        """The estimates for every duration that can occur, and at least to `steps`."""
        key = signed_limit(self.record, threshold), max(steps, REACH), lull
        if key not in self._rates:
            self._rates[key] = self._blend(*key)
        return self._rates[key]

    def _blend(self, limit: float, reach: int, lull: int) -> Rates:
        climate = self.model.climate
        level = float(climate.level(climate.marginal.share_above(limit)))
        edge = climate.marginal.edge(limit)
        longest = max(self.law(lull).longest(edge), reach)
        simulated = spells_above(self.seasons, self.season, level, lull)
        gappy = spells_above(self.copies, self.layout, level, lull)
        seen = spells_above(self.record.signed, self.layout, limit, lull)

        n = len(self.seasons)
        tops = np.zeros(n, dtype=np.int64)
        np.maximum.at(tops, simulated.first // len(self.season), simulated.lengths)
        return blend(
            self.law(lull).hazard(edge, np.arange(1, longest + 1)),
            Tally.of(simulated, n, longest),
            at_least(tops, longest) / n,
            Tally.of(gappy, len(self.copies) * self.exposure, longest),
            Tally.of(seen, self.exposure, longest),
            dispersion_of(seen, self.layout.seasons, longest),
            self.exposure,
            self._rate_error(limit, lull, longest),
        )

    def _rate_error(self, limit: float, lull: int, longest: int) -> FloatArray | float:
        """The relative error of each rate that comes from that of today's level."""
        if not self.drift_error:
            return 0.0
        # Calms and dry days stay at the end of the range, whatever the level is.
        most = max(limit, self.model.climate.marginal.values[-2])
        counts = []
        for shifted in (limit - self.drift_error, min(limit + self.drift_error, most)):
            spells = spells_above(self.record.signed, self.layout, shifted, lull)
            counts.append(at_least(spells.lengths, longest) + 3)
        return np.log(counts[0] / counts[1]) / 2

    def _maxima(self, lull: int) -> list[Maxima]:
        climate = self.model.climate
        steps = [d for d in DURATIONS if d < len(self.season)] + [len(self.season)]
        own = sustained_maxima(self.record.signed[None], self.layout, steps, lull)[:, 0]
        model = sustained_maxima(self.seasons, self.season, steps, lull)[..., 0]
        gappy = sustained_maxima(self.copies, self.layout, steps, lull)
        model = climate.marginal.unrounded(climate.share(model))
        gappy = climate.marginal.unrounded(climate.share(gappy))
        whole = model[:, : gappy[0].size].reshape(gappy.shape)

        shares = coverage(self.record)
        season_days = np.unique(366 * self.layout.seasons + self.layout.cells // 24)
        days = np.bincount(season_days // 366) / len(np.unique(self.season.cells // 24))
        if ends_make_a_year(self.record):  # so that no extreme is lost with a part
            own[:, 0] = np.maximum(own[:, 0], own[:, -1])
            gappy[..., 0] = np.maximum(gappy[..., 0], gappy[..., -1])
            for share in (shares, days):
                share[0] += share[-1]
                share[-1] = 0
        shares = np.minimum(shares, 1)
        counted = np.isfinite(own) & (shares >= min(LEAST_COVERAGE, shares.max()))
        # A season that was sampled thinly throughout still has a maximum of one step.
        counted[0] |= (days >= LEAST_COVERAGE) & bool(self.record.start)
        # The record's highest value counts, even if its season is too short to.
        highest = np.where(counted, own, -np.inf).argmax(axis=1)
        own[np.arange(len(own)), highest] = own.max(axis=1)

        maxima = []
        for i, kept in enumerate(counted):
            pair = whole[i][:, kept], gappy[i][:, kept]
            n = shares[kept].sum()
            maxima.append(Maxima(steps[i], own[i, kept], n, model[i], *pair))
        return maxima
