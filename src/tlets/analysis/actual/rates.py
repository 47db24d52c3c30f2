"""How often, and for how long, the model's whole seasons stay above a threshold, with intervals."""

from dataclasses import dataclass

import numpy as np

from tlets.analysis.actual.counting import spells_above
from tlets.analysis.actual.doubt import Doubt
from tlets.analysis.actual.layout import Layout
from tlets.analysis.actual.model import ActualModel, copies_in_batch
from tlets.analysis.replicates import Interval, stream
from tlets.maths.arrays import FloatArray

FEWEST_BATCHES, MOST_BATCHES = 3, 24
ENOUGH = 150  # simulated spells, whose Monte Carlo error of about 10% is small beside any interval for so rare a spell
HIGHEST = 50.0  # a pooled score that nothing passes
LADDER = 9  # levels about the question's, between which each resample's figures are interpolated


class Seasons:
    """Whole simulated seasons of one model, in batches. The first few are kept, to serve every question."""

    def __init__(self, model: ActualModel, season: Layout, seed: int) -> None:
        self.model, self.season, self.seed = model, season, seed
        self.per_batch = copies_in_batch(season)
        self._kept: dict[int, FloatArray] = {}

    def batch(self, number: int) -> FloatArray:
        """Pooled scores, with a row for each season."""
        if number in self._kept:
            return self._kept[number]
        rng = stream(self.seed, f"seasons of {self.model.persistence.family}", number)
        scores = self.model.pooled_scores(self.season, self.per_batch, rng)
        if number < FEWEST_BATCHES:
            self._kept[number] = scores
        return scores


@dataclass(frozen=True, eq=False)
class Tally:
    """By level (rows) and simulated season: the spells that last long enough, the steps in them, and the longest."""

    levels: FloatArray
    counts: FloatArray
    steps: FloatArray
    longest: FloatArray

    def at(self, figures: FloatArray, levels: FloatArray) -> FloatArray:
        """A figure of each of the tally's levels, interpolated at other `levels`. Counts fall geometrically."""
        floor = 0.1 / self.counts.shape[1]
        found = np.exp(np.interp(levels, self.levels, np.log(figures + floor))) - floor
        return np.where(np.isposinf(levels), 0, np.maximum(found, 0))


def tally(
    seasons: Seasons, levels: FloatArray, main: float, shortest: int, most: int = MOST_BATCHES
) -> Tally:
    """Simulate until the spells above the level `main` are many, or `most` batches are spent."""
    parts, found, n = [], 0, seasons.per_batch
    for number in range(most):
        part = np.zeros((3, len(levels), n))
        for row, spells in enumerate(spells_above(seasons.batch(number), seasons.season, levels)):
            np.maximum.at(part[2, row], spells.first // len(seasons.season), spells.lengths)
            long = spells.lasting(shortest)
            homes = long.first // len(seasons.season)
            part[:2, row] = np.bincount(homes, minlength=n), np.bincount(homes, long.lengths, n)
        parts.append(part)
        found += part[0, np.searchsorted(levels, main)].sum()
        if number + 1 >= FEWEST_BATCHES and (found >= ENOUGH or main >= HIGHEST):
            break
    return Tally(levels, *np.concatenate(parts, axis=2))


@dataclass(frozen=True, eq=False)
class Rates:
    """Per season: the `rate` of spells, the `chance` of any, and the `steps` in them."""

    rate: Interval
    chance: Interval
    steps: Interval
    simulated: int  # seasons


def rates(seasons: Seasons, doubt: Doubt, threshold: float, shortest: int, misfit: float = 1.0) -> Rates:
    """`misfit` is the ratio of the record's count of such spells to the model's. It may be chance, or a fault of the
    model that no refit would show, so each resample is moved by its own part of it."""
    climate = seasons.model.climate
    share = float(climate.law.share_above(threshold))
    main = float(np.clip(climate.level(share), -HIGHEST, HIGHEST))
    others = climate.level(doubt.share_above(climate.law, threshold)) if len(doubt) else np.empty(0)
    finite = others[np.isfinite(others)]
    ladder = np.quantile(finite, np.linspace(0, 1, LADDER) ** 1.5) if len(finite) else finite
    found = tally(seasons, np.unique([main, *ladder]), main, shortest)
    figures = found.counts.mean(axis=1), (found.counts > 0).mean(axis=1), found.steps.mean(axis=1)
    estimates = [figure[np.searchsorted(found.levels, main)] for figure in figures]
    draws: list[FloatArray] = [np.empty(0)] * 3
    if len(doubt):
        rate, chance, steps = (found.at(figure, others) for figure in figures)
        moved = misfit ** np.linspace(0, 1.5, len(doubt))
        factor = moved * doubt.count_factor(share, shortest)
        draws = [
            rate * factor,
            1 - (1 - chance.clip(0, 1)) ** factor,
            steps * doubt.time_factor(share, shortest),
        ]
    intervals = [around(estimate, drawn) for estimate, drawn in zip(estimates, draws, strict=True)]
    return Rates(intervals[0], intervals[1], intervals[2], found.counts.shape[1])


def around(estimate: float, draws: FloatArray) -> Interval:
    """The central 95% of `draws`, stretched if need be to hold the estimate."""
    interval = Interval.of(estimate, draws)
    return Interval(
        interval.estimate, np.minimum(interval.lower, estimate), np.maximum(interval.upper, estimate)
    )
