"""The station tool's two jobs for a study of the workflow. Both go on from what the study's folder holds."""

from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import Any

from tlets._support.files import PathLike
from tlets._support.settings import Settings
from tlets.estimate.anomalies import Record
from tlets.estimate.families import PAPER_FAMILIES
from tlets_files.storage import check_belongs, json_text, load_part, part_text, write_files
from tlets_stations.study.declaration import StepForEach
from tlets_stations.study.pipeline import make, outputs_of
from tlets_stations.study.saving import RECORD, Files, part_file, report, saved_figures
from tlets_stations.study.steps import STEPS, Steps, made_from
from tlets_stations.study.summary import summarise

PAPERS = ("gpd", "tpdf", "curve_fits", "observed", "synthetic", "diagnostics")
SHARED = ("fits", "simulated")  # the paper's rules make these for its own families
ANSWERS = ("asked", "answer", "view", "event_list", "sustained", "grid")
Part = tuple[str, str]  # a step, and its family or curve if it has a result for each


def fit_station(folder: PathLike, settings: Settings) -> None:
    """Write every part under fit/ that is not the paper's and does not depend on a question."""
    steps = Steps(load_part(Path(folder, RECORD), Record)[0], settings)
    _load(steps, folder, [("gpd", ""), ("tpdf", ""), *(("fits", family) for family in PAPER_FAMILIES)])
    parts = _parts(steps, [name for name in STEPS if name not in PAPERS + ANSWERS])
    ours = [(name, key) for name, key in parts if not (name in SHARED and key in PAPER_FAMILIES)]
    write_files(folder, _texts(steps, ours))


def answer_questions(folder: PathLike, settings: Settings, question: Mapping[str, Any]) -> None:
    """Write the answers, the tool's figures and tables, report.html and summary.json. Nothing is fitted."""
    steps = Steps(load_part(Path(folder, RECORD), Record)[0], settings, study=question)
    _load(steps, folder, _parts(steps, [name for name in STEPS if name not in ANSWERS]))
    files = _texts(steps, _parts(steps, ANSWERS))
    for output in outputs_of(steps):
        if output.ours:
            files |= make(steps, output.kind, output.name).files(output.stem)
    files["report.html"] = report(steps, saved_figures(steps, Path(folder)) | files)
    files["summary.json"] = json_text(steps.call(summarise), indent=1)
    write_files(folder, files)


def _parts(steps: Steps, names: Iterable[str]) -> Iterator[Part]:
    for name in names:
        for key in getattr(steps, name) if isinstance(STEPS[name], StepForEach) else [""]:
            yield name, key


def _load(steps: Steps, folder: PathLike, parts: Iterable[Part]) -> None:
    for name, key in parts:
        path = Path(folder, part_file(STEPS[name], key))
        part, found = load_part(path, STEPS[name].kind)
        check_belongs(path, found, made_from(name, steps.record, steps.settings))
        if key:
            getattr(steps, name).known[key] = part
        else:
            setattr(steps, name, part)


def _texts(steps: Steps, parts: Iterable[Part]) -> Files:
    files: Files = {}
    for name, key in parts:
        part = getattr(steps, name)[key] if key else getattr(steps, name)
        if part is not None:  # a study with no threshold has no answer to lead with
            files[part_file(STEPS[name], key)] = part_text(
                part, made_from(name, steps.record, steps.settings)
            )
    return files
