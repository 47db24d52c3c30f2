"""Scoring every family on seasons that it was not fitted to. docs/evidence.md gives the protocol."""

import warnings
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from tlets._support.arrays import FloatArray
from tlets._support.errors import InputError
from tlets._support.replicates import Band, replicate
from tlets._support.settings import Settings
from tlets.estimate.anomalies import Record
from tlets.estimate.blocks import halves, steps_in
from tlets.estimate.catalogue import FAMILIES
from tlets.estimate.families import Family, Sample
from tlets.estimate.runs_and_sums import tail_statistics
from tlets.estimate.simulate import on_grid
from tlets_stations.families import DEFAULT_FAMILY
from tlets_stations.skill.spells import SpellScore
from tlets_stations.workers import on_cores

SCORED = ("run_mean", "run_rms", "sum3", "sum24")
SCORED_DAILY = ("run_mean", "run_rms", "sum3", "sum7")  # a week stands in for the day


@dataclass(frozen=True, eq=False)
class Validation:
    """Each family's held-out error in `SCORED` (and sum7, if daily), or the `problem` that prevents the test.

    These are errors on the anomalies. `recommended` is chosen by the score of actual spells instead.
    """

    split: str
    errors: dict[str, dict[str, float]] = field(repr=False)
    problem: str = ""
    recommended: str = DEFAULT_FAMILY

    def has(self, statistic: str) -> bool:
        return all(statistic in errors for errors in self.errors.values())

    @property
    def overall(self) -> dict[str, float]:
        """The geometric mean of each family's errors, as they differ in scale, over the statistics that all have."""
        table = np.array(
            [
                [errors[name] for name in shown([self])]
                for errors in self.errors.values()
            ]
        )
        shared = table[:, ~np.isnan(table).any(axis=0)] if self.errors else table
        if shared.size == 0:
            return {}
        return dict(
            zip(
                self.errors,
                (shared.prod(axis=1) ** (1 / shared.shape[1])).tolist(),
                strict=True,
            )
        )


def shown(validations: Sequence[Validation]) -> tuple[str, ...]:
    """The four statistics that suit the step of these records."""
    return SCORED_DAILY if all(one.has("sum7") for one in validations) else SCORED


def hold_out(
    record: Record,
    spell_score: SpellScore,
    settings: Settings,
    threads: int = 1,
    families: Mapping[str, Family] = FAMILIES,
) -> Validation:
    split, widths = halves(record), (3, 24, 7) if record.step_hours >= 24 else (3, 24)
    names = ["run_mean", "run_rms", *(f"sum{width}" for width in widths)]

    def scored(steps: FloatArray) -> FloatArray:
        statistics = tail_statistics(steps, settings.levels, widths)
        return np.array([statistics[name] for name in names])

    def fold_errors(family: Family, number: int) -> FloatArray:
        unseen, purpose = samples[1 - number].steps, f"{family.name}, fold {number + 1}"
        positions = np.flatnonzero(~np.isnan(unseen))
        draw = on_grid(
            family,
            family.estimate(samples[number]),
            positions,
            np.sort(unseen[positions]),
        )
        draws = replicate(
            lambda rng: scored(draw(rng)),
            settings.replicates,
            settings.seed,
            purpose,
            on_cores(threads),
            "Testing",
        )
        with np.errstate(divide="ignore", invalid="ignore"):
            errors = abs(np.log(Band.of(draws).mean / scored(unseen)))
        return mean_of_known(np.where(np.isinf(errors), np.nan, errors).T)

    try:
        samples = [
            Sample(steps_in(record, seen, settings.reach), settings)
            for seen, _ in split.checked()
        ]
        means = {
            name: mean_of_known([fold_errors(one, 0), fold_errors(one, 1)])
            for name, one in families.items()
        }
    except InputError as error:
        return Validation(
            split.name, {}, f"In half of the record, {error}.", spell_score.recommended
        )
    errors = {
        family: dict(zip(names, row.tolist(), strict=True))
        for family, row in means.items()
    }
    return Validation(split.name, errors, "", spell_score.recommended)


def mean_of_known(rows: Sequence[FloatArray] | FloatArray) -> FloatArray:
    """The mean of each column, over the rows that have a number there."""
    with warnings.catch_warnings(
        action="ignore", category=RuntimeWarning
    ):  # all NaN gives NaN
        return np.nanmean(rows, axis=0)
