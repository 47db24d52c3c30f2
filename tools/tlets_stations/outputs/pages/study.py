"""report.html: one station's results as one file."""

from typing import Any

import numpy as np

from tlets._support.settings import Settings
from tlets.estimate.anomalies import Record
from tlets.estimate.runs_and_sums import Observed
from tlets_stations.answers.agreement import Agreement
from tlets_stations.answers.asked import Asked
from tlets_stations.answers.duration import Answer
from tlets_stations.answers.grid import Grid
from tlets_stations.answers.levels import ReturnLevels
from tlets_stations.answers.spells import Spells
from tlets_stations.outputs.pages import findings
from tlets_stations.outputs.pages.html import Shown, render
from tlets_stations.outputs.words import quoted, warnings_beside
from tlets_stations.skill.spells import SpellScore


def page(
    record: Record,
    settings: Settings,
    asked: Asked,
    sustained: ReturnLevels,
    grid: Grid,
    shown: list[Shown],
    checks: dict[str, list[str]] | None,
) -> str:
    """The HTML of the report, which is the full one if `checks` is given."""
    answer, origin, record = asked.lead, record.origin, asked.view.worded(record)
    return render(
        "study.html",
        record=record,
        origin=origin,
        has_lull=bool(answer and answer.lull),
        settings=settings,
        question=findings.question_text(record, answer) if answer else "",
        cautions=warnings_beside(origin, (answer or sustained).notes)
        + (answer.notes if answer else []),
        about_answer=findings.about_answer(record, answer) if answer else [],
        about_levels=findings.about_levels(record, sustained),
        at_end=sustained.whole is not None,
        checks=checks,
        choices=_choices(record, grid, answer) if grid.cells else None,
        shown=shown,
    )


def checks_in_words(
    record: Record,
    asked: Asked,
    observed: Observed,
    spells: Spells,
    agreement: Agreement,
    score: SpellScore,
) -> dict[str, list[str]]:
    record = asked.view.worded(record)
    return {
        "spells": findings.about_spells(record, observed, spells, agreement),
        "verdict": findings.verdict(record, agreement, score, asked.lead),
    }


def _choices(record: Record, grid: Grid, answer: Answer | None) -> dict[str, Any]:
    """What the page's two menus offer, which entries they start on, and a sentence for each pair."""
    thresholds = list(dict.fromkeys(cell.threshold for cell in grid.cells))
    steps = sorted({cell.steps for cell in grid.cells})
    start = (
        (answer.threshold, answer.steps)
        if answer
        else (thresholds[len(thresholds) // 3], 6)
    )
    return {
        "thresholds": [quoted(record.origin, threshold) for threshold in thresholds],
        "durations": [record.span(count) for count in steps],
        "start": [
            int(np.argmin(abs(np.array(menu) - x)))
            for menu, x in zip((thresholds, steps), start, strict=True)
        ],
        "sentences": [findings.about_cell(record, grid, cell) for cell in grid.cells],
    }
