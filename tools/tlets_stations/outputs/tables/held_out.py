"""The families' held-out errors, in spells and on the anomalies, for one record or pooled over several."""

import numpy as np
import pandas as pd

from tlets._support.settings import LEVELS
from tlets._support.table import Table
from tlets.estimate.anomalies import Record
from tlets.estimate.orders import MARGIN as ORDER_MARGIN
from tlets.figures.style import station
from tlets_stations.answers.question import DURATIONS
from tlets_stations.families import DEFAULT_FAMILY, title
from tlets_stations.outputs.tables.frame import (
    Format,
    Row,
    crosstab,
    listing,
    not_scored,
)
from tlets_stations.skill.scorecard import Scorecard, pooled_errors
from tlets_stations.skill.spells import COUNTING, MARGIN, SpellScore, spell_errors
from tlets_stations.skill.validation import Validation, shown

TITLES = {"run_mean": "Mean run", "run_rms": "Root-mean-square run"} | {
    f"sum{n}": f"Sum of {n}" for n in (3, 7, 24)
}
OF_ANOMALIES = (
    "Each model is fitted to half of the record and scored on the other half, both ways round. The error is the mean "
    "of |log(model / observed)| over the levels; in brackets, its ratio to that of the paper's model."
)
OF_SPELLS = (
    "Each method sees part of the record, and says how many spells to expect in the rest, at five levels and for five "
    "durations. The error is the mean of |log((observed + 1) / (expected + 1))|; less is better. Counting scales up "
    "the spells that it has seen."
)


def subject(cards: list[Scorecard]) -> str:
    return (
        f"{cards[0].name}, {cards[0].period}"
        if len(cards) == 1
        else f"Pooled over {len(cards)} records"
    )


def validation(record: Record, validation: Validation) -> Table:
    caption = (
        f"Held-out error on the anomalies, on {validation.split}. {station(record)}."
    )
    return (
        not_scored(caption, validation.problem)
        if validation.problem
        else _errors(caption, [validation])
    )


def errors(cards: list[Scorecard]) -> Table:
    return _errors(
        f"Held-out error on the anomalies. {subject(cards)}.",
        [card.validation for card in cards],
    )


def _errors(caption: str, validations: list[Validation]) -> Table:
    columns: dict[str, Format] = {"Model": lambda row: title(row["family"])}
    columns |= {
        TITLES[name]: f"{{{name}:.3f}} ({{ratio_{name}:.2f}})"
        for name in shown(validations)
    }
    rows = [
        {"family": family} | row for family, row in pooled_errors(validations).items()
    ]
    return listing(caption, rows, columns, OF_ANOMALIES)


def records(cards: list[Scorecard]) -> Table:
    frame = pd.DataFrame(
        {"record": card.name, "period": card.period, "family": family}
        | row
        | {"recommended": family == card.recommended}
        for card in cards
        for family, row in pooled_errors([card.validation]).items()
    )
    columns = {
        TITLES[name]: f"{{ratio_{name}:.2f}}"
        for name in shown([card.validation for card in cards])
    }
    return listing(
        "The free tail's held-out error on the anomalies, as a ratio to that of the transformed-linear model.",
        frame,
        {"Record": "{record}", "Period": "{period}"} | columns,
        "The CSV has every family.",
        frame[frame.family == DEFAULT_FAMILY],
    )


def orders(cards: list[Scorecard]) -> Table:
    return crosstab(
        "Held-out TPDF error of each order (p,q) of the transformed-linear ARMA.",
        [
            {
                "record": card.name,
                "p": p,
                "q": q,
                "ss": error,
                "chosen": (p, q) == card.orders.order,
            }
            for card in cards
            for (p, q), error in zip(
                card.orders.orders, card.orders.errors, strict=True
            )
        ],
        "Record",
        "{record}",
        "({p},{q})",
        lambda row: f"{row['ss']:.4f}" + (" *" if row["chosen"] else ""),
        f"The error is the sum of squares against the other half's TPDF. * marks the simplest order within "
        f"{ORDER_MARGIN:.0%} of the least error, which is chosen.",
    )


def _against_counting(errors: dict[str, float], prefix: str = "") -> pd.DataFrame:
    error = pd.Series(errors, dtype=float).rename_axis("method")
    return pd.DataFrame(
        {f"{prefix}error": error, f"{prefix}ratio": error / errors.get(COUNTING, 1)}
    )


def _method(row: Row) -> str:
    return (
        "Counting"
        if row["method"] == COUNTING
        else title(row["method"]) + (" (used)" if row.get("recommended") else "")
    )


def spell_score(record: Record, score: SpellScore) -> Table:
    caption = f"Error in the number of spells, on unseen {score.split.removeprefix('alternate ')}. {station(record)}."
    if score.problem:
        return not_scored(caption, score.problem)
    frame = _against_counting(score.errors).reset_index()
    return listing(
        caption,
        frame.assign(recommended=frame.method == score.recommended),
        {"Method": _method, "Error": "{error:.3f}", "Ratio to counting": "{ratio:.2f}"},
        f"{OF_SPELLS} The free tail is used unless another family has {MARGIN:.0%} less error.",
    )


def pooled_spell_errors(cards: list[Scorecard]) -> Table:
    halves = _against_counting(
        spell_errors([fold for card in cards for fold in card.spells.folds])
    )
    short = _against_counting(
        spell_errors([fold for card in cards for fold in card.short.folds]), "short_"
    )
    return listing(
        f"Held-out error in the number of spells of the actual values. {subject(cards)}.",
        halves.join(short).reset_index(),
        {
            "Method": _method,
            "From half of the seasons": "{error:.3f} ({ratio:.2f})",
            "From three seasons": "{short_error:.3f} ({short_ratio:.2f})",
        },
        f"{OF_SPELLS} In brackets is the ratio to counting.",
    )


def spell_ratios(cards: list[Scorecard]) -> Table:
    folds = [fold for card in cards for fold in card.spells.folds]
    frame = pd.MultiIndex.from_product(
        [LEVELS, DURATIONS], names=["level", "steps"]
    ).to_frame(index=False)
    frame["expected"] = np.sum(
        [fold.expected[DEFAULT_FAMILY] for fold in folds], axis=0
    ).ravel()
    frame["observed"] = np.sum(
        [fold.observed for fold in folds], axis=0, dtype=int
    ).ravel()
    return crosstab(
        f"Spells that the free tail expects on unseen seasons, over those observed. {subject(cards)}.",
        frame.assign(ratio=frame.expected / frame.observed),
        "Above the quantile",
        "{level:g}",
        "{steps} or more steps",
        "{ratio:.2f} ({observed:,})",
        "In brackets is the number observed.",
    )


def spell_records(cards: list[Scorecard]) -> Table:
    return crosstab(
        "Each record's held-out error in the number of spells.",
        [
            {
                "record": card.name,
                "period": card.period,
                "method": name,
                "error": error,
                "recommended": name == card.recommended,
            }
            for card in cards
            for name, error in card.spells.errors.items()
        ],
        "Record",
        "{record}",
        lambda row: _method({"method": row["method"]}),
        lambda row: f"{row['error']:.3f}" + (" *" if row["recommended"] else ""),
        "* marks the family that gives the answers.",
    )
