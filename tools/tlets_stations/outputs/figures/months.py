"""An answer month by month."""

import calendar

import numpy as np

from tlets.estimate.anomalies import Record
from tlets.figures.style import BLUE, SKY, Picture, literal, panels, station, styled
from tlets_stations.answers.duration import Answer
from tlets_stations.outputs.tables.answers import given
from tlets_stations.outputs.tables.months import in_season, months_of


@styled
def month_figure(record: Record, answer: Answer | None) -> Picture:
    found = months_of(answer)
    figure, (shares, waits) = panels(station(record), 2, 1, 4.6, sharex=True)
    order = in_season(record, found)
    names = [calendar.month_abbr[found.months[i]] for i in order]
    for axis, name, factor in ((shares, "share", 100), (waits, "wait_mean", 1)):
        estimate, lower, upper = factor * np.transpose([getattr(found, name).at(i) for i in order])
        axis.bar(names, np.nan_to_num(estimate), color=SKY, label="Estimate")
        axis.vlines(names, lower, upper, color=BLUE, label="95% interval")
        axis.plot(names, factor * found.observed[name][order], "o", color="black", label="Observed")
        axis.set_ylim(0, None)
    shares.set(title=literal(f"Spells {given(answer).question}"), ylabel="Share of the time (%)")
    waits.set(ylabel="Mean wait (hours)")
    figure.legend(*shares.get_legend_handles_labels(), loc="outside lower center", ncols=3)
    return figure
