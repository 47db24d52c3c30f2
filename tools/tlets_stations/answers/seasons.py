"""Each season's count of spells, with allowance for its gaps, and whether the counts drift."""

import shlex
from dataclasses import dataclass

import numpy as np

from tlets._support.arrays import FloatArray, IntArray
from tlets.estimate.anomalies import Record, cycle_cells
from tlets_files.preprocess import on_side
from tlets_stations.actual.counting import Found, signed_limit, spells_above
from tlets_stations.actual.layout import COMMON_YEAR, record_layout, season_stamps, whole_season
from tlets_stations.answers.question import Question, in_unit
from tlets_stations.interval import figures
from tlets_stations.options import as_flags

COUNTED = 0.5  # the least exposure at which a season is counted
MIN_SEASONS_FOR_TREND = 8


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
    return next(spells_above(side.signed, record_layout(record), [limit], question.lull))


def count_by_season(record: Record, question: Question) -> SeasonCounts:
    """The exposure sums each step's chance of being counted as the start of a spell.

    That is 0 if a gap follows too soon for the spell to last. It is higher just after a gap, where a spell that is
    already under way counts too.
    """
    layout, steps = record_layout(record), question.steps
    found = every_spell(record, question).lasting(steps)
    follows = np.diff(layout.positions, prepend=-2) == 1
    # The steps from which a spell still lasts long enough, for each step at which one really starts.
    after_gap = (np.sum(found.lengths - steps + 1) + 1) / (np.sum(follows[found.first]) + 1)

    def chances(positions: IntArray, weights: FloatArray) -> FloatArray:
        ahead = np.append(positions, np.full(steps, -1))[steps - 1 :][: len(positions)]
        has_room, is_after_gap = ahead - positions == steps - 1, np.diff(positions, prepend=-2) != 1
        return weights * has_room * np.where(is_after_gap, after_gap, 1)

    # Missing the stormy months or hours costs more. The top fifth of the values shows which those are.
    signed = on_side(record, question.below).signed
    high = np.bincount(record.cells, signed >= np.quantile(signed, 0.8), 12 * 24)
    weights = (high + 1) / (np.bincount(record.cells, minlength=12 * 24) + 5)
    whole_weights = weights[cycle_cells(season_stamps(record, COMMON_YEAR))]
    whole = chances(whole_season(record).positions, whole_weights).sum()
    return SeasonCounts(
        np.unique(record.seasons),
        np.bincount(layout.seasons[found.first], minlength=layout.n_seasons),
        np.bincount(layout.seasons, chances(layout.positions, weights[record.cells])) / whole,
    )


def trend(every: SeasonCounts) -> tuple[SeasonCounts, SeasonCounts, float] | None:
    """If the counts have a clear trend: the earlier half of the seasons, the later half, and the p-value."""
    from scipy.stats import kendalltau

    seasons = every.part(every.exposure >= COUNTED)
    rates = np.round(seasons.counts / seasons.exposure)  # or a leap day would break ties
    if len(rates) < MIN_SEASONS_FOR_TREND or np.ptp(rates) == 0:
        return None
    tau, p = kendalltau(seasons.years, rates, method="asymptotic")
    middle = seasons.years[len(rates) // 2]
    early, late = every.part(every.years < middle), every.part(every.years >= middle)
    return (early, late, p) if p < 0.05 and (late.rate - early.rate) * tau > 0 else None


def drift(record: Record, question: Question) -> str:
    """A note on such a trend, or nothing."""
    if record.start is None or not (found := trend(count_by_season(record, question))):
        return ""
    early, late, p = found
    before, after = (f"{part.years[0]}:{part.years[-1]}" for part in (early, late))
    return (
        f"These spells have become {'more' if late.rate > early.rate else 'less'} frequent, from "
        f"{figures(early.rate)} a season in {before.replace(':', '-')} to {figures(late.rate)} in "
        f"{after.replace(':', '-')} (Kendall's test for a trend, p {'< 0.001' if p < 0.001 else f'= {p:.3f}'}). The "
        "cause may be the climate or the station. The answer assumes no trend, so consider keeping to recent "
        f"--years. To size the change, run: {_command(record, question, before, after)}"
    )


def _command(record: Record, question: Question, before: str, after: str) -> str:
    files, origin = list(record.origin.files) or ["FILE"], in_unit(record.origin, question.unit)
    threshold = f"{question.threshold / origin.user_factor:.10g}"
    options = record.origin.options | {
        "join": len(files) > 1 or None,
        "season": record.season and ":".join(record.season),
        "gaps": None if record.gaps == "keep" else record.gaps,
        "before": before,
        "after": after,
        "threshold": threshold + (origin.user_unit if origin.unit == "m/s" else ""),
        "duration": question.steps * record.time_per_step,
        "lull": question.lull * record.time_per_step or None,
        "below": question.below or None,
        "out": "comparison",
    }
    return f"tlets compare {shlex.join(files)} {as_flags(options)}"
