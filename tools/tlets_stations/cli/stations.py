"""The commands that start from station files. Each returns the exit status."""

import json
import sys
from collections.abc import Sequence
from contextlib import redirect_stdout
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

from tlets._support.errors import InputError
from tlets._support.settings import Settings
from tlets._support.storage import plain, read_json
from tlets.estimate.anomalies import parse_season, parse_years
from tlets.estimate.origin import Origin
from tlets_files.downloads import listing
from tlets_files.preprocess import preprocess
from tlets_stations.answers.asked import Asked
from tlets_stations.answers.duration import Answer
from tlets_stations.answers.question import check_question_keys, questions_of
from tlets_stations.change.periods import checked_years
from tlets_stations.cli.ask import sentences
from tlets_stations.folder import (
    check_free,
    check_writable,
    keep_inputs,
    manifest,
    publish,
    tell_replaced,
)
from tlets_stations.network.local import analyse_network
from tlets_stations.network.station import analyse_record
from tlets_stations.outputs.comparison import comparison_files
from tlets_stations.outputs.words import warnings_beside
from tlets_stations.study.comparing import compare_periods
from tlets_stations.study.loading import saved_questions
from tlets_stations.study.pipeline import SCORE_OUTPUTS
from tlets_stations.study.result import Analysis
from tlets_stations.study.saving import subject, write_outputs
from tlets_stations.study.validating import score_files, score_record, score_station
from tlets_stations.workers import Failure, available_cores, in_processes, stage

PRINTED_SCORES = (
    "answer_errors",
    "intervals_held",
    "return_levels",
    "spell_errors",
    "errors",
    "forecasts",
)


@dataclass
class Request:
    files: list[Path]
    listed: Path | None
    join: bool
    study: dict[str, Any]
    method: dict[str, Any]
    out: Path
    jobs: int | None
    force: bool

    def __post_init__(self) -> None:
        if bool(self.files) == bool(self.listed):
            raise InputError(
                "give station files, or a list of stations with --stations, but not both"
            )
        self.settings = Settings.given(**self.method)
        check_question_keys(self.study)
        self.period = {
            "season": parse_season(self.study.get("season")),
            "years": parse_years(self.study.get("years")),
        }
        self.cores = self.jobs or available_cores()
        self.paths = [file for path in self.files for file in listing.files_in(path)]
        self.is_single = not self.listed and (
            self.join or (self.paths == self.files and len(self.paths) == 1)
        )
        if "name" in self.study and not self.is_single:
            raise InputError(
                "--name is for one station; name several in a list, with --stations"
            )
        keep_inputs(
            [*self.paths, *filter(None, [self.listed])],
            self.out,
            "tables",
            "figures",
            "fit",
        )
        check_writable(self.out)

    def stations(self) -> dict[str, listing.Study]:
        return listing.stations(
            str(self.listed) if self.listed else self.paths, self.study
        )


def analyse(request: Request, reports: bool | list[str], full: bool) -> int:
    if request.is_single and reports is not True:
        raise InputError(
            "--numbers-only and --report are for a network; give several files, or leave them out"
        )
    if not request.is_single:
        stations = listing.with_reports(request.stations(), reports)
        outcomes = analyse_network(
            {key: study | {"full": full} for key, study in stations.items()},
            request.out,
            request.settings,
            request.cores,
            request.force,
        )
        print(f"Open {request.out / 'index.html'}")
        return _status({outcome.key: outcome.problem for outcome in outcomes})

    with stage("Reading"):
        record = preprocess(request.paths, request.study, request.settings)
    check_free(request.out, subject(record), request.force)
    result = analyse_record(record, request.study, request.settings, request.cores)
    with stage("Answering"):
        answers = sentences(result, _with_saved_questions(result, request.out))
    print(f"{record.origin.name}, {record.period}", *answers, sep="\n", flush=True)
    tell(record.origin, answers)
    with stage("Writing the report"):
        replaced = write_outputs(result, request.out, full, request.force)
    tell_replaced(replaced)
    print(f"Open {request.out / 'report.html'}")
    return 0


def _with_saved_questions(result: Analysis, folder: Path) -> list[Answer]:
    """Answer the new questions and return those answers. Saved questions on the same record are answered again."""
    if (
        manifest(folder)["subject"] != plain(subject(result.record))
        or not (folder / "summary.json").is_file()
    ):
        return result.asked.answers
    saved, view = saved_questions(folder, read_json(folder / "summary.json"))
    result.asked = Asked([], view or result.view).as_in(result.study)
    new = questions_of(result.record, result.study)
    every = [
        result.answer_to(one, monthly=i == 0, is_saved=i >= len(new))
        for i, one in enumerate([*new, *(one for one, _ in saved)])
    ]
    result.asked = result.asked.with_answers(every)
    return every[: len(new)]


def validate(request: Request) -> int:
    if request.is_single:
        record = preprocess(request.paths, request.study, request.settings)
        scored: dict[str, Any] = {
            "command": "validate",
            "values": record.checksum,
        } | request.period
        check_free(request.out, scored, request.force)
        results = {"": score_record(record, request.settings, request.cores)}
        tell(record.origin)
    else:
        stations = request.stations()
        scored = {"command": "validate", "stations": sorted(stations)} | request.period
        check_free(request.out, scored, request.force)
        work = partial(score_station, settings=request.settings)
        results = in_processes(
            work, {key: (study,) for key, study in stations.items()}, request.cores
        )
    problems = {
        key: result.reason if isinstance(result, Failure) else ""
        for key, result in results.items()
    }
    if cards := [result for key, result in results.items() if not problems[key]]:
        tell_replaced(
            publish(
                request.out, score_files(cards, request.settings), scored, request.force
            )
        )
        tables = {
            output.name: output.function
            for output in SCORE_OUTPUTS
            if output.kind == "table"
        }
        shown = [tables[name](cards).as_text() for name in PRINTED_SCORES]
        print(*shown, f"Wrote {request.out}", sep="\n\n")
    return _status(problems)


def compare(request: Request, before: str, after: str, as_json: bool) -> None:
    if not request.is_single:
        raise InputError(
            "give one file, or add --join if these are parts of one station's record"
        )
    if "threshold" not in request.study:
        raise InputError(
            "give the --threshold that the spells stay beyond, such as 25mph"
        )
    periods = checked_years(before, after)
    record = preprocess(request.paths, request.study, request.settings)
    found = [
        compare_periods(record, one, periods, request.settings)
        for one in questions_of(record, request.study)
    ]
    compared = {"command": "compare", "values": record.checksum} | request.period
    tell_replaced(
        publish(request.out, comparison_files(found), compared, request.force)
    )
    if as_json:
        rows = [one.to_dict() for one in found]
        print(json.dumps(rows if len(rows) > 1 else rows[0], indent=1, allow_nan=False))
    else:
        notes = dict.fromkeys(
            note
            for one in found
            for note in one.notes
            if note not in record.origin.warnings
        )
        print(
            *(one.sentence for one in found), *(f"  {note}" for note in notes), sep="\n"
        )
    with redirect_stdout(sys.stderr if as_json else sys.stdout):
        if record.origin.condition:
            print(
                f"Only times that meet this condition count: {record.origin.condition}"
            )
        tell(record.origin)
        print(f"Open {request.out / 'report.html'}")


def tell(origin: Origin, said: Sequence[str] = ()) -> None:
    """Print what the user should know about how the file was read."""
    for reason, count in origin.dropped.items():
        print(f"Dropped: {count:,}, {reason}")
    for text in origin.notices:
        print("Notice:", text)
    for text in warnings_beside(origin, list(said)):
        print("Warning:", text, file=sys.stderr)


def _status(problems: dict[str, str]) -> int:
    if text := listing.describe_failures(problems):
        print(text, file=sys.stderr)
    return int(bool(text))
