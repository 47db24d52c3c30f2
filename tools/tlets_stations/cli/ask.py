"""`tlets ask`: more questions for a saved analysis."""

import json
import sys
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from tlets._support.errors import InputError
from tlets._support.storage import FORMAT_VERSION, plain
from tlets_stations.answers.duration import Answer
from tlets_stations.answers.question import questions_of
from tlets_stations.folder import check_writable, locked
from tlets_stations.outputs.pages import findings
from tlets_stations.outputs.tables.answers import answer_row, question_columns
from tlets_stations.outputs.tables.levels import level_rows
from tlets_stations.outputs.tables.levels import return_levels as levels_table
from tlets_stations.outputs.tables.months import month_frame, month_table
from tlets_stations.study.loading import read_summary
from tlets_stations.study.result import Analysis, load
from tlets_stations.study.saving import update_answers
from tlets_stations.workers import available_cores


def ask(
    folder: Path,
    study: dict[str, Any],
    below: bool | None,
    as_json: bool,
    save: bool,
    by: str | None = None,
) -> None:
    if by is not None and (
        by.lower() not in ("month", "months") or "threshold" not in study
    ):
        raise InputError(
            "--by takes only month, and needs a --threshold for the spells to stay beyond"
        )
    summary, _ = read_summary(folder)
    with locked(
        folder
    ):  # or two questions at once would each save without the other's answer
        result = load(folder, available_cores())
        side = result.on_side(below)
        questions = questions_of(side.record, study)
        if not questions:
            side.keep(replace(side.asked, view=result.view).as_in(study))
            if np.isnan(side.sustained.level).all():
                side.basis.check(np.inf)
            save = save and side is result  # the report has the levels of one side
        if save:
            _check_can_save(folder)
        result.keep(result.asked.as_in(study))
        answers = [
            result.answer_to(one, monthly=bool(by) or (save and i == 0))
            for i, one in enumerate(questions)
        ]
        result.keep(result.asked.with_answers(answers))
        print(
            _as_json(side, answers, by)
            if as_json
            else "\n".join(sentences(side, answers, by)),
            flush=True,
        )
        if save:
            update_answers(
                result,
                folder,
                "validation" in summary,
                summary["format_version"] == FORMAT_VERSION,
            )
            print(
                f"Open {folder / 'report.html'}",
                file=sys.stderr if as_json else sys.stdout,
            )


def _check_can_save(folder: Path) -> None:
    try:
        check_writable(folder)
    except InputError:
        raise InputError(
            f"{folder} cannot be written to; add --no-save to ask without adding to its report"
        ) from None


def sentences(
    result: Analysis, answers: list[Answer], by: str | None = None
) -> list[str]:
    """The answers in words, or the return levels if there are no answers."""
    record, lines = result.sound, []
    if record.origin.condition:
        lines.append(
            f"Only times that meet this condition count: {record.origin.condition}"
        )
    for answer in answers:
        said = [
            *findings.about_answer(result.on_side(answer.below).sound, answer),
            *answer.notes,
        ]
        lines += [
            findings.question_text(record, answer),
            *(f"  {text}" for text in said),
        ]
        if by:
            lines.append(month_table(record, answer).as_text())
    if not answers:
        lines += findings.about_levels(result.view.worded(record), result.sustained)
        lines.append(levels_table(record, result.sustained, result.view).as_text())
    return lines


def _as_json(result: Analysis, answers: list[Answer], by: str | None = None) -> str:
    """JSON text: an object for one question, or a list for several, for months, or for the return levels."""
    if by:
        rows = [
            row | question_columns(result.record, one) | {"trusted": one.trusted}
            for one in answers
            for row in month_frame(one).to_dict("records")
        ]
    else:
        rows = [
            answer_row(result.record, answer) | {"notes": answer.notes}
            for answer in answers
        ]
    notes = {"notes": result.sustained.notes} if not rows else {}
    rows = rows or [
        row | notes
        for row in level_rows(result.view.worded(result.record), result.sustained)
    ]
    return json.dumps(
        plain(rows[0] if len(answers) == 1 and not by else rows),
        indent=1,
        allow_nan=False,
    )
