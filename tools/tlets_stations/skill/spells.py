"""The held-out score of spells of the actual values, beside counting. docs/evidence.md gives the protocol."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from tlets._support.arrays import FloatArray
from tlets._support.errors import InputError
from tlets._support.replicates import stream
from tlets._support.settings import LEVELS, Settings
from tlets.estimate.anomalies import Record
from tlets.estimate.families import Family
from tlets_stations.actual.climate import describe_climate
from tlets_stations.actual.counting import spell_counts
from tlets_stations.actual.layout import part_of, record_layout, whole_season
from tlets_stations.actual.model import ActualModel, Scores, copies_in_batch
from tlets_stations.blocks import blocks_to_hold_out
from tlets_stations.families import FAMILIES
from tlets_stations.workers import share_out

DURATIONS = (1, 3, 6, 12, 24)  # steps
COUNTING, DEFAULT_FAMILY = "counting", "free_tail"
FULL = 0.8  # the share of its steps that a season needs
MARGIN = 0.25  # the share of the default family's error that another must save; less is mostly chance
FEWEST_FOR_SHORT = 6


@dataclass(frozen=True, eq=False)
class Fold:
    """Spells in the unseen part, by level (rows) and duration: `observed`, and `expected` by each method."""

    observed: FloatArray
    expected: dict[str, FloatArray]


@dataclass(frozen=True, eq=False)
class SpellScore:
    """The folds of one record, or the `problem` that prevents the test."""

    split: str
    folds: list[Fold] = field(default_factory=list)
    problem: str = ""

    @property
    def errors(self) -> dict[str, float]:
        return spell_errors(self.folds)

    @property
    def recommended(self) -> str:
        """The family with the least error, if it beats the default one by `MARGIN`, and otherwise that."""
        errors = {name: error for name, error in self.errors.items() if name != COUNTING}
        best = min(errors, key=errors.__getitem__, default=DEFAULT_FAMILY)
        return best if errors and errors[best] < (1 - MARGIN) * errors[DEFAULT_FAMILY] else DEFAULT_FAMILY


def shared_methods(folds: Sequence[Fold]) -> list[str]:
    return [
        name for name in (folds[0].expected if folds else ()) if all(name in fold.expected for fold in folds)
    ]


def spell_errors(folds: Sequence[Fold]) -> dict[str, float]:
    """For each method, the mean of |log((observed + 1) / (expected + 1))| over the cells and folds."""
    return {
        name: float(np.mean([abs(np.log((fold.observed + 1) / (fold.expected[name] + 1))) for fold in folds]))
        for name in shared_methods(folds)
    }


def pooled_counts(folds: Sequence[Fold], method: str) -> tuple[FloatArray, FloatArray]:
    """The expected and the observed spells of each cell, summed over the folds."""
    return np.sum([fold.expected[method] for fold in folds], axis=0), np.sum(
        [f.observed for f in folds], axis=0
    )


def score_spells(
    record: Record, settings: Settings, threads: int = 1, families: Mapping[str, Family] = FAMILIES
) -> SpellScore:
    """Fit to alternate seasons and score on the others, both ways round."""
    if len(full_seasons(record)) >= 2 and record.start:
        split = "alternate seasons" if record.season else "alternate years"
        halves = alternate_seasons(record)
    else:
        blocks = blocks_to_hold_out(record)
        split, parities = (
            f"alternate {blocks.name}",
            np.repeat(np.arange(len(blocks)) % 2, np.diff(blocks.edges)),
        )
        halves = [parities == 0, parities == 1]
    return _score(record, split, [halves, halves[::-1]], settings, threads, families)


def score_short(record: Record, settings: Settings, families: Mapping[str, Family] = FAMILIES) -> SpellScore:
    """Fit to three seasons (the second, the middle one and the last but one), and score on the rest."""
    if len(full_seasons(record)) < FEWEST_FOR_SHORT:
        return SpellScore(
            "three seasons", problem=f"The record has fewer than {FEWEST_FOR_SHORT} full seasons."
        )
    return _score(record, "three seasons", [three_seasons(record)], settings, 1, families)


def alternate_seasons(record: Record) -> list[np.ndarray]:
    """Which values lie in every other full season, and which in the full seasons between those."""
    seasons, labels = full_seasons(record), record_layout(record).seasons
    return [np.isin(labels, seasons[parity::2]) for parity in (0, 1)]


def three_seasons(record: Record) -> list[np.ndarray]:
    """Which values lie in the three seasons of the short score, and which in the other full seasons."""
    seasons, labels = full_seasons(record), record_layout(record).seasons
    seen = np.isin(labels, seasons[[1, len(seasons) // 2, -2]])
    return [seen, np.isin(labels, seasons) & ~seen]


def full_seasons(record: Record) -> np.ndarray:
    return np.flatnonzero(np.bincount(record_layout(record).seasons) >= FULL * len(whole_season(record)))


def _score(
    record: Record,
    split: str,
    parts: list[list[np.ndarray]],
    settings: Settings,
    threads: int,
    families: Mapping[str, Family],
) -> SpellScore:
    def fold(number: int) -> Fold:
        seen, unseen = parts[number]
        return _fold(record, seen, unseen, settings, families, f"spells, {split}, fold {number}")

    try:
        if not all(part.any() for part in parts[0]):
            raise InputError("the record is too short to split; use more data")
        return SpellScore(split, share_out(fold, range(len(parts)), threads, "Testing on unseen seasons"))
    except InputError as error:
        return SpellScore(split, problem=f"In part of the record, {error}.")


def _fold(
    record: Record,
    seen: np.ndarray,
    unseen: np.ndarray,
    settings: Settings,
    families: Mapping[str, Family],
    purpose: str,
) -> Fold:
    layout, values = record_layout(record), record.signed
    known, other = layout.part(seen), layout.part(unseen)
    # A thousandth keeps ties off the threshold. It shrinks with the values if they are tiny.
    thresholds = np.quantile(values[seen], LEVELS) + 0.001 * min(1, 10 * values[seen].std())
    counted = spell_counts(values[seen], known, thresholds, DURATIONS)
    expected = {COUNTING: (counted + 0.25) * len(other) / len(known)}
    climate = describe_climate(part := part_of(record, seen), settings)
    scores = Scores(part, climate, settings)
    levels, copies = climate.level(climate.law.share_above(thresholds)), copies_in_batch(other)
    for name, family in families.items():
        try:
            model = ActualModel(climate, scores.fit(family))
        except InputError:
            if name == DEFAULT_FAMILY or name not in FAMILIES:
                raise
            continue  # its estimator needs more extremes than this part has, so it goes unscored
        y = model.marginal_scores(other, copies, stream(settings.seed, f"{name}, {purpose}"))
        expected[name] = spell_counts(y, other, levels, DURATIONS) / copies
    return Fold(spell_counts(values[unseen], other, thresholds, DURATIONS), expected)
