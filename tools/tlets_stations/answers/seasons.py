"""Each season's count of spells, with allowance for its gaps."""

from dataclasses import dataclass

import numpy as np

from tlets._support.arrays import FloatArray, IntArray
from tlets.estimate.anomalies import Record, cycle_cells
from tlets_files.preprocess import on_side
from tlets_stations.actual.counting import Found, signed_limit, spells_above
from tlets_stations.answers.question import Question
from tlets_stations.record.layout import (
    COMMON_YEAR,
    record_layout,
    season_stamps,
    whole_season,
)

COUNTED = 0.5  # the least exposure at which a season is counted


@dataclass(frozen=True, eq=False)
class SeasonCounts:
    """By season: its year, its spells, and its `exposure`, the share of a whole season's count that its gaps leave."""

    years: IntArray
    counts: IntArray
    exposure: FloatArray

    def part(self, kept: np.ndarray) -> "SeasonCounts":
        return SeasonCounts(self.years[kept], self.counts[kept], self.exposure[kept])

    @property
    def rate(self) -> float:
        return float(self.counts.sum() / self.exposure.sum())

    @property
    def n_seasons(self) -> int:
        return int(np.sum(self.exposure >= COUNTED))


def every_spell(record: Record, question: Question) -> Found:
    """The record's spells beyond the question's threshold, however short."""
    side = record if record.below == question.below else on_side(record, question.below)
    limit = signed_limit(side, question.threshold)
    return next(
        spells_above(side.signed, record_layout(record), [limit], question.lull)
    )


def count_by_season(record: Record, question: Question) -> SeasonCounts:
    """Each season's count of spells, and its exposure, which sums each step's chance of being counted as a start.

    That chance is 0 if a gap follows too soon for the spell to last. It is higher just after a gap, where a spell that
    is already under way counts too.
    """
    layout, steps = record_layout(record), question.steps
    found = every_spell(record, question).lasting(steps)
    follows = np.diff(layout.positions, prepend=-2) == 1
    # How much likelier a start is just after a gap: the steps with enough of a spell left, per true start.
    after_gap = (np.sum(found.lengths - steps + 1) + 1) / (
        np.sum(follows[found.first]) + 1
    )

    def chances(positions: IntArray, weights: FloatArray) -> FloatArray:
        ahead = np.append(positions, np.full(steps, -1))[steps - 1 :][: len(positions)]
        has_room, is_after_gap = (
            ahead - positions == steps - 1,
            np.diff(positions, prepend=-2) != 1,
        )
        return weights * has_room * np.where(is_after_gap, after_gap, 1)

    # A gap in a stormy month or hour hides more spells, so steps are weighted by their share of top-fifth values.
    signed = on_side(record, question.below).signed
    high = np.bincount(record.cells, signed >= np.quantile(signed, 0.8), 12 * 24)
    weights = (high + 1) / (np.bincount(record.cells, minlength=12 * 24) + 5)
    whole_weights = weights[cycle_cells(season_stamps(record, COMMON_YEAR))]
    whole = chances(whole_season(record).positions, whole_weights).sum()
    return SeasonCounts(
        np.unique(record.seasons),
        np.bincount(layout.seasons[found.first], minlength=layout.n_seasons),
        np.bincount(layout.seasons, chances(layout.positions, weights[record.cells]))
        / whole,
    )
