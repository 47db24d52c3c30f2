"""The model of the actual values, which joins a family's dependence to the climate, and its simulation."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd
from scipy.special import ndtri

from tlets._support.arrays import FloatArray, Seed, generator, spread, whole
from tlets._support.errors import InputError
from tlets._support.ranks import by_rank, upper_quantiles
from tlets._support.settings import Settings
from tlets.estimate.anomalies import Record
from tlets.estimate.families import Estimate, Family, Sample
from tlets_files.source import MAX_ROWS
from tlets_stations.actual.choices import PRIOR_SEASONS, USUAL_SPREAD
from tlets_stations.actual.climate import Climate
from tlets_stations.actual.counting import normal_scores
from tlets_stations.actual.matching import match_spells
from tlets_stations.families import adopt, simulate_ranks
from tlets_stations.record.layout import (
    Layout,
    record_layout,
    season_stamps,
    stamped_layout,
    whole_season,
)

BATCH = 1_000_000  # steps that are ranked together, so that the number of storms can vary between seasons
MAX_SPREAD = 0.7


MAX_SEASONS = 5000  # so that the years keep four digits


@dataclass(frozen=True, eq=False)
class Persistence:
    """How conditional scores follow one another: a family's series, plus a shift that lasts the whole season.

    `season_spread` is the standard deviation of that shift.
    """

    estimate: Estimate
    season_spread: float

    @property
    def family(self) -> str:
        return self.estimate.family


@dataclass(frozen=True, eq=False)
class ActualModel:
    climate: Climate
    persistence: Persistence

    def conditional_scores(
        self, layout: Layout, copies: int, rng: np.random.Generator, batch: int = BATCH
    ) -> FloatArray:
        """Simulate conditional scores, which are standard normal, with a row for each copy of `layout`."""
        length = max(copies * layout.span, batch)
        series = by_rank(
            simulate_ranks(self.persistence.estimate, length, rng),
            normal_scores(length),
        )
        z = (
            series[: copies * layout.span]
            .reshape(copies, -1)
            .take(layout.positions, axis=1)
        )
        size = self.persistence.season_spread
        z *= math.sqrt(1 - size**2)
        z += (size * rng.standard_normal((copies, layout.n_seasons))).take(
            layout.seasons, axis=1
        )
        return z

    def marginal_scores(
        self, layout: Layout, copies: int, rng: np.random.Generator, batch: int = BATCH
    ) -> FloatArray:
        """Simulate marginal scores. They rise with the values, so spells can be counted without converting them."""
        cycle = self.climate.cycle
        return cycle.marginal(
            self.conditional_scores(layout, copies, rng, batch),
            cycle.needed(layout.cells),
        )

    def values(self, layout: Layout, rng: np.random.Generator) -> FloatArray:
        return self.climate.values(
            self.conditional_scores(layout, 1, rng)[0], layout.cells
        )


def copies_in_batch(layout: Layout) -> int:
    return math.ceil(BATCH / layout.span)


def fit_persistence(
    record: Record, climate: Climate, family: Family, settings: Settings
) -> Persistence:
    return Scores(record, climate, settings).fit(family)


class Scores:
    """The conditional scores of a record, to which each family is fitted."""

    def __init__(self, record: Record, climate: Climate, settings: Settings) -> None:
        self.values, self.layout = record.signed, record_layout(record)
        self.record, self.climate, self.settings = record, climate, settings
        self.z = climate.scores(self.values, self.layout.cells)

    def fit(self, family: Family) -> Persistence:
        if family.name == "free_tail":
            # Such a fit needs the spread before the dependence is known, so a first guess stands in for that.
            guess = self._season_spread(None)
            estimate = match_spells(
                self.values,
                self.layout,
                self.climate,
                guess,
                self.record.step_hours,
                self.record.below,
            )
        else:
            try:
                estimate = family.estimate(self._sample)
            except InputError:
                estimate = family.estimate(self._untied_sample)
        estimate = adopt(family, estimate)
        return Persistence(estimate, self._season_spread(estimate))

    @cached_property
    def _sample(self) -> Sample:
        return Sample(spread(self.z, self.layout.positions), self.settings)

    @cached_property
    def _untied_sample(self) -> Sample:
        """The scores with ties broken, as tied calms have no tail to fit. Calmer neighbours give a higher rank."""
        nearby = np.convolve(self.z, np.bartlett(13), "same")
        ranked = np.empty(len(self.z))
        ranked[
            np.lexsort((np.random.default_rng(0).random(len(self.z)), nearby, self.z))
        ] = normal_scores(len(self.z))
        return Sample(spread(ranked, self.layout.positions), self.settings)

    def _season_spread(self, estimate: Estimate | None) -> float:
        """The standard deviation of the seasons' shifts: how much seasons differ beyond what storms explain."""
        observed, seasons = _season_variance(self.z[None], self.layout)
        explained = observed / 2
        if estimate:
            model = ActualModel(self.climate, Persistence(estimate, 0))
            copies = math.ceil(BATCH / 4 / self.layout.span)
            z = model.conditional_scores(
                self.layout, copies, np.random.default_rng(0), BATCH // 4
            )
            explained = _season_variance(z, self.layout)[0]
        weights = [max(seasons - 1, 0), PRIOR_SEASONS]
        variance = np.average(
            [max(observed - explained, 0), USUAL_SPREAD**2], weights=weights
        )
        return min(math.sqrt(variance / (1 + variance)), MAX_SPREAD)


def _season_variance(z: FloatArray, layout: Layout) -> tuple[float, int]:
    """The variance between seasons of the probit of their share of top-decile scores, and how many seasons count."""
    sizes = np.bincount(layout.seasons)
    full = sizes >= sizes.max() / 2
    starts = np.cumsum(sizes) - sizes
    high = np.add.reduceat(
        z > upper_quantiles(z.ravel(), [0.9])[0], starts, axis=1, dtype=int
    )
    probits = ndtri((high[:, full] + 1) / (sizes[full] + 2))
    return (float(probits.var(ddof=1)) if probits.size > 1 else 0.0), int(full.sum())


def synthetic_seasons(
    record: Record, model: ActualModel, seasons: int, seed: Seed
) -> pd.Series:
    """Simulate seasons of values, dated after the record so that none can be mistaken for an observation."""
    season, rng = whole_season(record), generator(seed)
    if whole(seasons, "seasons", 1) > (
        most := min(MAX_SEASONS, MAX_ROWS // len(season))
    ):
        raise InputError(
            f"seasons is {seasons:,}, above the limit of {most:,}; simulate again with other seeds"
        )
    name = f"synthetic {record.origin.quantity}"
    if record.start is None:
        steps = np.arange(seasons * len(season))
        layout = Layout(steps, steps // len(season), np.zeros_like(steps))
        return pd.Series(
            record.sign * model.values(layout, rng), name=name
        ).rename_axis("hour")
    stamps = [
        season_stamps(record, int(record.seasons[-1]) + 1 + i) for i in range(seasons)
    ]
    size = 2 * copies_in_batch(season)  # seasons at a time, to bound the memory
    values = [
        model.values(stamped_layout(record, stamps[i : i + size]), rng)
        for i in range(0, seasons, size)
    ]
    index = pd.DatetimeIndex(
        np.concatenate(stamps), tz="UTC" if record.in_utc else None, name="time"
    )
    return pd.Series(record.sign * np.concatenate(values) + 0.0, index, name=name)
