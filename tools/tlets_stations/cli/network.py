"""Many stations, one after another on each core. What is up to date is skipped."""

import hashlib
import json
import os
import threading
import time
from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import cache
from importlib import resources
from pathlib import Path
from typing import TypeVar

from tlets._support.errors import InputError
from tlets._support.settings import Settings
from tlets._support.storage import Paths, checksum, json_text, plain
from tlets_files.downloads.sources import others_mark, station_file
from tlets_files.preprocess import record_with_reports
from tlets_stations import store
from tlets_stations.analysis import Analysis
from tlets_stations.folder import check_free, manifest, publish, recover
from tlets_stations.question import Keys
from tlets_stations.record.screening import note_faulty_parts
from tlets_stations.report.network import Outcome, network_files, outcome_of
from tlets_stations.report.outputs import Files

T = TypeVar("T")
SUBJECT = {"command": "network"}


def analyse_file(
    file: Paths, study: Keys, settings: Settings, threads: int = 1
) -> Analysis:
    """A station's own keys `faults` and `year_start` overrule the settings."""
    record, reports = record_with_reports(file, study, settings.gaps)
    note_faulty_parts(record, reports.parts)
    own = {key: study[key] for key in ("faults", "year_start") if key in study}
    return Analysis(record, replace(settings, **own), threads)


def analyse_network(
    stations: Mapping[str, Keys], out: Path, settings: Settings, jobs: int, force: bool
) -> list[Outcome]:
    check_free(out, SUBJECT, force)
    if manifest(out).subject != SUBJECT:  # claim it, so that a stopped run can resume
        publish(out, {}, SUBJECT, force)

    def work(key: str) -> Outcome:
        folder = out / "stations" / key
        return analyse_station(key, stations[key], folder, settings, force)

    outcomes = for_each(work, list(stations), jobs)
    publish(out, network_files(outcomes), SUBJECT, force)
    return outcomes


def for_each(work: Callable[[str], T], keys: list[str], jobs: int) -> list[T]:
    from joblib import Parallel, delayed
    from joblib.externals.loky import BrokenProcessPool
    from tqdm import tqdm

    parent = os.getpid()

    def in_worker(key: str) -> T:
        if os.getpid() != parent:
            _end_with(parent)
        return work(key)

    run = Parallel(min(jobs, len(keys)), return_as="generator")
    try:
        results = run(map(delayed(in_worker), keys))
        return list(tqdm(results, "Stations", len(keys), leave=False, disable=None))
    except BrokenProcessPool:
        raise InputError(
            "a station's process died, perhaps for want of memory; run the command "
            "again with fewer --jobs, and it will go on from where it stopped"
        ) from None


@cache
def _end_with(parent: int) -> None:
    """A command that is killed cannot stop its workers, so each watches for that."""

    def watch() -> None:
        while os.getppid() == parent:
            time.sleep(1)
        os._exit(1)

    threading.Thread(target=watch, daemon=True).start()


def analyse_station(
    key: str, study: Keys, folder: Path, settings: Settings, force: bool
) -> Outcome:
    try:
        return _analyse_station(key, study, folder, settings, force)
    except Exception as error:  # one station's failure must not stop the others
        return Outcome(key, study.get("name", key), problem=describe(error))


def describe(error: Exception) -> str:
    if isinstance(error, InputError):
        return str(error)
    return f"{error!r}; analyse this file alone to see more"


def _analyse_station(
    key: str, study: Keys, folder: Path, settings: Settings, force: bool
) -> Outcome:
    file = station_file(study)
    digest = _digest(file, study, settings)
    wants_report = study.get("report", True)
    recover(folder)
    found = manifest(folder)
    stamp = found.stamp or {}
    is_whole = all((folder / name).is_file() for name in found.files)
    if stamp.get("digest") == digest and is_whole:
        outcome = Outcome(**json.loads(stamp["outcome"]))
        if outcome.has_report or not wants_report:
            return outcome

    result = analyse_file(file, study, settings)
    subject = store.subject(result.record)
    if found.subject and stamp:  # the station's file may have grown, or been mended
        earlier = found.subject | {name: subject[name] for name in ("values", "start")}
        force |= plain(earlier) == plain(subject)
    check_free(folder, subject, force)
    result.ask(study)
    files: Files = {}
    if wants_report:
        files = result.all_files(study.get("full", False))
    else:
        files["numbers.json"] = json_text(result.to_dict(full=False), indent=1)
    outcome = outcome_of(key, result, wants_report)
    stamp = {"digest": digest, "outcome": json.dumps(vars(outcome))}
    publish(folder, files, subject, force, stamp)
    return outcome


def _digest(file: Path, study: Keys, settings: Settings) -> str:
    """A checksum of all that a station's results depend on."""
    keys = {k: v for k, v in study.items() if k not in ("path", "namesake", "report")}
    content = checksum(file) if file.is_file() else None
    inputs = [_code_digest(), content, file.name, others_mark(study), keys, settings]
    return hashlib.sha256(
        json.dumps(plain(inputs), sort_keys=True).encode()
    ).hexdigest()


@cache
def _code_digest() -> str:
    digest = hashlib.sha256()
    for package in ("tlets", "tlets_files", "tlets_stations"):
        root = Path(str(resources.files(package)))
        for file in sorted([*root.rglob("*.py"), *root.rglob("*.html")]):
            digest.update(file.read_bytes())
    return digest.hexdigest()
