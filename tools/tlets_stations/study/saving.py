"""An analysis as a folder, laid out as the workflow lays out a study."""

from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from importlib import import_module
from pathlib import Path
from typing import Any

from tlets._support.errors import InputError
from tlets._support.files import PathLike
from tlets._support.settings import Settings, options_of
from tlets.estimate.anomalies import Record
from tlets.estimate.curves import CALIBRATED
from tlets.estimate.families import Estimate, Family
from tlets_files.storage import check_belongs, json_text, load_part, part_text, read_json
from tlets_stations.actual.model import Persistence
from tlets_stations.answers.question import Question
from tlets_stations.families import adopt
from tlets_stations.folder import amend, publish
from tlets_stations.outputs.pages.html import Shown
from tlets_stations.outputs.pages.study import page
from tlets_stations.study.declaration import Step, StepForEach
from tlets_stations.study.first_format import check_against_summary, upgrade
from tlets_stations.study.pipeline import Output, make, outputs_of
from tlets_stations.study.steps import STEPS, Steps, made_from
from tlets_stations.study.summary import summarise
from tlets_stations.workers import forks, share_out

Files = dict[str, str | bytes]
ANALYSTS = (
    "answer",
    "answers",
    "months",
    "grid",
    "levels",
    "events",
    "models",
)  # sections that never mention the paper
LONGEST_FIRST = (
    "validation",
    "uncertainty",
    "grid",
    "simulated",
    "clustering",
    "agreement",
    "sustained",
    "sensitivity",
)
LOW_SIDE = ("persistence", "spell_score", "bootstrap", "agreement")  # format 2 has these from a faulty fit
RECORD = "fit/record.json"


def subject(record: Record) -> dict[str, Any]:
    """What was analysed. Outputs about the same subject may replace each other."""
    data = {"values": record.checksum, "start": record.start, "unit": record.origin.unit}
    side = {"below": True} if record.below else {}
    return {"command": "analyse", "season": record.season, "years": record.years} | data | side


def part_file(step: Step[Any], key: str = "") -> str:
    return f"fit/{step.file}/{key}.json" if key else f"fit/{step.file}.json"


def _parts(steps: Steps) -> Iterator[tuple[Step[Any], str]]:
    for step in STEPS.values():
        for key in steps.keys(step.key) if isinstance(step, StepForEach) else [""]:
            yield step, key


def output_files(outputs: Iterable[Output], **inputs: Any) -> Files:
    """Every form of outputs that all take the same inputs."""
    files: Files = {}
    for output in outputs:
        files |= output.make(**inputs).files(output.stem)
    return files


def report(steps: Steps, drawn: Mapping[str, Any] | None = None) -> str:
    """report.html. `drawn` may hold the figures' files, by their paths, which saves drawing them again."""
    shown = []
    for output in (output for output in outputs_of(steps) if output.section):
        content = (drawn or {}).get(f"{output.stem}.png")
        if output.kind == "table":
            content = steps.call(output.function, which=output.families)
            if output.section not in ANALYSTS:
                content = content.labelled(output.name, steps.record.origin, output.ours)
        elif content is None:
            content = make(steps, "figure", output.name).render()
        shown.append(Shown(output.name, output.section, output.caption, content))
    return steps.call(page, shown=shown)


def write_outputs(steps: Steps, folder: PathLike, force: bool = False, stamp: Any = None) -> None:
    steps.compute_ahead("fits")
    steps.compute_ahead(*LONGEST_FIRST)
    publish(folder, _files(steps, {"record", *STEPS}, {}), subject(steps.record), force, stamp)


def update_outputs(steps: Steps, folder: Path, changed: Collection[str]) -> None:
    """Write again what rests on the `changed` steps. The caller holds the folder's lock."""
    amend(folder, _files(steps, changed, saved_figures(steps, folder)))


def load_drawing() -> None:
    for name in ("pandas", "tlets.figures.picture", "matplotlib.backends.backend_pdf"):
        import_module(name)


def saved_figures(steps: Steps, folder: Path) -> Files:
    names = [f"{output.stem}.png" for output in outputs_of(steps) if output.kind == "figure"]
    return {name: (folder / name).read_bytes() for name in names if (folder / name).is_file()}


def _files(steps: Steps, changed: Collection[str], drawn: Files) -> Files:
    record, settings = steps.record, steps.settings
    files: Files = {}
    if "record" in changed:
        files[RECORD] = part_text(record, made_from("record", record, settings))
    for step, key in _parts(steps):
        if step.name in changed and (result := getattr(steps, step.name)) is not None:
            part = result[key] if key else result
            files[part_file(step, key)] = part_text(part, made_from(step.name, record, settings))
    outputs = [output for output in outputs_of(steps) if set(output.inputs) & set(changed)]
    # matplotlib's settings belong to the whole process, so threads cannot share the drawing.
    cores = steps.threads if forks() else 1
    load_drawing()  # once, and not in each worker
    for made in share_out(lambda o: make(steps, o.kind, o.name).files(o.stem), outputs, cores, "Drawing"):
        files |= made
    files["report.html"] = report(steps, drawn | files)
    files["summary.json"] = json_text(steps.call(summarise), indent=1)
    return files


def read_summary(root: Path) -> tuple[dict[str, Any], Settings]:
    """A setting that the file lacks came with a later release. It has its default, but the fit was the paper's."""
    if not (root / "summary.json").is_file():
        raise InputError(
            f"{root} holds no saved analysis; give the --out folder of `tlets analyse` for one station"
        )
    summary = read_json(root / "summary.json")
    if not all(isinstance(summary.get(key), dict) for key in ("settings", "models", "input")):
        raise InputError(f"{root / 'summary.json'} is damaged; run the analysis again")
    known = options_of(Settings)
    saved: dict[str, Any] = {"estimator": "paper"} | summary["settings"]
    return summary, Settings(**{name: value for name, value in saved.items() if name in known})


def restore(steps: Steps, root: Path, summary: dict[str, Any]) -> None:
    """Fill `steps` with the saved results. It keeps to the families that were saved."""
    if "record_id" in summary:
        check_belongs(root / RECORD, {"record": steps.record.identity}, {"record": summary["record_id"]})
    else:
        check_against_summary(root, summary)
    steps.family_names = list(summary["models"])
    refitted = LOW_SIDE if steps.record.below and summary["format_version"] < 3 else ()
    for step, key in _parts(steps):
        if step.name in refitted or (key.endswith(CALIBRATED) and summary["format_version"] < 4):
            continue
        if step.since > summary["format_version"] or step.needs:  # the latest answer is among those `asked`
            continue
        path = root / part_file(step, key)
        part, found = load_part(path, step.kind)
        if bool(found) != ("record_id" in summary) or (key and _key_of(part) != key):
            raise InputError(f"{path} belongs to another analysis; run the analysis again")
        check_belongs(path, found, made_from(step.name, steps.record, steps.settings))
        if key in steps.families:
            part = _adopted(part, steps.families[key])
        if key:
            getattr(steps, step.name).known[key] = part
        else:
            setattr(steps, step.name, part)
    if summary["format_version"] == 1:
        upgrade(steps, summary)


@dataclass(frozen=True)
class _OldAnswer:
    threshold: float
    steps: int
    lull: int
    below: bool
    worded_in: str
    family: str


@dataclass(frozen=True)
class _OldAsked:
    answers: list[_OldAnswer]


def saved_questions(path: Path, record: Record) -> list[tuple[Question, str]]:
    """Those of format 2, with their families. Their answers were the model's alone, so they are found anew."""
    old, found = load_part(path, _OldAsked)
    check_belongs(path, found, record.marks)
    return [
        (Question(one.threshold, one.steps, one.lull, one.below, one.worded_in), one.family)
        for one in old.answers
    ]


def _adopted(part: Any, family: Family) -> Any:
    if isinstance(part, Persistence):
        return replace(part, estimate=adopt(family, part.estimate))
    return adopt(family, part) if isinstance(part, Estimate) else part


def _key_of(part: Any) -> str:
    return part.family if hasattr(part, "family") else part.name
