"""One station from its file to its folder. Work that is already there is not done again."""

import hashlib
import json
import math
import warnings
from contextlib import suppress
from functools import cache
from importlib import resources
from pathlib import Path
from typing import Any

from tlets._support.errors import DataWarning, InputError
from tlets._support.settings import Settings
from tlets._support.storage import checksum, json_text, plain, read_json
from tlets.estimate.anomalies import Record
from tlets.estimate.families import PAPER_FAMILIES, PAPER_MODEL
from tlets.estimate.origin import Origin
from tlets_files.downloads.sources import Study, others_mark, station_file
from tlets_files.preprocess import preprocess
from tlets_stations.answers.question import questions_of
from tlets_stations.folder import check_free, manifest, publish, recover
from tlets_stations.outputs.tables.network import Outcome
from tlets_stations.study.result import Analysis, load
from tlets_stations.study.saving import subject, write_outputs
from tlets_stations.study.summary import numbers as quick_numbers
from tlets_stations.study.summary import reported_families

NOT_RUN = (
    "tlets/claims/",
    "tlets_stations/cli/",
    "tlets_stations/coverage/",
)  # no station runs these
DRAWING = ("tlets/figures/", "tlets/tables.py", "tlets_stations/outputs/")
SUMMARY, NUMBERS = (
    "summary.json",
    "numbers.json",
)  # of a station with a report, and of one without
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
                digests["drawing" if name.startswith(DRAWING) else "numbers"].update(
                    file.read_bytes()
                )
    return {name: digest.hexdigest()[:16] for name, digest in digests.items()}


def analyse_record(
    record: Record, study: Study, settings: Settings, threads: int = 1
) -> Analysis:
    """Start a record's analysis for the study's questions, refusing any that are impossible."""
    questions_of(record, study)  # only to check them before any work
    result = Analysis(record, settings, threads, study=study)
    result.basis.check(-math.inf)
    if result.paper_problem:
        warnings.warn(result.paper_problem, DataWarning, stacklevel=2)
    return result


def analyse_station(
    key: str, study: Study, folder: Path, settings: Settings, force: bool
) -> Outcome:
    file, full = station_file(study), study.get("full", True)
    stamp = code_digests() | {"inputs": _inputs_digest(file, study, settings)}
    recover(folder)
    found = manifest(folder)
    unchanged = {
        part for part in stamp if (found["stamp"] or {}).get(part) == stamp[part]
    }
    is_current = unchanged == stamp.keys() and all(
        (folder / name).is_file() for name in found["files"]
    )
    has_report = study.get("report", True) or (is_current and SUMMARY in found["files"])
    needed = SUMMARY if has_report else NUMBERS
    if not is_current or needed not in found["files"]:
        result = None
        if has_report and unchanged >= {
            "inputs",
            "numbers",
        }:  # only the drawing has changed
            with suppress(InputError):
                result = load(folder)
        if result is None:
            result = analyse_record(preprocess(file, study, settings), study, settings)
        check_free(folder, subject(result.record), force)
        if has_report:
            write_outputs(result, folder, full, force, stamp)
        else:
            text = json_text(
                quick_numbers(result, reported_families(result, full)), indent=1
            )
            publish(folder, {NUMBERS: text}, subject(result.record), force, stamp)
    return outcome_of(key, read_json(folder / needed), has_report)


def _inputs_digest(file: Path, study: Study, settings: Settings) -> str:
    keys = {
        name: value
        for name, value in study.items()
        if name not in ("path", "namesake", "report")
    }
    inputs = [
        checksum(file) if file.is_file() else None,
        file.name,
        plain(settings),
        others_mark(study),
        keys,
    ]
    return hashlib.sha256(json.dumps(inputs, sort_keys=True).encode()).hexdigest()


def outcome_of(key: str, summary: dict[str, Any], has_report: bool) -> Outcome:
    origin, spells, answer = summary["input"], summary["spells"], summary["answer"]
    hours = summary["step_hours"]
    numbers = {"n": summary["n"], "step_hours": hours}
    if "gpd" in summary:
        numbers |= {"gpd.shape": summary["gpd"]["shape"], "tpdf.1": summary["tpdf"][0]}
    for family in [
        name
        for name in summary["models"]
        if name == PAPER_MODEL or name not in PAPER_FAMILIES
    ]:
        numbers |= {
            f"{family}.{name}": x
            for name, x in summary["models"][family]["parameters"].items()
        }
    steps = {
        "run_hours": summary["observed"]["run_mean"],
        "spell_hours": spells["mean_length"]["estimate"],
    }
    for i, level in enumerate(summary["observed"]["levels"]):
        numbers |= {
            f"{name}.{level:g}": values[i] and values[i] * hours
            for name, values in steps.items()
        }
        numbers[f"spell_threshold.{level:g}"] = spells["thresholds"][i]
        numbers[f"spell_rate.{level:g}"] = spells["rate"]["estimate"][i]
    for family, errors in summary.get("validation", {}).get("errors", {}).items():
        numbers |= {f"error.{family}.{name}": error for name, error in errors.items()}
    numbers |= {
        f"spell_error.{name}": error
        for name, error in summary["spell_score"]["errors"].items()
    }
    if answer:
        numbers |= {
            f"answer.{name}": values[0] for name, values in answer["rate"].items()
        }
        numbers["answer.chance"] = answer["chance"]["estimate"][0]
        numbers["answer.observed"] = answer["observed"]["rate"]["estimate"][0]
        numbers["answer.observed_count"] = answer["observed"]["counts"][0]
    found = summary["return_levels"]
    column = found["periods"].index(
        min(found["periods"], key=lambda period: abs(period - LEADING_PERIOD))
    )
    numbers |= {
        "level.period": found["periods"][column],
        "level.hours": found["steps"][0] * hours,
    }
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
        numbers={
            name: float("nan" if value is None else value)
            for name, value in numbers.items()
        },
        warnings=list(
            dict.fromkeys([*origin["warnings"], *(answer or found)["notes"]])
        ),
        at_end=(answer["whole_rate"] if answer else found["whole"]) is not None,
        question=f"{answer['question']}, per {answer['observed']['per']}"
        if answer
        else "",
        per=spells["per"],
        level_unit=worded.user_unit,
        below=summary["below"],
        trusted=answer["trusted"] if answer else True,
        has_report=has_report,
    )
