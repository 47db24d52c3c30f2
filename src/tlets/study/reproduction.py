"""Gathering the workflow's results into reproduction.html."""

from pathlib import Path
from typing import Any

from tlets.analysis.paper.conclusions import Conclusions
from tlets.core.settings import Settings
from tlets.core.storage import load_part, read_json
from tlets.core.table import Table
from tlets.outputs.pages import reproduction as page
from tlets.outputs.pages.html import Shown, render
from tlets.outputs.tables.theory import claims
from tlets.records.record import Record
from tlets.study.declaration import Output
from tlets.study.pipeline import DAILY_CHECK, ELSEWHERE_OUTPUTS, OUTPUTS, THEORY_OUTPUTS
from tlets.study.result import load
from tlets.study.saving import RECORD
from tlets.study.summary import versions
from tlets.theory.claims import Checked
from tlets.theory.published import FromPublished


def reproduction(
    out: str,
    studies: list[str],
    paper: str,
    missing: dict[str, str],
    published: dict[str, Any],
    groups: list[Checked],
    from_published: FromPublished,
    settings: Settings,
    concluded: list[Conclusions],
    daily: str,
) -> str:
    """`studies` are those built below `out`, and `paper` is the paper's own if it is among them.

    `daily` is the study of the same station's daily record, if both are.
    """
    root, checked = Path(out), claims(groups)
    own, comparison = _papers_outputs(root / paper, published) if paper else ({}, None)
    theory = {o.name: _drawn(o, root / "theory") for o in THEORY_OUTPUTS if "from_published" in o.inputs}
    elsewhere = [
        _drawn(o, root / "conclusions_elsewhere")
        if o.kind == "figure"
        else Shown(o.name, "", "", o.make(concluded=concluded))
        for o in (ELSEWHERE_OUTPUTS if concluded else [])
    ]
    return render(
        "reproduction.html",
        items=page.items(published, from_published, theory, own, comparison),
        comparison=comparison,
        daily_check=DAILY_CHECK.make(record=_record(root / paper), daily=_record(root / daily))
        if daily
        else None,
        claims=checked,
        doubtful=page.doubtful(checked),
        elsewhere=elsewhere,
        missing=missing,
        summaries={name: read_json(root / name / "summary.json") for name in studies},
        settings=settings,
        versions=versions(),
    )


def _record(folder: Path) -> Record:
    return load_part(folder / RECORD, Record)[0]


def _drawn(output: Output, folder: Path) -> Shown:
    return Shown(output.name, "", output.caption, (folder / f"{output.stem}.png").read_bytes())


def _papers_outputs(folder: Path, published: dict[str, Any]) -> tuple[dict[str, Shown], Table]:
    result, own = load(folder), {}
    for output in (output for output in OUTPUTS if output.name in page.ITEMS.values()):
        is_figure = output.kind == "figure"
        own[output.name] = (
            _drawn(output, folder) if is_figure else Shown(output.name, "", "", result.table(output.name))
        )
    compare = next(output for output in OUTPUTS if output.name == "comparison")
    inputs = [name for name in compare.inputs if name != "published"]
    return own, result.call(compare.function, inputs, compare.families, published=published)
