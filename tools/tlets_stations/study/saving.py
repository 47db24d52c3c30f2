"""An analysis as a folder, laid out as the workflow lays out a study."""

from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from tlets._support.files import PathLike
from tlets._support.storage import json_text
from tlets.estimate.anomalies import Record
from tlets_stations.folder import amend, publish
from tlets_stations.outputs.pages.html import Shown
from tlets_stations.outputs.pages.study import checks_in_words, page
from tlets_stations.study.parts import ANSWER_PARTS, part_files
from tlets_stations.study.pipeline import ANSWERS, CHECKS, Output, outputs_of
from tlets_stations.study.steps import Steps
from tlets_stations.study.summary import summarise

Files = dict[str, str | bytes]
ONLY_IN_FULL_REPORT = ("tables/months", "tables/grid", "tables/longest")


def subject(record: Record) -> dict[str, Any]:
    """What was analysed. Outputs about the same subject may replace each other."""
    data = {
        "values": record.checksum,
        "start": record.start,
        "unit": record.origin.unit,
    }
    side = {"below": True} if record.below else {}
    return (
        {"command": "analyse", "season": record.season, "years": record.years}
        | data
        | side
    )


def write_outputs(
    steps: Steps, folder: PathLike, full: bool, force: bool = False, stamp: Any = None
) -> list[str]:
    """Write the analysis to `folder`, and return the names of any other work's files that `force` replaced."""
    full = full and not steps.paper_problem
    files = study_files(steps, outputs_of(steps, full), full)
    return publish(
        folder, part_files(steps) | files, subject(steps.record), force, stamp
    )


def update_answers(steps: Steps, folder: Path, full: bool, is_current: bool) -> None:
    """Rewrite the outputs that depend on the questions, or all if the format is old. The caller holds the lock."""
    outputs = [
        output
        for output in outputs_of(steps, full)
        if output in ANSWERS + CHECKS or not is_current
    ]
    files = study_files(steps, outputs, full, folder)
    changed = [f"fit/{file}.json" for file in ANSWER_PARTS.values()]
    parts = {
        name: text
        for name, text in part_files(steps).items()
        if name in changed or not is_current
    }
    amend(folder, parts | files)


def study_files(
    steps: Steps, outputs: list[Output], full: bool, folder: Path | None = None
) -> Files:
    """The files of `outputs`, the report and the summary. The report's other figures may be read from `folder`."""
    files: Files = {}
    for output in outputs:
        made = output.make(steps, origin=steps.record.origin)
        if full or not output.ours:
            files |= {
                name: x
                for name, x in made.files(output.stem).items()
                if full or ".tabular." not in name
            }
        elif output.kind == "figure":
            files[f"{output.stem}.png"] = made.render()
        else:
            files[f"{output.stem}.csv"] = made.as_csv()
    drawn = (
        {
            f"figures/{path.name}": path.read_bytes()
            for path in folder.glob("figures/*.png")
        }
        if folder
        else {}
    )
    files["report.html"] = report(steps, full, drawn | files)
    files["summary.json"] = json_text(summarise(steps, full), indent=1)
    return files


def output_files(outputs: Iterable[Output], origin: Any = None, **inputs: Any) -> Files:
    """The files of `outputs` in every form. All the outputs take the same `inputs`."""
    files: Files = {}
    for output in outputs:
        files |= output.make(origin=origin, **inputs).files(output.stem)
    return files


def report(steps: Steps, full: bool, drawn: Mapping[str, Any]) -> str:
    """The HTML of the report. `drawn` may hold the figures' files by their paths, which saves drawing them again."""
    shown = []
    for output in outputs_of(steps, full):
        if not output.section or not (
            full or (output in ANSWERS and output.stem not in ONLY_IN_FULL_REPORT)
        ):
            continue
        if output.kind == "figure":
            content = drawn.get(f"{output.stem}.png") or output.function(steps).render()
        else:  # what an analyst reads never mentions the paper
            content = (
                output.function(steps)
                if output in ANSWERS + CHECKS
                else output.make(steps)
            )
        shown.append(Shown(output.name, output.section, output.caption, content))
    record, asked = steps.sound, steps.asked
    checks = None
    if full:
        checks = checks_in_words(
            record,
            asked,
            steps.observed,
            steps.spells,
            steps.agreement,
            steps.spell_score,
        )
    return page(
        record, steps.settings, asked, steps.sustained, steps.grid, shown, checks
    )
