"""What the commands print."""

import json
import sys
from typing import TextIO

from tlets._support.storage import plain
from tlets.estimate.origin import Origin
from tlets_stations.question import Question
from tlets_stations.report import rows, sentences, tables
from tlets_stations.station import Station


def print_answers(
    station: Station, new: list[Question], below: bool | None, by_month: bool = False
) -> None:
    """The answers in words, or the return levels if there is no question."""
    print_condition(station.record.origin)
    for asked in new:
        answer = station.answer_to(asked, by_month)
        print(sentences.question(station, answer))
        said = sentences.about_answer(station, answer)
        for text in said + sentences.cautions(answer):
            print(f"  {text}")
        if by_month:
            print(*sentences.about_months(station, answer), sep="\n")
            print(tables.months(station, answer).as_text())
    if not new:
        found = station.levels(below)
        record = station.side(below).record
        print(*sentences.about_levels(station, found, record), *found.notes, sep="\n")
        print(tables.return_levels(station, found, below).as_text())
    sys.stdout.flush()


def answers_as_json(
    station: Station, new: list[Question], below: bool | None, by_month: bool
) -> object:
    """An object for one question, or a list for several, for months or for levels."""
    record = station.side(below).record
    if not new:
        found = station.levels(below)
        levels = rows.level_rows(record, station.origin, found)
        return [row | {"notes": found.notes} for row in levels]
    lines = []
    for asked in new:
        answer = station.answer_to(asked, by_month)
        if by_month:
            rest = rows.question_row(record, asked)
            rest |= {"trusted": answer.trusted, "notes": answer.notes}
            lines += [row | rest for row in rows.month_rows(answer)]
        else:
            lines.append(rows.answer_row(station, answer) | {"notes": answer.notes})
    if len(new) == 1 and not by_month:
        return lines[0]
    return lines


def print_json(content: object) -> None:
    print(json.dumps(plain(content), indent=1, allow_nan=False), flush=True)


def print_condition(origin: Origin, file: TextIO | None = None) -> None:
    if origin.condition:
        print("Only times that meet this condition count:", origin.condition, file=file)


def print_reading(origin: Origin, file: TextIO | None = None) -> None:
    """What the user should know of how the file was read."""
    for reason, count in origin.dropped.items():
        print(f"Dropped: {count:,}, {reason}", file=file)
    for text in origin.notices:
        print("Notice:", text, file=file)
    print_warnings(origin.warnings)


def print_warnings(texts: list[str]) -> None:
    for text in texts:
        print("Warning:", text, file=sys.stderr)


def print_replaced(names: list[str]) -> None:
    if names:
        print("--force replaced:", ", ".join(names), file=sys.stderr)
