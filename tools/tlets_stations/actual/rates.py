"""How often, and for how long, the model's whole seasons stay above a threshold, with intervals."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from tlets._support.arrays import FloatArray, IntArray
from tlets._support.replicates import stream
from tlets_stations.actual.counting import spells_above
from tlets_stations.actual.doubt import Doubt
from tlets_stations.actual.layout import Layout
from tlets_stations.actual.model import ActualModel, copies_in_batch
from tlets_stations.interval import Interval

FEWEST_BATCHES, MOST_BATCHES = 3, 24
ENOUGH = (
    150  # simulated spells, whose Monte Carlo error of about 10% is small beside so rare a spell's interval
)
HIGHEST = 50.0  # a pooled score that nothing passes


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
class Rates:
    """Per season: the `rate` of spells, the `chance` of any, and the `steps` in them; and their mean length."""

    rate: Interval
    chance: Interval
    steps: Interval
    mean_length: Interval


class Tally:
    """The simulated spells above one threshold, and above where each resample puts it.

    Seasons are simulated until `ENOUGH` spells have lasted `shortest` steps, or `most` batches are spent.
    """

    def __init__(
        self,
        seasons: Seasons,
        doubt: Doubt | None,
        threshold: float,
        lull: int,
        shortest: int = 1,
        most: int = MOST_BATCHES,
    ) -> None:
        climate = seasons.model.climate
        self.doubt, self.share = doubt, float(climate.law.share_above(threshold))
        level = float(np.clip(climate.level(self.share), -HIGHEST, HIGHEST))
        self.others = climate.level(doubt.share_above(climate.law, threshold)) if doubt else np.empty(0)
        finite = self.others[np.isfinite(self.others)]
        ladder = np.quantile(finite, [0, 0.025, 0.15, 0.5, 0.85, 0.975, 1]) if len(finite) else finite
        self.levels = np.unique([level, *ladder])
        self.main = int(np.searchsorted(self.levels, level))

        parts, seen = [], 0
        for number in range(most):
            found = list(spells_above(seasons.batch(number), seasons.season, self.levels, lull))
            first = number * seasons.per_batch
            parts.append([(first + one.first // len(seasons.season), one.lengths) for one in found])
            seen += int(np.count_nonzero(found[self.main].lengths >= shortest))
            if number + 1 >= FEWEST_BATCHES and (seen >= ENOUGH or level == HIGHEST):
                break
        self.simulated = len(parts) * seasons.per_batch
        # For each level: every spell's length, and each season's longest.
        self.lengths: list[IntArray] = []
        self.longest = np.zeros((len(self.levels), self.simulated), dtype=np.int64)
        for row, batches in enumerate(zip(*parts, strict=True)):
            homes, lengths = np.concatenate(batches, axis=1)
            np.maximum.at(self.longest[row], homes, lengths)
            self.lengths.append(lengths)

    def rates(self, shortest: int, misfit: float = 1.0) -> Rates:
        """`misfit` is the ratio of the record's count of such spells to the model's.

        It may be chance, or a fault of the model that no refit would show, so each resample takes a part of it.
        """
        long = [lengths[lengths >= shortest] for lengths in self.lengths]
        rates = np.array([len(lengths) for lengths in long]) / self.simulated
        times = np.array([lengths.sum() for lengths in long]) / self.simulated
        chances = np.mean(self.longest >= shortest, axis=1)
        rate = chance = time = np.empty(0)
        with np.errstate(divide="ignore", invalid="ignore"):
            if self.doubt:
                moved = misfit ** np.linspace(0, 1.5, len(self.doubt))
                factor = moved * self.doubt.count_factor(self.share, shortest)
                rate = factor * self._at_others(rates)
                time = (moved if shortest > 1 else 1) * self.doubt.time_factor(self.share, shortest)
                time *= self._at_others(times)
                # How much seasons differ is itself uncertain. It sets how far this falls short of the rate.
                hazards = np.minimum(-np.log1p(-chances), rates)
                hazard, toward_poisson = factor * self._at_others(hazards), _scattered(-0.5, 1, len(rate))
                chance = -np.expm1(-hazard * np.nan_to_num(rate / hazard, nan=1) ** toward_poisson)
            i = self.main
            return Rates(
                around(rates[i], rate),
                around(chances[i], chance),
                around(times[i], time),
                around(times[i] / rates[i], np.maximum(time / rate, shortest)),
            )

    def longest_once_in(self, periods: Sequence[float]) -> Interval:
        """The steps that the longest spell of a season reaches once in each of `periods` seasons."""
        ordered, estimates, draws = np.sort(self.longest, axis=1), [], []
        for period in periods:
            estimates.append(passed_with_chance(ordered[self.main], 1 / period))
            if self.doubt:
                chances = own_chances(
                    period, self.doubt.count_factor(self.share, max(float(estimates[-1]), 1))
                )
                by_level = np.transpose([passed_with_chance(row, chances) for row in ordered])
                pairs = zip(self.others, by_level, strict=True)
                draws.append(
                    [0 if level == np.inf else np.interp(level, self.levels, row) for level, row in pairs]
                )
        found = around(np.array(estimates), np.transpose(draws))
        return Interval(found.estimate, np.floor(found.lower), np.ceil(found.upper))

    def _at_others(self, figures: FloatArray) -> FloatArray:
        """A figure of each of the tally's levels, at each resample's. Counts fall about geometrically."""
        floor = 0.1 / self.simulated
        found = np.exp(np.interp(self.others, self.levels, np.log(figures + floor))) - floor
        return np.where(np.isposinf(self.others) | (found < 1e-12), 0, found)


def _scattered(low: float, high: float, count: int) -> FloatArray:
    """Evenly spread numbers, in an order that is unrelated to any other."""
    return low + (high - low) * (np.arange(count) * (5**0.5 - 1) / 2 % 1)


def passed_with_chance(ordered: np.ndarray, chance: FloatArray | float) -> FloatArray:
    """The value that this share of the seasons' increasing maxima reach."""
    return ordered[np.clip(len(ordered) * (1 - np.asarray(chance)), 0, len(ordered) - 1).astype(int)]


def own_chances(period: float, factors: FloatArray) -> FloatArray:
    """The model's chance of what comes once in `period` seasons, if spells are `factors` times as frequent."""
    return 1 - (1 - 1 / period) ** (1 / factors)


def around(estimate: FloatArray | float, draws: FloatArray) -> Interval:
    """The central 95% of `draws`, stretched if need be to hold the estimate."""
    found = Interval.of(estimate, draws)
    return Interval(found.estimate, np.minimum(found.lower, estimate), np.maximum(found.upper, estimate))
