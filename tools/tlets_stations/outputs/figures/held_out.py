"""Errors on unseen seasons."""

import textwrap

from tlets.estimate.anomalies import Record
from tlets.figures.style import BLUE, SKY, Picture, literal, panels, station, styled
from tlets_stations.families import labelled_title
from tlets_stations.outputs.tables.held_out import TITLES, subject
from tlets_stations.skill.scorecard import Scorecard, pooled_errors
from tlets_stations.skill.validation import Validation, shown


@styled
def validation(record: Record, validation: Validation) -> Picture:
    if not validation.problem:
        return _errors(station(record), [validation])
    figure, axis = panels(station(record), 1, 1, 1.8)
    text = literal(textwrap.fill(f"No held-out errors. {validation.problem}", 95))
    axis.text(0, 0.5, text, verticalalignment="center")
    axis.set_axis_off()
    return figure


@styled
def errors(cards: list[Scorecard]) -> Picture:
    return _errors(subject(cards), [card.validation for card in cards])


def _errors(title: str, validations: list[Validation]) -> Picture:
    figure, axes = panels(title, 2, 2, 4.6, sharey=True)
    pooled = pooled_errors(validations)
    names = [labelled_title(family) for family in pooled]
    for axis, score in zip(axes.flat, shown(validations), strict=True):
        axis.barh(names, [row[score] for row in pooled.values()], 0.65, color=SKY)
        for one in validations if len(validations) > 1 else []:
            axis.plot(
                [row[score] for row in one.errors.values()],
                names,
                "|",
                color=BLUE,
                markersize=7,
            )
        axis.set_title(TITLES[score])
    axes[0, 0].set_yticks(range(len(names)), names)
    axes[0, 0].set_ylim(len(names) - 0.5, -0.5)
    marks = "; bars are means, ticks are records" if len(validations) > 1 else ""
    figure.supxlabel(
        f"Held-out error, mean |log(model / observed)|. Less is better{marks}."
    )
    return figure
