"""The paper's conclusions on other records, as a table and as a figure."""

import textwrap
from dataclasses import asdict

import numpy as np

from compendium.conclusions import CHECKED, MODELS, Conclusions, Finding
from tlets._support.display import symbol
from tlets._support.table import Table
from tlets.estimate.families import GAUSSIAN_FITS, PAPER_FAMILIES, title
from tlets.figures.style import BLUE, VERMILION, Picture, literal, panels, styled
from tlets.model_check import CHI

NOTE = (
    "Table 2 is the mean run length, and Table 3 the quantiles of three-step sums. A "
    "model falls short or overshoots by the sign of its mean log(model / observed) "
    "over the levels, however small, and the closest has the least mean absolute "
    "value of it. Each model is fitted to the record that it is compared with. A fit "
    "wins by its sum of squares. A control has a record's values and gaps, in an "
    "order that is independent or comes from a transformed-linear AR(1). A conclusion "
    "that holds as often for a control says nothing about the records."
)


def conclusions_table(concluded: list[Conclusions]) -> Table:
    """How often each of the paper's conclusions holds on other records."""
    groups = {
        "Hourly records": [one.findings for one in concluded if one.step_hours < 24],
        "Daily records": [one.findings for one in concluded if one.step_hours >= 24],
        "All": [one.findings for one in concluded],
    }
    for name in concluded[0].controls:
        groups[f"Control: {name}"] = [one.controls[name] for one in concluded]
    rows = [
        [finding.statement, *(_count(finding.key, group) for group in groups.values())]
        for finding in concluded[0].findings
    ]
    return Table(
        f"On how many of {len(concluded)} other records each conclusion holds.",
        ["Conclusion", *groups],
        rows,
        [row for one in concluded for row in _data(one)],
        NOTE + _bounds(concluded),
    )


def rejections_table(concluded: list[Conclusions]) -> Table:
    """On how many of the other records the check rejects each of the paper's models."""
    checked = [one for one in concluded if one.checks]
    groups = {
        "Hourly": [one for one in checked if one.step_hours < 24],
        "Daily": [one for one in checked if one.step_hours >= 24],
    }
    rows = []
    for kind, group in groups.items():
        if not group:
            continue
        for model in CHECKED:
            name = title(model, PAPER_FAMILIES | GAUSSIAN_FITS)
            rows.append([kind, name, *_rejections(model, group)])
    data = []
    for one in checked:
        record = {"record": one.name, "step_hours": one.step_hours}
        for model, outcome in one.checks.items():
            data.append({**record, "model": model, **asdict(outcome)})
    return Table(
        "On how many of the other records the check rejects each model, at the 5% "
        "level.",
        [
            "Records",
            "Model",
            "Rejected",
            "Of those, the record's χ falls faster",
            "Not rejected, but χ is at the wrong height",
        ],
        rows,
        data,
        f"{CHI} The check compares the record's fall with the model's. The height is "
        "wrong if every simulated series has its mean χ on one side of the record's. "
        "A record may pass only because it is too short to show a difference.",
    )


def _rejections(model: str, group: list[Conclusions]) -> list[str]:
    outcomes = [one.checks[model] for one in group]
    rejected = [one for one in outcomes if one.rejected]
    faster = [one for one in rejected if one.falls_faster]
    misplaced = [one for one in outcomes if one.height_error and not one.rejected]
    return [f"{len(rejected)} of {len(group)}", str(len(faster)), str(len(misplaced))]


def _count(key: str, group: list[list[Finding]]) -> str:
    holds = [one.holds for findings in group for one in findings if one.key == key]
    if not holds:
        return ""
    return f"{sum(holds)} of {len(holds)}"


def _data(one: Conclusions) -> list[dict[str, object]]:
    record = {"record": one.name, "period": one.period, "step_hours": one.step_hours}
    bounds = [f"{model}.{name}" for model in MODELS for name in one.on_bound[model]]
    rows: list[dict[str, object]] = [
        {**record, "control": "", **asdict(finding), "on_bound": " ".join(bounds)}
        for finding in one.findings
    ]
    for control, findings in one.controls.items():
        rows += [{**record, "control": control, **asdict(found)} for found in findings]
    return rows


def _bounds(concluded: list[Conclusions]) -> str:
    """A sentence on the models whose fits end on a bound, if any does."""
    counts = []
    for model in MODELS:
        bound = [one.on_bound[model] for one in concluded if one.on_bound[model]]
        if bound:
            names = sorted({symbol(name) for names in bound for name in names})
            model_title = title(model, PAPER_FAMILIES | GAUSSIAN_FITS)
            counts.append(f"{model_title} ({', '.join(names)}) in {len(bound)}")
    if not counts:
        return ""
    return f" Records in which a fit ends on a bound: {'; '.join(counts)}."


@styled
def conclusions_figure(concluded: list[Conclusions]) -> Picture:
    """Which conclusion holds on which record."""
    figure, axis = panels("The paper's conclusions on other records", 1, 1, 7.0)
    holds = np.array([[finding.holds for finding in one.findings] for one in concluded])
    axis.plot(*np.nonzero(holds), "o", color=BLUE, markersize=7, label="Holds")
    axis.plot(
        *np.nonzero(~holds),
        "x",
        color=VERMILION,
        markersize=7,
        markeredgewidth=1.8,
        label="Does not hold",
    )
    names = [
        literal(textwrap.shorten(one.name.partition(" (")[0], 28, placeholder="…"))
        for one in concluded
    ]
    statements = [
        textwrap.fill(f"{finding.statement} [{count}]", 44)
        for finding, count in zip(concluded[0].findings, holds.sum(axis=0), strict=True)
    ]
    axis.set_xticks(
        range(len(names)), names, rotation=60, ha="right", rotation_mode="anchor"
    )
    axis.set_yticks(range(len(statements)), statements, fontsize=8.5)
    axis.set(xlim=(-0.6, len(names) - 0.4), ylim=(len(statements) - 0.4, -0.6))
    axis.grid(color="0.93")
    legend_title = "In square brackets: the records where it holds"
    figure.legend(loc="outside lower left", title=legend_title, ncols=2)
    return figure
