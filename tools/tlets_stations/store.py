"""What is saved of an analysis, in this release and in every earlier one."""

import math
from pathlib import Path
from typing import Any

from tlets._support.errors import InputError
from tlets._support.settings import Settings, options_of
from tlets._support.storage import (
    FORMAT_VERSION,
    check_belongs,
    load_part,
    plain,
    read_json,
)
from tlets.estimate.anomalies import Record
from tlets.estimate.families import Estimate
from tlets.estimate.marginal import GPD
from tlets.estimate.study import Study
from tlets_stations.answer import Answer
from tlets_stations.asking.answerer import Fit
from tlets_stations.folder import recover
from tlets_stations.question import Question, View
from tlets_stations.station import Station

RECORD, MODEL, SUMMARY = "fit/record.json", "fit/model.json", "summary.json"
# For a setting that an earlier release lacked, the value that gives its results.
EARLIER = {"estimator": "paper", "as_of": "whole", "linear_real_fit": "shrunk"}
REPLACED = ["answer", "answers", "return_levels"]
REPLACED += ["record_id", "versions", "format_version"]
REMADE = (
    "This analysis was saved in format {}. Its answers were made again, and can differ "
    "from the saved ones, because odd values are no longer deleted on a guess, no "
    "spell is cut at New Year, and one model now serves every record. summary.json "
    "keeps the earlier answers."
)
Summary = dict[str, Any]


def read_folder(root: Path) -> tuple[Record, Settings, Fit | None, Summary]:
    """Every format holds the record, and the settings in its summary."""
    summary = read_summary(root)
    record, marks = load_part(root / RECORD, Record)
    is_alike = summary.get("record_id") in (marks.get("record"), record.identity)
    if not is_alike or summary.get("n") != len(record.values):
        raise InputError(
            f"{root / RECORD} belongs to another analysis than {SUMMARY}; run the "
            "analysis again"
        )
    faults = summary["settings"].get("odd_seasons", "leave_out")
    saved = EARLIER | {"faults": faults} | summary["settings"]
    settings = Settings(**{k: v for k, v in saved.items() if k in options_of(Settings)})
    fitted = None
    if (root / MODEL).is_file():
        fitted, marks = load_part(root / MODEL, Fit)
        check_belongs(root / MODEL, marks, record.marks)
    return record, settings, fitted, summary


def read_summary(root: Path) -> Summary:
    recover(root)
    if not (root / SUMMARY).is_file():
        raise InputError(
            f"{root} holds no saved analysis; give the --out folder of `tlets analyse` "
            "for one station"
        )
    summary = read_json(root / SUMMARY)
    if not isinstance(summary.get("settings"), dict):
        raise InputError(f"{root / SUMMARY} is damaged; run the analysis again")
    if summary["format_version"] < FORMAT_VERSION:
        summary["earlier"] = {key: summary.get(key) for key in REPLACED}
    del summary["format_version"]
    return summary


def restore_questions(station: Station, root: Path, summary: Summary) -> None:
    """Format 1 has one answer at most, and formats 2 to 4 have the view in a file."""
    default = Question(0, worded_in=station.view.unit)
    try:
        for one in summary.get("answers", filter(None, [summary.get("answer")])):
            fields = {key: one.get(key, x) for key, x in vars(default).items()}
            station.questions.append(Question(**fields))
        view = summary.get("view")
        if view is None and (root / "fit/answers.json").is_file():
            view = read_json(root / "fit/answers.json")["content"]["view"]
        if view:
            durations = view.get("durations") and tuple(view["durations"])
            periods = tuple(view["periods"])
            station.view = View(view["unit"], view["zone"], periods, durations)
    except (KeyError, TypeError, AttributeError):
        raise InputError(f"the analysis in {root} is damaged; run it again") from None


def restore_fits(study: Study, summary: Summary) -> None:
    if "gpd" not in summary:
        return
    unknown = {key: math.nan for key, x in summary["gpd"].items() if x is None}
    study.gpd = GPD(**(summary["gpd"] | unknown))
    for name, model in summary["models"].items():
        how = model["method"], tuple(model["on_bound"])
        study.known_fits[name] = Estimate(name, model["parameters"], *how)


def station_summary(station: Station) -> Summary:
    answers = [_answer_summary(answer) for answer in station.answers]
    return {
        "below": station.record.below,
        "answer": answers[0] if answers else None,
        "answers": answers,
        "return_levels": plain(station.levels()),
        "view": plain(station.view),
    }


def subject(record: Record) -> Summary:
    """What was analysed. Outputs about the same subject may replace each other."""
    found = {
        "command": "analyse",
        "season": record.season,
        "years": record.years,
        "values": record.checksum,
        "start": record.start,
        "unit": record.origin.unit,
    }
    if record.below:
        return found | {"below": True}
    return found


def _answer_summary(answer: Answer) -> Summary:
    """Each interval holds lists, so that those of one estimate look like the others."""
    summary = plain(answer)
    summary |= summary.pop("asked")
    for name in ("rate", "chance", "hours", "mean_length", "model_rate"):
        summary[name] = {end: [value] for end, value in summary[name].items()}
    return summary
