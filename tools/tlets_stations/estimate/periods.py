"""The ratio of two periods' rates of spells, from their seasons' counts."""

import math
from dataclasses import dataclass

import numpy as np
from scipy.special import stdtrit

from tlets._support.arrays import FloatArray, IntArray
from tlets.estimate.anomalies import Record, cycle_cells
from tlets_stations.interval import Interval
from tlets_stations.model.spells import signed_limit, spells_above
from tlets_stations.record.layout import (
    COMMON_YEAR,
    record_layout,
    season_stamps,
    whole_season,
)

COUNTED = 0.5  # the least exposure at which a season counts as one
LEAST_DISPERSION = 0.5  # so that a few equal counts do not imply certainty
DEALS = 2000  # of the permutation test


@dataclass(frozen=True, eq=False)
class SeasonCounts:
    """Each season's spells, and its `exposure`: the share that its gaps let be seen."""

    years: IntArray
    counts: IntArray
    exposure: FloatArray

    def within(self, years: tuple[int, int]) -> "SeasonCounts":
        kept = (years[0] <= self.years) & (self.years <= years[1])
        return SeasonCounts(self.years[kept], self.counts[kept], self.exposure[kept])

    @property
    def n_seasons(self) -> int:
        return int(np.sum(self.exposure >= COUNTED))


def count_by_season(
    record: Record, threshold: float, steps: int, lull: int
) -> SeasonCounts:
    """The exposure sums each step's chance of being counted as the start of a spell.

    That chance is 0 if a gap follows too soon for the spell to last. It is higher just
    after a gap, where a spell that is already under way counts too.
    """
    layout = record_layout(record)
    limit = signed_limit(record, threshold)
    spells = spells_above(record.signed, layout, limit, lull).lasting(steps)
    follows = np.diff(layout.positions, prepend=-2) == 1
    under_way = np.sum(spells.lengths - steps + 1)
    after_gap = (under_way + 1) / (np.sum(follows[spells.first]) + 1)
    # A gap in a stormy month or hour hides more spells.
    is_high = record.signed >= np.quantile(record.signed, 0.8)
    high = np.bincount(record.cells, is_high, 12 * 24)
    weights = (high + 1) / (np.bincount(record.cells, minlength=12 * 24) + 5)

    def chances(positions: IntArray, cells: IntArray) -> FloatArray:
        ahead = np.append(positions[steps - 1 :], np.full(steps, -1))[: len(positions)]
        has_room = ahead - positions == steps - 1
        factors = np.where(np.diff(positions, prepend=-2) == 1, 1, after_gap)
        return weights[cells] * has_room * factors

    season = whole_season(record)
    cells = np.tile(cycle_cells(season_stamps(record, COMMON_YEAR)), 3)
    whole = chances(season.repeated(3).positions, cells).reshape(3, -1)[1].sum()
    return SeasonCounts(
        np.unique(record.seasons),
        np.bincount(layout.seasons[spells.first], minlength=layout.n_seasons),
        np.bincount(layout.seasons, chances(layout.positions, record.cells)) / whole,
    )


def rate_ratio(before: SeasonCounts, after: SeasonCounts) -> Interval:
    """The later rate over the earlier, with Wilson's limits, widened for dispersion.

    With no spell before, the ratio is NaN and the upper limit is infinite.
    """
    early = int(before.counts.sum())
    late = int(after.counts.sum())
    if early + late == 0:
        return Interval(math.nan, 0.0, math.inf)
    counts = np.append(before.counts, after.counts)
    exposure = np.append(before.exposure, after.exposure)
    n = before.n_seasons + after.n_seasons
    later = np.arange(len(counts)) >= len(before.counts)
    deals = np.random.default_rng(0).permuted(np.tile(later, (DEALS, 1)), axis=1)
    scores, dispersions = _scores(counts, exposure, np.vstack([later, deals]), n)

    scale = before.exposure.sum() / after.exposure.sum()
    if not (early and late):  # Wilson's limit would be too near, so this is the mid-p
        most = 0.05 ** -(max(dispersions[0], 1) / (early + late)) - 1
        odds = [math.nan, 1 / most, math.inf] if late else [0, 0, most]
        return Interval.of(odds).times(scale)

    # One outlying season inflates Student's critical value, but not the permutations'.
    # Theirs holds only for a ratio of 1, so it serves only where they reject that.
    critical = stdtrit(n - 2, 0.975)
    held = np.quantile(scores, 0.95, method="higher")
    beyond = scores[scores > held * (1 + 1e-9)]
    if scores[0] in beyond:
        critical = min(critical, (held + beyond.min()) / 2)

    # The odds r solve (late - r early)^2 = critical^2 dispersion r (early + late).
    middle = early * late + critical**2 * dispersions[0] * (early + late) / 2
    wide = middle + math.sqrt(middle**2 - (early * late) ** 2)
    return Interval(late / early, late**2 / wide, wide / early**2).times(scale)


def _scores(
    counts: IntArray, exposure: FloatArray, later: np.ndarray, n: int
) -> tuple[FloatArray, FloatArray]:
    """For each row of `later`: the size of the score statistic, and the dispersion."""
    late_rate = later @ counts / np.maximum(later @ exposure, 1e-9)
    early_rate = ~later @ counts / np.maximum(~later @ exposure, 1e-9)
    fitted = np.where(later, late_rate[:, None], early_rate[:, None]) * exposure
    total = counts.sum()
    squares = np.sum((counts - fitted) ** 2, axis=1)
    dispersion = np.maximum(squares / total * n / (n - 2), LEAST_DISPERSION)
    share = later @ exposure / exposure.sum()
    variance = np.maximum(dispersion * total * share * (1 - share), 1e-12)
    return abs(later @ counts - total * share) / np.sqrt(variance), dispersion
