"""All the held-out tests of one record, and their pooling over several."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from tlets._support.display import number, prints_summary
from tlets._support.errors import InputError
from tlets._support.settings import Settings
from tlets._support.table import Table
from tlets.estimate.anomalies import Record
from tlets.estimate.families import PAPER_MODEL, Family
from tlets_stations.families import FAMILIES
from tlets_stations.skill.answers import AnswerScore, level_coverage, pooled, rate_errors, score_answers
from tlets_stations.skill.calibration import Calibration, forecast_calibration
from tlets_stations.skill.forecasts import Skill, forecast_skill
from tlets_stations.skill.levels import LevelScore, pooled_levels, score_levels
from tlets_stations.skill.orders import OrderChoice, compare_orders
from tlets_stations.skill.spells import COUNTING, SpellScore, score_short, spell_errors
from tlets_stations.skill.validation import Validation, mean_of_known


@prints_summary
@dataclass(frozen=True, eq=False)
class Scorecard:
    """How the families, the orders and the forecasts do on the unseen half of a record."""

    name: str
    period: str
    unit: str
    step_hours: int
    files: dict[str, str] = field(repr=False)
    validation: Validation = field(repr=False)
    orders: OrderChoice = field(repr=False)
    forecasts: list[Skill] = field(repr=False)
    spells: SpellScore = field(repr=False)
    short: SpellScore = field(repr=False)  # from three seasons
    calibration: list[Calibration] = field(default_factory=list, repr=False)
    return_levels: list[LevelScore] = field(
        default_factory=list, repr=False
    )  # from halves, and from three seasons
    answers: AnswerScore = field(default_factory=AnswerScore, repr=False)

    @property
    def recommended(self) -> str:
        return self.validation.recommended

    @property
    def spell_errors(self) -> dict[str, float]:
        """The held-out error in the number of spells, of counting and of each family."""
        return self.spells.errors

    def summary(self) -> Table:
        """Each method's held-out error in spells, beside that of counting the spells already seen."""
        errors, short, anomalies = self.spells.errors, self.short.errors, self.validation.overall
        data: list[dict[str, Any]] = [
            {
                "method": method,
                "error in spells": error,
                "ratio to counting": error / errors[COUNTING] if errors[COUNTING] else np.nan,
                "from three seasons": short.get(method, np.nan),
                "error on anomalies": anomalies.get(method, np.nan),
            }
            for method, error in errors.items()
        ]
        header = list(data[0])
        rows = [[row["method"], *(number(row[key], 3) for key in header[1:])] for row in data]
        facts = {
            "Period": self.period,
            "Held out": self.spells.split,
            "Recommended": self.recommended,
            "Order": "ARMA({},{})".format(*self.orders.order),
        }
        note = "The error in spells is the mean of |log((observed + 1) / (expected + 1))|. Less is better."
        note = f"{note}\n{self.short.problem}".strip()
        return Table(f"{self.name}: held-out errors", header, rows, data, note, facts)


def score(
    record: Record,
    settings: Settings,
    spell_score: SpellScore,
    validation: Validation,
    threads: int = 1,
    families: Mapping[str, Family] = FAMILIES,
) -> Scorecard:
    origin = record.origin
    if problem := validation.problem or spell_score.problem:
        raise InputError(f"the record cannot be validated. {problem}")
    orders, forecasts = compare_orders(record, settings), forecast_skill(record, settings)
    return Scorecard(
        origin.name,
        record.period,
        origin.unit,
        record.step_hours,
        origin.files,
        validation,
        orders,
        forecasts,
        spell_score,
        score_short(record, settings, families),
        forecast_calibration(record, settings),
        score_levels(record, settings, threads),
        score_answers(record, settings, threads),
    )


def pooled_errors(validations: Sequence[Validation]) -> dict[str, dict[str, float]]:
    """Each family's errors as means over the records, and under ratio_<name> as a ratio to the paper's model."""
    scored = [name for name in validations[0].errors[PAPER_MODEL] if all(v.has(name) for v in validations)]
    means = {
        family: mean_of_known(np.array([[v.errors[family][name] for name in scored] for v in validations]))
        for family in validations[0].errors
    }
    names = [*scored, *(f"ratio_{name}" for name in scored)]
    with np.errstate(divide="ignore", invalid="ignore"):
        return {
            family: dict(zip(names, np.append(errors, errors / means[PAPER_MODEL]).tolist(), strict=True))
            for family, errors in means.items()
        }


def pooled_skill(cards: Sequence[Scorecard]) -> list[dict[str, Any]]:
    """For each step, unit, lead and method: the coverage and the mean loss of all its forecasts."""
    totals: dict[tuple[int, str, int, str], np.ndarray] = {}
    for card in cards:
        for skill in card.forecasts:
            key = card.step_hours, card.unit, skill.lead, skill.method
            totals[key] = totals.get(key, 0) + np.array([skill.count, skill.covered, skill.loss, skill.tied])
    return [
        {"lead_hours": step * lead, "method": method, "forecasts": int(count)}
        | {"coverage": covered / count, "quantile_loss": loss / count, "unit": unit}
        | {"coverage_ties_halved": (covered - tied / 2) / count}
        for (step, unit, lead, method), (count, covered, loss, tied) in sorted(
            totals.items(), key=lambda item: item[0][:3]
        )
    ]


def pooled_answers(cards: Sequence[Scorecard]) -> AnswerScore:
    return pooled(
        [*(card.answers for card in cards), *(level_coverage(card.return_levels) for card in cards)]
    )


def summarise_cards(cards: list[Scorecard], settings: Settings) -> dict[str, Any]:
    """The content of validation.json."""
    return {
        "errors": pooled_errors([card.validation for card in cards]),
        "spell_errors": spell_errors([fold for card in cards for fold in card.spells.folds]),
        "short_spell_errors": spell_errors([fold for card in cards for fold in card.short.folds]),
        "return_levels": pooled_levels([one for card in cards for one in card.return_levels]),
        "rate_errors": rate_errors(pooled_answers(cards)),
        "intervals_held": pooled_answers(cards).held,
        "forecasts": pooled_skill(cards),
        "records": [
            vars(card) | {"recommended": card.validation.recommended, "order": card.orders.order}
            for card in cards
        ],
        "settings": settings,
    }
