"""The station tool's jobs in the workflow. The first two continue from what a study's folder holds."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from tlets._support.settings import Settings
from tlets.estimate.anomalies import Record
from tlets.estimate.families import PAPER_FAMILIES
from tlets_files.downloads.sources import Study, own_file, station_file
from tlets_files.preprocess import preprocess
from tlets_files.storage import load_part, write_files
from tlets_stations.skill.conclusions import Conclusions, conclude
from tlets_stations.study.parts import (
    ANSWER_PARTS,
    CHECK_PARTS,
    FOLDERS,
    MODEL_PARTS,
    PAPER_PARTS,
    RECORD,
    load_parts,
    part_files,
)
from tlets_stations.study.pipeline import outputs_of
from tlets_stations.study.saving import study_files
from tlets_stations.study.steps import Steps


def fit_station(folder: Path, settings: Settings) -> None:
    """Write every part under fit/ that is not the paper's and does not depend on a question."""
    steps = Steps(load_part(folder / RECORD, Record)[0], settings)
    load_parts(steps, folder, ["gpd", "tpdf", "models"])
    papers = part_files(steps)
    for name in ("persistence", *MODEL_PARTS, *CHECK_PARTS):
        getattr(steps, name)
    for name in steps.families.keys() - PAPER_FAMILIES:
        steps.simulation(name)
    write_files(folder, {name: text for name, text in part_files(steps).items() if name not in papers})


def answer_questions(folder: Path, settings: Settings, question: Mapping[str, Any]) -> None:
    """Write the answers, the tool's figures and tables, report.html and summary.json. Nothing is fitted."""
    steps = Steps(load_part(folder / RECORD, Record)[0], settings, study=question)
    load_parts(steps, folder, [*PAPER_PARTS, *MODEL_PARTS, *CHECK_PARTS, *FOLDERS])
    files = study_files(
        steps, [output for output in outputs_of(steps, full=True) if output.ours], True, folder
    )
    parts, names = part_files(steps), [f"fit/{file}.json" for file in ANSWER_PARTS.values()]
    for path in folder.glob(
        "*/faults.*"
    ):  # the rule cannot declare these, since only a faulty record has them
        path.unlink()
    write_files(folder, {name: parts[name] for name in names} | files)


def conclude_station(study: Study, settings: Settings) -> Conclusions:
    """The paper's conclusions, tried on another record."""
    steps = Steps(preprocess(own_file(study) or station_file(study), study, settings), settings)
    simulated = {name: steps.simulation(name) for name in PAPER_FAMILIES}
    return conclude(steps.record, steps.gpd, steps.observed, simulated, steps.settings)
