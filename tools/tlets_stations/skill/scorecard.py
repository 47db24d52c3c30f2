"""All the held-out scores of one record, and their pooling over several. docs/evidence.md gives the protocols."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd

from tlets._support.display import number, prints_summary
from tlets._support.errors import InputError, naming
from tlets._support.settings import Settings
from tlets._support.table import Table
from tlets.estimate.anomalies import Record
from tlets.estimate.catalogue import FAMILIES
from tlets.estimate.families import PAPER_MODEL, Family
from tlets.estimate.orders import OrderChoice, compare_orders
from tlets_stations.actual.basis import basis_of
from tlets_stations.answers.answerer import Answerer, default_answerer
from tlets_stations.record.layout import FULL, full_seasons, part_of
from tlets_stations.skill.answers import (
    Row,
    score_months,
    score_rate_limits,
    score_rates,
    whole_seasons,
)
from tlets_stations.skill.calibration import forecast_calibration
from tlets_stations.skill.forecasts import HeldOut, forecast_skill
from tlets_stations.skill.levels import score_levels
from tlets_stations.skill.spells import COUNTING, SpellScore, score_spells
from tlets_stations.skill.splits import few_seasons, halves
from tlets_stations.skill.validation import Validation, mean_of_known
from tlets_stations.workers import share_out

Score = Callable[[Answerer, Record], Iterator[Row]]


@prints_summary
@dataclass(frozen=True, eq=False)
class Scorecard:
    """How the families, the orders, the answers and the forecasts do on the unseen half of a record."""

    name: str
    period: str
    files: dict[str, str] = field(repr=False)
    validation: Validation = field(repr=False)
    orders: OrderChoice = field(repr=False)
    spells: SpellScore = field(repr=False)
    short: SpellScore = field(repr=False)  # from three seasons
    rows: dict[str, list[Row]] = field(
        repr=False
    )  # of forecasts, calibration, answers and return_levels

    @property
    def recommended(self) -> str:
        return self.validation.recommended

    @property
    def spell_errors(self) -> dict[str, float]:
        """The held-out error in the number of spells, of counting and of each family."""
        return self.spells.errors

    def summary(self) -> Table:
        """Each method's held-out error in spells, beside that of counting the spells already seen."""
        errors, short, anomalies = (
            self.spells.errors,
            self.short.errors,
            self.validation.overall,
        )
        data: list[Row] = [
            {
                "method": method,
                "error in spells": error,
                "ratio to counting": error / errors[COUNTING]
                if errors[COUNTING]
                else np.nan,
                "from three seasons": short.get(method, np.nan),
                "error on anomalies": anomalies.get(method, np.nan),
            }
            for method, error in errors.items()
        ]
        header = list(data[0])
        rows = [
            [row["method"], *(number(row[key], 3) for key in header[1:])]
            for row in data
        ]
        facts = {
            "Period": self.period,
            "Held out": self.spells.split,
            "Recommended": self.recommended,
        }
        facts["Order"] = "ARMA({},{})".format(*self.orders.order)
        note = "The error in spells is the mean of |log((observed + 1) / (expected + 1))|. Less is better."
        return Table(
            f"{self.name}: held-out errors",
            header,
            rows,
            data,
            f"{note}\n{self.short.problem}".strip(),
            facts,
        )


def score(
    record: Record,
    settings: Settings,
    spell_score: SpellScore,
    validation: Validation,
    threads: int = 1,
    families: Mapping[str, Family] = FAMILIES,
) -> Scorecard:
    if problem := validation.problem or spell_score.problem:
        raise InputError(f"the record cannot be validated. {problem}")
    sound = basis_of(record, settings).sound
    with naming("in part of the record"):
        held_out = [HeldOut(sound, settings, *fold) for fold in halves(sound).checked()]
        rows = {
            "forecasts": [row for half in held_out for row in forecast_skill(half)],
            "calibration": [
                row for half in held_out for row in forecast_calibration(half)
            ],
            "answers": answer_rows(record, settings, threads),
            "return_levels": level_rows(record, settings, threads),
        }
    origin, short = (
        record.origin,
        score_spells(sound, few_seasons(sound, 3), settings, 1, families),
    )
    orders = compare_orders(record, settings)
    return Scorecard(
        origin.name,
        record.period,
        origin.files,
        validation,
        orders,
        spell_score,
        short,
        rows,
    )


def answer_rows(record: Record, settings: Settings, threads: int = 1) -> list[Row]:
    """Held-out scores of the answers for high and low spells; only the record's own side if it has floored steps."""

    def fold(job: tuple[Record, np.ndarray, np.ndarray, list[Score]]) -> list[Row]:
        side, seen, unseen, scores = job
        answerer, label = (
            default_answerer(part_of(side, seen), replace(settings, as_of="whole")),
            {"side": "low" if side.below else "high"},
        )
        return [
            label | row
            for one in scores
            for row in one(answerer, part_of(side, unseen))
        ]

    if not (whole := whole_seasons(record)):
        return []
    sides = [
        replace(whole, below=below)
        for below in ([record.below] if record.origin.floored else [False, True])
    ]
    scores: list[Score] = (
        [score_rates] if record.season else [score_rates, score_months]
    )
    jobs = [(side, *fold, scores) for side in sides for fold in halves(whole).folds]
    jobs += [
        (side, *fold, [score_rate_limits])
        for side in sides
        for fold in few_seasons(whole, 6).folds
    ]
    return [
        row
        for rows in share_out(fold, jobs, threads, "Testing the answers")
        for row in rows
    ]


def level_rows(record: Record, settings: Settings, threads: int = 1) -> list[Row]:
    """Held-out scores of return levels, fitted to half of the full seasons (if four or more), and to three."""

    def fold(job: tuple[str, np.ndarray, np.ndarray]) -> list[Row]:
        answerer = default_answerer(
            part_of(record, job[1]), replace(settings, as_of="whole")
        )
        return [
            {"fitted_to": job[0]} | row
            for row in score_levels(answerer, part_of(record, job[2]))
        ]

    jobs = [
        ("half of the seasons", *fold)
        for fold in halves(record, FULL).folds
        if len(full_seasons(record)) >= 4
    ]
    jobs += [("three seasons", *fold) for fold in few_seasons(record, 3).folds]
    return [
        row
        for rows in share_out(fold, jobs, threads, "Testing return levels")
        for row in rows
    ]


def pooled(cards: Sequence[Scorecard], name: str) -> pd.DataFrame:
    """Every record's rows of one score."""
    return pd.DataFrame([row for card in cards for row in card.rows[name]])


def pooled_errors(validations: Sequence[Validation]) -> dict[str, dict[str, float]]:
    """Each family's errors as means over the records, and under ratio_<name> as a ratio to the paper's model."""
    scored = [
        name
        for name in validations[0].errors[PAPER_MODEL]
        if all(v.has(name) for v in validations)
    ]
    means = {
        family: mean_of_known(
            np.array([[v.errors[family][name] for name in scored] for v in validations])
        )
        for family in validations[0].errors
    }
    names = [*scored, *(f"ratio_{name}" for name in scored)]
    with np.errstate(divide="ignore", invalid="ignore"):
        return {
            family: dict(
                zip(
                    names,
                    np.append(errors, errors / means[PAPER_MODEL]).tolist(),
                    strict=True,
                )
            )
            for family, errors in means.items()
        }
