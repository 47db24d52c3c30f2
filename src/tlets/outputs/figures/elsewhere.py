"""Which of the paper's conclusions hold on which record."""

import textwrap

import numpy as np

from tlets.analysis.paper.conclusions import Conclusions
from tlets.outputs.figures.style import BLUE, VERMILION, Picture, literal, panels, styled


@styled
def conclusions(concluded: list[Conclusions]) -> Picture:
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
