"""The held-out tests, from a series or from a station's file."""

from collections.abc import Iterable, Sequence
from typing import Any

from tlets._support.settings import Settings
from tlets._support.storage import json_text
from tlets.estimate.anomalies import Record
from tlets.estimate.families import Family
from tlets_files.downloads.sources import Study, station_file
from tlets_files.preprocess import prepare, preprocess
from tlets_stations.skill.scorecard import Scorecard, pooled_errors, score
from tlets_stations.study.pipeline import SCORE_OUTPUTS
from tlets_stations.study.saving import Files, output_files
from tlets_stations.study.steps import Steps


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
    series, season, years, threads, families, **settings
        As for `analyse`.

    Returns
    -------
    Scorecard
        All the held-out scores. `summary()` shows the error in spells beside that of counting.
    """
    chosen = Settings.given(**settings)
    return score_record(
        prepare(series, season, years, chosen.gaps), chosen, threads, families
    )


def score_record(
    record: Record,
    settings: Settings,
    threads: int = 1,
    families: Iterable[Family] = (),
) -> Scorecard:
    steps = Steps(record, settings, threads, families)
    return score(
        record,
        steps.settings,
        steps.spell_score,
        steps.validation,
        threads,
        steps.families,
    )


def score_station(study: Study, settings: Settings) -> Scorecard:
    return score_record(preprocess(station_file(study), study, settings), settings)


def score_files(cards: list[Scorecard], settings: Settings) -> Files:
    """The tables and the figure of the scores, and validation.json, which has the rows of each table by its name."""
    tables = {
        one.name: one.function(cards).data
        for one in SCORE_OUTPUTS
        if one.kind == "table"
    }
    summary = {
        "tables": tables,
        "errors": pooled_errors([card.validation for card in cards]),
        "settings": settings,
    }
    summary["records"] = [
        vars(card) | {"recommended": card.recommended, "order": card.orders.order}
        for card in cards
    ]
    return output_files(SCORE_OUTPUTS, cards=cards) | {
        "validation.json": json_text(summary, indent=1)
    }
