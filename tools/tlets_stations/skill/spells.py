"""The held-out score of spells of the actual values, beside counting. docs/evidence.md gives the protocol."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from tlets._support.arrays import FloatArray
from tlets._support.errors import InputError
from tlets._support.replicates import stream
from tlets._support.settings import LEVELS, Settings
from tlets.estimate.anomalies import Record
from tlets.estimate.catalogue import FAMILIES
from tlets.estimate.families import Family
from tlets_stations.actual.climate import describe_climate
from tlets_stations.actual.counting import spell_counts
from tlets_stations.actual.model import ActualModel, Scores, copies_in_batch
from tlets_stations.answers.question import DURATIONS
from tlets_stations.families import DEFAULT_FAMILY
from tlets_stations.record.layout import part_of, record_layout
from tlets_stations.skill.splits import Split
from tlets_stations.workers import share_out

COUNTING = "counting"
MARGIN = 0.25  # another family must cut the default's error by this share; a smaller gain is mostly chance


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
        """The family with the least error if it beats the default by `MARGIN`, and otherwise the default."""
        errors = {
            name: error for name, error in self.errors.items() if name != COUNTING
        }
        best = min(errors, key=errors.__getitem__, default=DEFAULT_FAMILY)
        return (
            best
            if errors and errors[best] < (1 - MARGIN) * errors[DEFAULT_FAMILY]
            else DEFAULT_FAMILY
        )


def spell_errors(folds: Sequence[Fold]) -> dict[str, float]:
    """The mean error of each method that every fold has."""
    shared = [
        name
        for name in (folds[0].expected if folds else ())
        if all(name in one.expected for one in folds)
    ]
    return {
        name: count_error(
            [one.observed for one in folds], [one.expected[name] for one in folds]
        )
        for name in shared
    }


def count_error(observed: ArrayLike, expected: ArrayLike) -> float:
    return float(np.mean(abs(np.log(np.add(observed, 1) / np.add(expected, 1)))))


def thresholds_at(values: FloatArray, levels: Sequence[float]) -> FloatArray:
    """The quantiles plus 0.001, so that no tied values lie on a threshold. Values of tiny spread get less added."""
    return np.quantile(values, levels) + 0.001 * min(1, 10 * values.std())


def counted(seen: Record, unseen: Record, thresholds: FloatArray) -> Fold:
    """The unseen spells, and the simplest forecast of them, which scales up those that were seen."""
    before, after = (
        spell_counts(x.signed, record_layout(x), thresholds, DURATIONS)
        for x in (seen, unseen)
    )
    return Fold(after, {COUNTING: before * len(unseen.values) / len(seen.values)})


def score_spells(
    record: Record,
    split: Split,
    settings: Settings,
    threads: int = 1,
    families: Mapping[str, Family] = FAMILIES,
) -> SpellScore:
    def fold(number: int) -> Fold:
        seen, unseen = (part_of(record, kept) for kept in split.folds[number])
        thresholds, climate = thresholds_at(seen.signed, LEVELS), describe_climate(seen)
        found, scores, layout = (
            counted(seen, unseen, thresholds),
            Scores(seen, climate, settings),
            record_layout(unseen),
        )
        levels, copies = (
            climate.level(climate.law.share_above(thresholds)),
            copies_in_batch(layout),
        )
        for name, family in families.items():
            try:
                model = ActualModel(climate, scores.fit(family))
            except InputError:
                if name == DEFAULT_FAMILY or name not in FAMILIES:
                    raise
                continue  # its estimator needs more extremes than this part has, so it goes unscored
            rng = stream(settings.seed, f"{name}, spells, {split.name}, fold {number}")
            y = model.marginal_scores(layout, copies, rng)
            found.expected[name] = spell_counts(y, layout, levels, DURATIONS) / copies
        return found

    try:
        numbers = range(len(split.checked()))
        return SpellScore(
            split.name, share_out(fold, numbers, threads, "Testing on unseen seasons")
        )
    except InputError as error:
        return SpellScore(split.name, problem=f"From {split.name}, {error}.")
