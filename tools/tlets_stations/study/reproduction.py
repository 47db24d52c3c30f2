"""Gathering the workflow's results into reproduction.html."""

import inspect
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from tlets._support.settings import Settings
from tlets._support.table import Table
from tlets.claims import Checked
from tlets.claims.figures import published_runs, published_tpdf
from tlets.claims.simulated import FromPublished
from tlets.claims.tables import claims, comparison
from tlets.estimate.anomalies import Record
from tlets.estimate.summary import versions
from tlets_files.storage import load_part, read_json
from tlets_stations.change.attribution import Attribution
from tlets_stations.change.authors import AuthorsCheck
from tlets_stations.outputs.attribution import authors_table
from tlets_stations.outputs.pages import reproduction as page
from tlets_stations.outputs.pages.html import Shown, render
from tlets_stations.skill.conclusions import Conclusions
from tlets_stations.study.parts import RECORD
from tlets_stations.study.pipeline import ATTRIBUTION_OUTPUTS, DAILY_CHECK, ELSEWHERE_OUTPUTS, OUTPUTS, Output
from tlets_stations.study.result import load


def reproduction(
    out: str,
    files: Mapping[str, Any],
    settings: Settings,
    studies: list[str],
    paper: str,
    daily: str,
    attribution: str,
    missing: dict[str, str],
    published: dict[str, Any],
) -> str:
    """The HTML of reproduction.html. `files` are the inputs of the rule, and `studies` are those built below `out`.

    `paper` names the study of the paper's record, if any, and `daily` that of the same station's daily record, if both
    were built. `attribution` is the companion study's folder.
    """
    groups = [load_part(path, Checked)[0] for path in files["checks"]]
    from_published = load_part(files["published"], FromPublished)[0]
    concluded = [load_part(path, Conclusions)[0] for path in files["concluded"]]
    sites = {Path(path).stem: load_part(path, Attribution)[0] for path in files["sites"]}
    authors = [load_part(path, AuthorsCheck)[0] for path in files["authors"]]
    root, checked = Path(out), claims(groups)
    own, compared = _papers_outputs(root / paper, published) if paper else ({}, None)
    theory = {
        draw.__name__: _drawn(root / "theory", draw.__name__, inspect.getdoc(draw) or "")
        for draw in (published_runs, published_tpdf)
    }
    elsewhere = (
        _shown(ELSEWHERE_OUTPUTS, root / "conclusions_elsewhere", concluded=concluded) if concluded else []
    )
    return render(
        "reproduction.html",
        items=page.items(published, from_published, theory, own, compared),
        comparison=compared,
        daily_check=DAILY_CHECK.make(record=_record(root / paper), daily=_record(root / daily))
        if daily
        else None,
        claims=checked,
        doubtful=page.doubtful(checked),
        elsewhere=elsewhere,
        companion=_shown(ATTRIBUTION_OUTPUTS, root / attribution, sites=sites) if sites else [],
        authors=list(map(authors_table, authors)),
        sites=sites,
        missing=missing,
        summaries={name: read_json(root / name / "summary.json") for name in studies},
        settings=settings,
        versions=versions(),
    )


def _shown(outputs: list[Output], folder: Path, **inputs: Any) -> list[Shown]:
    return [
        _drawn(folder, o.name, o.caption) if o.kind == "figure" else Shown(o.name, "", "", o.make(**inputs))
        for o in outputs
    ]


def _record(folder: Path) -> Record:
    return load_part(folder / RECORD, Record)[0]


def _drawn(folder: Path, name: str, caption: str) -> Shown:
    return Shown(name, "", caption, (folder / "figures" / f"{name}.png").read_bytes())


def _papers_outputs(folder: Path, published: dict[str, Any]) -> tuple[dict[str, Shown], Table]:
    result, own = load(folder), {}
    for output in (output for output in OUTPUTS if output.name in page.ITEMS.values()):
        is_figure = output.kind == "figure"
        own[output.name] = (
            _drawn(folder, output.name, output.caption)
            if is_figure
            else Shown(output.name, "", "", result.table(output.name))
        )
    estimates = result.record, result.gpd, result.tpdf, result.diagnostics, result.curve_fits
    return own, comparison(published, *estimates, result.observed, result.fits, result.simulated)
