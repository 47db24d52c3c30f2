"""reproduction.html: the paper's figures, tables and claims, published beside ours."""

import base64
from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path

import jinja2

from compendium.authors import AuthorsCheck
from compendium.companion import Attribution
from compendium.companion_tables import authors_table, days_figure, risk_table
from compendium.conclusion_tables import (
    conclusions_figure,
    conclusions_table,
    rejections_table,
)
from compendium.conclusions import Conclusions
from compendium.daily_table import daily_table
from compendium.published_tables import published_chi, published_tables
from compendium.saved_study import saved_study
from compendium.study_tables import comparison_table, main_families, runs_and_sums
from plumbing.job import Job
from tlets._support.table import Table
from tlets.claims import HOLDS, REMARK, Checked
from tlets.claims.figures import published_runs, published_tpdf
from tlets.claims.published import Published
from tlets.claims.simulated import FromPublished
from tlets.claims.tables import claims
from tlets.estimate.study import Study
from tlets.estimate.summary import versions
from tlets.figures.check import model_checks
from tlets.figures.figure1 import figure1
from tlets.figures.figure2 import figure2
from tlets.figures.figure3 import figure3
from tlets.tables import table1

PAPER, DAILY = "march_afb", "march_afb_daily"
ORDER = ("Figure 1", "Text", "Table 1", "Figure 2", "Figure 3", "Table 2", "Table 3")


@dataclass(frozen=True)
class Image:
    source: str
    caption: str


@dataclass(frozen=True)
class Item:
    """One figure or table of the paper. `status` says how much of it is computed."""

    heading: str
    status: str
    shown: list[Table | Image]


def reproduction_page(job: Job) -> str:
    """The page's HTML, from the inputs of the rule `reproduction`."""
    studies = {name: saved_study(job, name) for name in job.params.studies}
    paper = studies.get(PAPER)
    published = job.params.published
    from_published = job.load(job.input.published, FromPublished)
    comparison = comparison_table(paper, published) if paper else None
    checked = claims(list(job.load_each(job.input.checks, Checked).values()))
    sites = job.load_each(job.input.sites, Attribution)
    concluded = [job.load(path, Conclusions) for path in job.input.concluded]

    daily = []
    if paper and DAILY in studies:
        daily = [daily_table(paper.record, studies[DAILY].record)]
    companion: list[Table | Image] = [
        authors_table(job.load(path, AuthorsCheck)) for path in job.input.authors
    ]
    if sites:
        picture = f"{job.params.attribution}/figures/days_above.png"
        companion += [risk_table(sites), _image(picture, days_figure)]
    elsewhere: list[Table | Image] = []
    rejections = []
    if concluded:
        rejections = [rejections_table(concluded)]
        picture = "results/conclusions_elsewhere/figures/conclusions.png"
        elsewhere = [conclusions_table(concluded), _image(picture, conclusions_figure)]

    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).parent),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
    )
    return environment.get_template("page.html").render(
        items=_items(published, from_published, paper, comparison),
        comparison=comparison,
        daily=daily,
        claims=checked,
        doubtful=_doubtful(checked),
        companion=companion,
        sites=sites.values(),
        elsewhere=elsewhere,
        rejections=rejections,
        published_chi=published_chi(published, from_published),
        checks={name: _check_figure(name) for name in studies},
        missing=job.params.missing,
        studies=studies,
        outputs={name: _numbered(name, study) for name, study in studies.items()},
        has_reports=job.params.has_reports,
        settings=job.settings,
        versions=versions(),
    )


def _image(path: str, drawn_by: object) -> Image:
    """A figure inside the page, under the first line of its function's docstring."""
    content = base64.b64encode(Path(path).read_bytes()).decode()
    caption = (drawn_by.__doc__ or "").partition("\n")[0]
    return Image(f"data:image/png;base64,{content}", caption)


def _check_figure(name: str) -> Image:
    return _image(f"results/{name}/figures/check.png", model_checks)


def _numbered(name: str, study: Study) -> dict[str, Table | Image]:
    """A study's own Figures 1-3 and Tables 1-3."""
    runs, sums = runs_and_sums(study, main_families(study))
    tables = table1(study.record, study.curve_fits), runs, sums
    outputs: dict[str, Table | Image] = {}
    for i, draw in enumerate((figure1, figure2, figure3), 1):
        outputs[f"Figure {i}"] = _image(f"results/{name}/figures/figure{i}.png", draw)
    for i, table in enumerate(tables, 1):
        outputs[f"Table {i}"] = table.labelled(f"table{i}", study.record.origin)
    return outputs


def _items(
    published: Published,
    simulated: FromPublished,
    paper: Study | None,
    comparison: Table | None,
) -> list[Item]:
    """The paper's own figures and tables, in its order."""
    figures = "results/theory/figures"
    from_parameters = {
        "Figure 2": _image(f"{figures}/published_tpdf.png", published_tpdf),
        "Table 2": _image(f"{figures}/published_runs.png", published_runs),
    }
    sources: list[Mapping[str, Table | Image]]
    if paper and comparison:
        sources = [_numbered(PAPER, paper), _by_place(comparison), from_parameters]
    else:
        sources = [published_tables(published, simulated), from_parameters]
    items = []
    for place in ORDER:
        if paper:
            status = "Computed from the record"
        elif place in from_parameters:
            status = "In part, from the published parameters"
        else:
            status = "Awaiting the record"
        shown = [source[place] for source in sources if place in source]
        heading = "The numbers in the text" if place == "Text" else place
        items.append(Item(heading, status, shown))
    return items


def _by_place(comparison: Table) -> dict[str, Table]:
    """The comparison, cut into the rows of each place in the paper."""
    parts = {}
    for place in ORDER:
        rows = [row for row in comparison.rows if row[0].startswith(place)]
        if rows:
            caption = f"{place}: published values beside ours."
            parts[place] = replace(comparison, caption=caption, rows=rows)
    return parts


def _doubtful(checked: Table) -> Table:
    """The claims that do not simply hold, with the mere remarks last."""
    verdicts = [row["verdict"] for row in checked.data]
    pairs = zip(verdicts, checked.rows, strict=True)
    kept = [(verdict, row) for verdict, row in pairs if verdict != HOLDS]
    kept.sort(key=lambda pair: pair[0] == REMARK)
    return replace(checked, rows=[row for _, row in kept])
