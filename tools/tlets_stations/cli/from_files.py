"""The commands that start from station files. Each returns the exit status."""

import sys
from dataclasses import dataclass
from pathlib import Path

from joblib import cpu_count

from tlets._support.errors import InputError
from tlets._support.settings import Settings
from tlets._support.storage import json_text, plain
from tlets.estimate.anomalies import parse_season, parse_years
from tlets_files.downloads import listing
from tlets_files.downloads.sources import station_file
from tlets_files.preprocess import record_with_reports
from tlets_stations import comparison, store
from tlets_stations.cli import network, printing
from tlets_stations.folder import (
    check_free,
    check_writable,
    keep_inputs,
    manifest,
    publish,
)
from tlets_stations.question import Keys, check_keys, questions_of
from tlets_stations.record.findings import findings
from tlets_stations.record.screening import note_faulty_parts
from tlets_stations.report.rows import Row
from tlets_stations.validation import Validation, score


@dataclass
class Request:
    files: list[Path]
    listed: Path | None
    join: bool
    study: Keys
    method: Keys
    out: Path
    jobs: int | None
    force: bool

    def __post_init__(self) -> None:
        if bool(self.files) == bool(self.listed):
            raise InputError(
                "give station files, or a list of them with --stations, but not both"
            )
        self.settings = Settings.given(**self.method)
        check_keys(self.study)
        self.period = {
            "season": parse_season(self.study.get("season")),
            "years": parse_years(self.study.get("years")),
        }
        self.cores = self.jobs or cpu_count()
        self.paths = [file for path in self.files for file in listing.files_in(path)]
        is_one_file = len(self.paths) == 1 and self.paths == self.files
        self.is_single = not self.listed and (self.join or is_one_file)
        if "name" in self.study and not self.is_single:
            raise InputError(
                "--name is for one station; name several in a list, with --stations"
            )
        inputs = [self.listed] if self.listed else self.paths
        keep_inputs(inputs, self.out, "tables", "figures", "fit")
        check_writable(self.out)

    def stations(self) -> dict[str, listing.Study]:
        source = str(self.listed) if self.listed else self.paths
        return listing.stations(source, self.study)


def analyse(request: Request, reports: bool | list[str], full: bool) -> int:
    out = request.out
    if not request.is_single:
        stations = listing.with_reports(request.stations(), reports)
        studies = {key: study | {"full": full} for key, study in stations.items()}
        outcomes = network.analyse_network(
            studies, out, request.settings, request.cores, request.force
        )
        print(f"Open {out / 'index.html'}")
        return _status({outcome.key: outcome.problem for outcome in outcomes})
    if reports is not True:
        raise InputError(
            "--numbers-only and --report are for a network; give several files, or "
            "leave them out"
        )
    result = network.analyse_file(
        request.paths, request.study, request.settings, request.cores
    )
    record = result.record
    subject = store.subject(record)
    check_free(out, subject, request.force)
    if manifest(out).subject == plain(subject) and (out / store.SUMMARY).is_file():
        store.restore_questions(result, out, store.read_summary(out))
    new = result.ask(request.study)
    print(f"{record.origin.name}, {record.period}")
    printing.print_answers(result, new, None)
    printing.print_reading(record.origin)
    printing.print_warnings(findings(result.side().screened, result.origin))
    printing.print_replaced(
        publish(out, result.all_files(full), subject, request.force)
    )
    print(f"Open {out / 'report.html'}")
    return 0


def validate(request: Request) -> int:
    settings = request.settings
    subject: Row = {"command": "validate"} | request.period
    if request.is_single:
        result = network.analyse_file(request.paths, request.study, settings)
        subject["values"] = result.record.checksum
        check_free(request.out, subject, request.force)
        printing.print_reading(result.record.origin)
        results = {"": (score(result), "")}
    else:
        stations = request.stations()
        subject["stations"] = sorted(stations)
        check_free(request.out, subject, request.force)

        def work(key: str) -> tuple[list[Row], str]:
            try:
                file = station_file(stations[key])
                return score(network.analyse_file(file, stations[key], settings)), ""
            except Exception as error:  # it must not stop the other stations
                return [], network.describe(error)

        found = network.for_each(work, list(stations), request.cores)
        results = dict(zip(stations, found, strict=True))
    rows = [row for scores, _ in results.values() for row in scores]
    if rows:
        table = Validation(rows).summary()
        numbers = {"tables": {"answer_errors": rows}, "settings": settings}
        files = table.files("tables/answer_errors")
        files["validation.json"] = json_text(numbers, indent=1)
        printing.print_replaced(publish(request.out, files, subject, request.force))
        print(table.as_text(), f"Wrote {request.out}", sep="\n\n")
    return _status({key: problem for key, (_, problem) in results.items()})


def compare(request: Request, before: str, after: str, as_json: bool) -> None:
    if not request.is_single:
        raise InputError(
            "give one file, or add --join if these are parts of one record"
        )
    if "threshold" not in request.study:
        raise InputError("give the --threshold that the spells stay beyond")
    periods = comparison.checked_years(before, after)
    settings = request.settings
    record, reports = record_with_reports(request.paths, request.study, settings.gaps)
    note_faulty_parts(record, reports.parts)
    found = [
        comparison.compare_periods(record, asked, periods, settings)
        for asked in questions_of(record, request.study)
    ]
    subject = {"command": "compare", "values": record.checksum, **request.period}
    files = comparison.comparison_files(found)
    printing.print_replaced(publish(request.out, files, subject, request.force))
    rest = sys.stderr if as_json else sys.stdout
    if as_json:
        rows = [one.to_dict() for one in found]
        printing.print_json(rows if len(rows) > 1 else rows[0])
    else:
        print(*(one.sentence for one in found), sep="\n")
        for note in dict.fromkeys(note for one in found for note in one.notes):
            if note not in record.origin.warnings:
                print(f"  {note}")
    printing.print_condition(record.origin, rest)
    printing.print_reading(record.origin, rest)
    print(f"Open {request.out / 'report.html'}", file=rest)


def _status(problems: dict[str, str]) -> int:
    failures = listing.describe_failures(problems)
    if failures:
        print(failures, file=sys.stderr)
    return 1 if failures else 0
