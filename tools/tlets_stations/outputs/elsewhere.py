"""The paper's conclusions on other records, and the check of its own record."""

import textwrap

import numpy as np

from tlets._support.display import number
from tlets._support.table import Table
from tlets.estimate.anomalies import Record
from tlets.figures.style import BLUE, VERMILION, Picture, literal, panels, styled
from tlets_stations.skill.conclusions import TOLERANCE, Conclusions, Finding, check_daily


def daily_check(record: Record, daily: Record) -> Table:
    found = check_daily(record, daily)
    return Table(
        f"{record.origin.name}, reduced to days, against the station's daily record.",
        ["Shared days", f"Within {TOLERANCE} m/s", "Correlation", "Verdict"],
        [[f"{found.shared:,}", f"{found.agreeing:,}", number(found.correlation, 3), found.verdict]],
        [vars(found) | {"verdict": found.verdict}],
        "A day's value is the mean of its four highest hourly speeds, with days in UTC-8. The records count as the "
        "same if 80% of days agree, and as the same winds if their correlation is 0.95 or more. The daily record "
        "names no station; it was identified as March AFB by comparison with a typical-year file.",
    )


def conclusions_table(concluded: list[Conclusions]) -> Table:
    groups = {
        "Hourly records": [one.findings for one in concluded if one.step_hours < 24],
        "Daily records": [one.findings for one in concluded if one.step_hours >= 24],
        "All": [one.findings for one in concluded],
    }
    for name in concluded[0].controls:
        groups[f"Control: {name}"] = [one.controls[name] for one in concluded]

    def count(key: str, group: list[list[Finding]]) -> str:
        holds = [finding.holds for findings in group for finding in findings if finding.key == key]
        return f"{sum(holds)} of {len(holds)}" if holds else ""

    return Table(
        f"On how many of {len(concluded)} other records each conclusion of the paper holds.",
        ["Conclusion", *groups],
        [
            [one.statement, *(count(one.key, group) for group in groups.values())]
            for one in concluded[0].findings
        ],
        [
            {"record": one.name, "period": one.period, "step_hours": one.step_hours, "control": control}
            | vars(finding)
            for one in concluded
            for control, findings in ({"": one.findings} | one.controls).items()
            for finding in findings
        ],
        "A control has a record's values and gaps, in an order that is independent or comes from a transformed-linear "
        "AR(1). A conclusion that holds as often for a control says nothing about the records. A fit wins by its sum "
        "of squares. Table 2 is the mean run length, and Table 3 the quantiles of three-step sums. A model falls "
        "short or overshoots by the sign of its mean log(model / observed) over the levels, however small, and the "
        "closest has the least mean absolute value of it. Each model is fitted to the record that it is compared with.",
    )


@styled
def conclusions_figure(concluded: list[Conclusions]) -> Picture:
    figure, axis = panels("The paper's conclusions on other records", 1, 1, 5.4)
    holds = np.array([[finding.holds for finding in one.findings] for one in concluded])
    axis.plot(*np.nonzero(holds), "o", color=BLUE, markersize=7, label="Holds")
    axis.plot(
        *np.nonzero(~holds), "x", color=VERMILION, markersize=7, markeredgewidth=1.8, label="Does not hold"
    )
    names = [textwrap.shorten(one.name.partition(" (")[0], 28, placeholder="…") for one in concluded]
    axis.set_xticks(range(len(names)), map(literal, names), rotation=60, ha="right", rotation_mode="anchor")
    statements = [
        f"{finding.statement} ({count})"
        for finding, count in zip(concluded[0].findings, holds.sum(axis=0), strict=True)
    ]
    axis.set_yticks(range(len(statements)), statements)
    axis.set(xlim=(-0.6, len(names) - 0.4), ylim=(len(statements) - 0.4, -0.6))
    axis.grid(color="0.93")
    figure.legend(loc="outside lower left", title="In brackets: the records where it holds", ncols=2)
    return figure
