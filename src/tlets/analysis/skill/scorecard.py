"""All the held-out tests of one record, and their pooling over several."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from tlets.analysis.skill.calibration import Calibration, forecast_calibration
from tlets.analysis.skill.forecasts import Skill, forecast_skill
from tlets.analysis.skill.levels import LevelScore, pooled_levels, score_levels
from tlets.analysis.skill.orders import OrderChoice, compare_orders
from tlets.analysis.skill.spells import COUNTING, SpellScore, score_short, score_spells, spell_errors
from tlets.analysis.skill.validation import Validation, hold_out, mean_of_known
from tlets.core.errors import InputError
from tlets.core.settings import Settings
from tlets.core.table import Summarised, Table, number
from tlets.models import FAMILIES, PAPER_MODEL, with_own
from tlets.models.family import Family
from tlets.records.preprocess import prepare
from tlets.records.record import Record


@dataclass(frozen=True, eq=False)
class Scorecard(Summarised, shown="name period recommended spell_errors"):
    """How the families, the orders and the forecasts do on the unseen half of a record."""

    name: str
    period: str
    unit: str
    step_hours: int
    files: dict[str, str]
    validation: Validation
    orders: OrderChoice
    forecasts: list[Skill]
    spells: SpellScore
    short: SpellScore  # from three seasons
    calibration: list[Calibration] = field(default_factory=list)
    return_levels: list[LevelScore] = field(default_factory=list)  # from halves, and from three seasons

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


def validate(
    series: Any,
    season: str | Sequence[str] | None = None,
    years: str | Sequence[int] | None = None,
    *,
    threads: int = 1,
    families: Iterable[Family] = (),
    **settings: Any,
) -> Scorecard:
    """Fit on alternate seasons, and score on the others.

    Parameters
    ----------
    series
        A dated Series, as `read` gives it, or a plain array of hourly anomalies.
    season, years
        The part to keep, such as ("09-22", "12-22") and (1973, 2019). By default, all of it.
    threads
        The cores to use. The numbers do not depend on it.
    families
        Your own families, to score beside the package's.
    **settings
        The fields of `Settings`.

    Returns
    -------
    Scorecard
        All the held-out scores. `summary()` shows the error in spells beside that of counting.
    """
    chosen, every = Settings.given(**settings), with_own(families)
    record = prepare(series, season, years, chosen.gaps)
    return score(record, chosen, threads=threads, families=every)


def score(
    record: Record,
    settings: Settings,
    spell_score: SpellScore | None = None,
    validation: Validation | None = None,
    threads: int = 1,
    families: Mapping[str, Family] = FAMILIES,
) -> Scorecard:
    settings = settings.for_step(record.step_hours)
    spell_score, origin = spell_score or score_spells(record, settings, threads, families), record.origin
    validation = validation or hold_out(record, spell_score, settings, threads, families)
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


def summarise_cards(cards: list[Scorecard], settings: Settings) -> dict[str, Any]:
    """The content of validation.json."""
    return {
        "errors": pooled_errors([card.validation for card in cards]),
        "spell_errors": spell_errors([fold for card in cards for fold in card.spells.folds]),
        "short_spell_errors": spell_errors([fold for card in cards for fold in card.short.folds]),
        "return_levels": pooled_levels([one for card in cards for one in card.return_levels]),
        "forecasts": pooled_skill(cards),
        "records": [
            vars(card) | {"recommended": card.validation.recommended, "order": card.orders.order}
            for card in cards
        ],
        "settings": settings,
    }
