"""The model of the actual values against the record."""

import calendar

import numpy as np

from tlets.estimate.anomalies import Record
from tlets.figures.style import (
    BLUE,
    COLOURS,
    MARKERS,
    SKY,
    Picture,
    literal,
    panels,
    station,
    styled,
)
from tlets_stations.answers.agreement import Agreement
from tlets_stations.answers.asked import View
from tlets_stations.outputs.words import capital, quoted


@styled
def agreement(record: Record, agreement: Agreement, view: View) -> Picture:
    figure, axis = panels(station(record), 1, 1, 3.6)
    durations = np.array(agreement.durations) * record.time_per_step
    rows = zip(
        agreement.thresholds,
        agreement.observed,
        agreement.expected,
        COLOURS,
        MARKERS,
        strict=False,
    )
    for threshold, observed, expected, colour, marker in rows:
        axis.plot(durations, expected, color=colour)
        label = literal(quoted(view.worded(record).origin, threshold))
        axis.plot(
            durations,
            observed,
            marker,
            color=colour,
            label=label,
            markersize=5,
            clip_on=False,
        )
    axis.set_xscale("log")
    axis.set_yscale("symlog", linthresh=1, linscale=0.4)
    axis.set_xticks(durations, [f"{duration:g}" for duration in durations])
    axis.set_xticks([], minor=True)
    axis.yaxis.set_major_formatter("{x:,.0f}")
    axis.set(
        xlabel=f"Lasting at least ({record.time_unit})",
        ylabel="Spells in the record",
        ylim=(0, None),
    )
    axis.set_title("Marks are observed; lines are the model's, with the same gaps")
    figure.legend(loc="outside right center", title=capital(record.side))
    return figure


@styled
def timing(record: Record, agreement: Agreement, view: View) -> Picture:
    months = [
        calendar.month_abbr[key][: 1 if len(agreement.months.keys) > 7 else 3]
        for key in agreement.months.keys
    ]
    shown = [(agreement.months, months, "Month")]
    if len(agreement.hours.keys) > 1:
        hours = view.hours(record, agreement.hours)
        shown.append(
            (
                hours,
                [str(key) for key in hours.keys],
                f"Hour of the day{view.standard_clock(record)}",
            )
        )
    figure, axes = panels(station(record), 1, len(shown), 3.3, squeeze=False)
    for axis, (found, names, label) in zip(axes[0], shown, strict=True):
        places, every = np.arange(len(names)), 3 if len(names) > 12 else 1
        axis.bar(
            places, found.observed * record.time_per_step, color=SKY, label="Observed"
        )
        axis.plot(
            places,
            found.expected * record.time_per_step,
            "o-",
            color=BLUE,
            label="Model",
        )
        axis.set_xticks(places[::every], names[::every])
        axis.set_xlabel(label)
    level = literal(quoted(view.worded(record).origin, agreement.timing_threshold))
    axes[0, 0].set_ylabel(
        f"{record.time_unit.capitalize()} {record.side} {level} in the record"
    )
    figure.legend(
        *axes[0, 0].get_legend_handles_labels(), loc="outside lower center", ncols=2
    )
    return figure
