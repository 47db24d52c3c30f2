"""One station from its file to its folder. Work that is already there is not done again."""

import hashlib
import json
from contextlib import suppress
from dataclasses import replace
from functools import cache
from importlib import resources
from pathlib import Path
from typing import Any

import numpy as np

from tlets._support.errors import InputError
from tlets._support.settings import Settings
from tlets.estimate.anomalies import Record
from tlets.estimate.families import PAPER_FAMILIES, PAPER_MODEL
from tlets.estimate.origin import Origin
from tlets_files.downloads.sources import Study, others_mark, station_file
from tlets_files.preprocess import preprocess
from tlets_files.storage import checksum, json_text, plain, read_json
from tlets_stations.answers.question import questions_of
from tlets_stations.folder import check_free, manifest, publish
from tlets_stations.outputs.tables.network import Outcome
from tlets_stations.study.result import Analysis, load
from tlets_stations.study.saving import subject, write_outputs
from tlets_stations.study.summary import numbers as quick_numbers

NOT_RUN = ("tlets/claims/", "tlets_stations/cli/", "tlets_stations/coverage/")  # for a station
DRAWING = (
    "tlets/figures/",
    "tlets/tables.py",
    "tlets/_support/latex.py",
    "tlets/_support/table.py",
    "tlets_stations/outputs/",
)
NUMBERS = "numbers.json"
LEADING_PERIOD = 10  # seasons. With no question, the index leads with the return level nearest to this


@cache
def code_digests() -> dict[str, str]:
    """Checksums of the code that computes a station's `numbers`, and of the code for `drawing` them."""
    digests = {"numbers": hashlib.sha256(), "drawing": hashlib.sha256()}
    for package in ("tlets", "tlets_files", "tlets_stations"):
        root = Path(str(resources.files(package)))
        for file in sorted([*root.rglob("*.py"), *root.rglob("*.html")]):
            name = f"{package}/{file.relative_to(root).as_posix()}"
            if not name.startswith(NOT_RUN):
                digests["drawing" if name.startswith(DRAWING) else "numbers"].update(file.read_bytes())
    return {name: digest.hexdigest()[:16] for name, digest in digests.items()}


def analyse_record(record: Record, study: Study, settings: Settings, threads: int = 1) -> Analysis:
    """With the answer to the study's question, if it has one."""
    questions_of(record, study)  # so that an impossible one is refused before any work
    return Analysis(record, settings, threads, study=study)


def analyse_station(key: str, study: Study, folder: Path, settings: Settings, force: bool) -> Outcome:
    file = station_file(study)
    inputs = [checksum(file) if file.is_file() else None, file.name, plain(settings), others_mark(study)]
    inputs.append(
        {name: value for name, value in study.items() if name not in ("path", "namesake", "report")}
    )
    stamp = code_digests() | {
        "inputs": hashlib.sha256(json.dumps(inputs, sort_keys=True).encode()).hexdigest()
    }
    found = manifest(folder)
    is_current = found["stamp"] == stamp and all((folder / name).is_file() for name in found["files"])
    has_report = is_current and "summary.json" in found["files"]
    if not has_report and not study.get("report", True):
        if not is_current:
            record = preprocess(file, study, settings)
            quick = analyse_record(record, study, settings)
            numbers = quick_numbers(quick, quick.family_names)
            publish(folder, {NUMBERS: json_text(numbers, 1)}, subject(record), force, stamp)
        return replace(outcome_of(key, read_json(folder / NUMBERS)), has_report=False)
    if not has_report:
        result = _saved(folder, found["stamp"], stamp)
        if result is None:
            record = preprocess(file, study, settings)
            check_free(folder, subject(record), force)
            result = analyse_record(record, study, settings)
        write_outputs(result, folder, study.get("full", True), force, stamp)
    return outcome_of(key, read_json(folder / "summary.json"))


def _saved(folder: Path, old: Any, new: dict[str, str]) -> Analysis | None:
    """The fits in `folder`, if only the drawing has changed since."""
    if old and all(old.get(part) == new[part] for part in ("inputs", "numbers")):
        with suppress(InputError):
            return load(folder)
    return None


def outcome_of(key: str, summary: dict[str, Any]) -> Outcome:
    origin, spells, hours, answer = (
        summary["input"],
        summary["spells"],
        summary["step_hours"],
        summary["answer"],
    )
    numbers = {"n": summary["n"], "step_hours": hours, "gpd.shape": summary["gpd"]["shape"]}
    numbers["tpdf.1"] = summary["tpdf"][0]
    for family in [name for name in summary["models"] if name == PAPER_MODEL or name not in PAPER_FAMILIES]:
        numbers |= {f"{family}.{name}": x for name, x in summary["models"][family]["parameters"].items()}
    for i, level in enumerate(summary["observed"]["levels"]):
        steps = {
            "run_hours": summary["observed"]["run_mean"],
            "spell_hours": spells["mean_length"]["estimate"],
        }
        numbers |= {f"{name}.{level:g}": values[i] and values[i] * hours for name, values in steps.items()}
        numbers[f"spell_threshold.{level:g}"] = spells["thresholds"][i]
        numbers[f"spell_rate.{level:g}"] = spells["rate"]["estimate"][i]
    for family, errors in summary.get("validation", {}).get("errors", {}).items():
        numbers |= {f"error.{family}.{name}": error for name, error in errors.items()}
    numbers |= {f"spell_error.{name}": error for name, error in summary["spell_score"]["errors"].items()}
    if answer:
        numbers |= {f"answer.{name}": values[0] for name, values in answer["rate"].items()}
        numbers["answer.chance"] = answer["chance"]["estimate"][0]
        numbers["answer.observed"] = answer["observed"]["rate"]["estimate"][0]
        numbers["answer.observed_count"] = answer["observed"]["counts"][0]
    found = summary["return_levels"]
    column = int(np.argmin([abs(period - LEADING_PERIOD) for period in found["periods"]]))
    numbers |= {"level.period": found["periods"][column], "level.hours": found["steps"][0] * hours}
    worded = Origin(unit=origin["unit"], file_unit=origin["file_unit"])
    for name in ("level", "lower", "upper", "observed"):
        value = found[name][0][column]
        numbers[f"level.{name}"] = value and value / worded.user_factor
    return Outcome(
        key,
        summary["name"],
        period=summary["period"],
        unit=origin["unit"],
        latitude=origin["latitude"],
        longitude=origin["longitude"],
        recommended=summary["recommended"] if summary["spell_score"]["errors"] else "",
        numbers={name: float("nan" if value is None else value) for name, value in numbers.items()},
        warnings=origin["warnings"],
        question=f"{answer['question']}, per {answer['observed']['per']}" if answer else "",
        per=spells["per"],
        level_unit=worded.user_unit,
        below=summary["below"],
        trusted=answer["trusted"] if answer else True,
    )
