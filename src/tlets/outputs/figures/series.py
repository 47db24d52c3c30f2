"""Figures 1 and 3: the series themselves."""

from typing import Any

import numpy as np

from tlets.analysis.paper.observed import Observed
from tlets.analysis.paper.simulation import Synthetic
from tlets.maths.arrays import FloatArray, spread
from tlets.models import title
from tlets.outputs.figures.style import (
    BLUE,
    GREY,
    VERMILION,
    Picture,
    date_axis,
    literal,
    panels,
    sentence,
    station,
    styled,
)
from tlets.records.record import Record

THOMAS_FIRE = np.array(["2017-12-01", "2017-12-12"], dtype="datetime64[s]")
WINDOW_HOURS, WINDOW_STEPS_DAILY = 240, 90


@styled
def figure1(record: Record, observed: Observed) -> Picture:
    """Values and anomalies over ten days (ninety if daily), bold where the anomaly passes its 95th percentile."""
    shown, heading = _window(record)
    origin, places = record.origin, record.offsets[shown] - record.offsets[shown][0]
    anomalies = spread(record.anomalies[shown], places)
    high = anomalies > observed.anomaly_q95
    dated = record.start is not None
    figure, axes = panels(
        f"{origin.name}: {heading}", 2 if dated else 1, 1, 4.6 if dated else 2.8, sharex=True, squeeze=False
    )
    bottom = axes[-1, 0]
    time: Any = record.offsets[shown][0] + np.arange(len(anomalies))
    if dated:
        time = record.stamps[0] + time * np.timedelta64(record.step_hours, "h")
        _trace(axes[0, 0], time, spread(record.values[shown], places), high, origin.label(origin.quantity))
        date_axis(bottom)
    _trace(bottom, time, anomalies, high, origin.label("anomaly"))
    level = f"95th percentile of the anomalies, {observed.anomaly_q95:.2f} {origin.unit}"
    bottom.axhline(observed.anomaly_q95, color="black", linewidth=0.8, linestyle="--", label=literal(level))
    bottom.plot([], [], "o-", color=VERMILION, linewidth=2.2, markersize=3, label="Anomaly above it")
    bottom.set_xlabel(record.clock_name if dated else "Hour of the record")
    figure.legend(loc="outside lower center", ncols=2)
    return figure


def _trace(axis: Any, time: np.ndarray, values: FloatArray, high: np.ndarray, label: str) -> None:
    axis.plot(time, values, color=GREY, linewidth=0.9)
    axis.plot(time, np.where(high, values, np.nan), "o-", color=VERMILION, linewidth=2.2, markersize=3)
    axis.set_ylabel(sentence(label))
    axis.margins(x=0.01)


def _window(record: Record) -> tuple[slice, str]:
    """The paper's days if the record holds most of them, and otherwise its highest stretch."""
    if record.start and record.step_hours < 24:
        first, last = np.searchsorted(record.stamps, THOMAS_FIRE)
        if (last - first) * record.step_hours >= 11 * 24 / 2:
            return slice(first, last), "1-11 December 2017"
    width = WINDOW_HOURS // record.step_hours if record.step_hours < 24 else WINDOW_STEPS_DAILY
    starts, ends = np.arange(len(record.offsets)), np.searchsorted(record.offsets, record.offsets + width)
    totals, counts = np.concatenate([[0], np.cumsum(record.values)]), ends - starts
    means = np.where(counts >= 0.9 * counts.max(), (totals[ends] - totals[starts]) / counts, -np.inf)
    best = int(np.argmax(means))
    most = "windiest" if record.origin.is_wind else "highest"
    days = (record.offsets[ends[best] - 1] - record.offsets[best] + 1) * record.step_hours / 24
    return slice(best, ends[best]), f"the {most} {days:.0f} days"


@styled
def figure3(record: Record, observed: Observed, synthetic: Synthetic) -> Picture:
    """Observed and synthetic anomalies above 1 m/s, or in other units above a third of the 95th percentile."""
    origin = record.origin
    in_metres = origin.unit == "m/s" and observed.anomaly_q95 > 1
    floor = 1.0 if in_metres else float(f"{observed.anomaly_q95 / 3:.2g}")
    figure, axes = panels(station(record), 2, 1, 4.6, sharex=True, sharey=True)
    above = literal(f"anomalies above {floor:g} {origin.unit}")
    series = [
        (record.anomalies, BLUE, f"Observed {above}"),
        (synthetic.anomalies, VERMILION, f"Synthetic, from the {title(synthetic.family).lower()} model"),
    ]
    for axis, (values, colour, heading) in zip(axes, series, strict=True):
        axis.plot(np.maximum(values, floor), color=colour, linewidth=0.4, rasterized=True)
        axis.set(title=heading, ylabel=sentence(origin.label("anomaly")))
        axis.margins(x=0.005)
    axes[1].set_ylim(bottom=floor)
    axes[1].xaxis.set_major_formatter("{x:,.0f}")
    axes[1].set_xlabel(f"{record.step_name.capitalize()} of record, with the seasons end to end")
    return figure
