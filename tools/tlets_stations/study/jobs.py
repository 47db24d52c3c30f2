"""The station tool's jobs in the workflow, which continue from what a study's folder holds."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from tlets._support.settings import Settings
from tlets._support.storage import load_part, write_files
from tlets.estimate.anomalies import Record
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
from tlets_stations.study.pipeline import OWN, outputs_of
from tlets_stations.study.saving import study_files
from tlets_stations.study.steps import Steps


def fit_station(folder: Path, settings: Settings) -> None:
    """Write every part under fit/ that is not the paper's and does not depend on a question."""
    steps = Steps(load_part(folder / RECORD, Record)[0], settings)
    load_parts(steps, folder, ["gpd", "tpdf", "models"])
    papers = part_files(steps)
    for name in ("persistence", *MODEL_PARTS, *CHECK_PARTS):
        if name != "uncertainty":
            getattr(steps, name)
    write_files(
        folder,
        {name: text for name, text in part_files(steps).items() if name not in papers},
    )


def answer_questions(
    folder: Path, settings: Settings, question: Mapping[str, Any]
) -> None:
    """Write the answers, the tool's figures and tables, report.html and its part of the summary."""
    steps = Steps(load_part(folder / RECORD, Record)[0], settings, study=question)
    load_parts(steps, folder, [*PAPER_PARTS, *MODEL_PARTS, *CHECK_PARTS, *FOLDERS])
    files = study_files(
        steps, [one for one in outputs_of(steps, full=True) if one in OWN], True, folder
    )
    files["fit/station_summary.json"] = files.pop("summary.json")
    for output in OWN:
        if (
            output.needs
        ):  # the rule cannot declare an output that only some studies have
            for path in folder.glob(f"{output.stem}.*"):
                path.unlink()
    _ = steps.synthetic, steps.diagnostics
    parts = part_files(steps)
    names = [
        f"fit/{file}.json"
        for file in (*ANSWER_PARTS.values(), "synthetic", "diagnostics")
    ]
    write_files(folder, {name: parts[name] for name in names} | files)
