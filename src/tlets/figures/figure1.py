"""Figure 1: a stretch of the record."""

from typing import TYPE_CHECKING

import numpy as np

from tlets._support.arrays import BoolArray, FloatArray, spread
from tlets.estimate.anomalies import Record
from tlets.estimate.runs_and_sums import Observed
from tlets.figures.style import (
    GREY,
    VERMILION,
    Picture,
    date_axis,
    literal,
    panels,
    sentence,
    styled,
)

if TYPE_CHECKING:
    from matplotlib.axes import Axes

THOMAS_FIRE = np.array(["2017-12-01", "2017-12-12"], dtype="datetime64[s]")
WINDOW_HOURS = 240
WINDOW_STEPS_DAILY = 90


@styled
def figure1(record: Record, observed: Observed) -> Picture:
    """Figure 1. A stretch of the record, bold above the anomalies' 95th percentile.

    It shows the values and the anomalies over ten days, or ninety if the record is
    daily.
    """
    shown, heading = _window(record)
    origin = record.origin
    if origin.condition:
        heading += f", where {origin.condition}"
    title = f"{origin.name}: {heading}"
    offsets = record.offsets[shown]
    anomalies = spread(record.anomalies[shown], offsets - offsets[0])
    high = anomalies > observed.anomaly_q95
    time: np.ndarray = np.arange(offsets[0], offsets[-1] + 1)
    if record.start is None:
        figure, bottom = panels(title, 1, 1, 2.8)
        bottom.set_xlabel("Hour of the record")
    else:
        figure, (top, bottom) = panels(title, 2, 1, 4.6, sharex=True)
        time = record.stamps[0] + time * np.timedelta64(record.step_hours, "h")
        values = spread(record.values[shown], offsets - offsets[0])
        _trace(top, time, values, high, origin.label(origin.quantity))
        date_axis(bottom)
        bottom.set_xlabel(record.clock_name)
    _trace(bottom, time, anomalies, high, origin.label("anomaly"))
    level = (
        f"95th percentile of the anomalies, {observed.anomaly_q95:.2f} {origin.unit}"
    )
    bottom.axhline(
        observed.anomaly_q95,
        color="black",
        linewidth=0.8,
        linestyle="--",
        label=literal(level),
    )
    bottom.plot(
        [],
        [],
        "o-",
        color=VERMILION,
        linewidth=2.2,
        markersize=3,
        label="Anomaly above it",
    )
    figure.legend(loc="outside lower center", ncols=2)
    return figure


def _trace(
    axis: "Axes", time: np.ndarray, values: FloatArray, high: BoolArray, label: str
) -> None:
    axis.plot(time, values, color=GREY, linewidth=0.9)
    axis.plot(
        time,
        np.where(high, values, np.nan),
        "o-",
        color=VERMILION,
        linewidth=2.2,
        markersize=3,
    )
    axis.set_ylabel(sentence(label))
    axis.margins(x=0.01)


def _window(record: Record) -> tuple[slice, str]:
    """The paper's days if the record holds most of them, or its highest stretch."""
    if record.start and record.step_hours < 24:
        first, last = np.searchsorted(record.stamps, THOMAS_FIRE)
        if (last - first) * record.step_hours >= 11 * 24 / 2:
            return slice(first, last), "1-11 December 2017"
    if record.step_hours < 24:
        width = WINDOW_HOURS // record.step_hours
    else:
        width = WINDOW_STEPS_DAILY
    offsets = record.offsets
    starts = np.arange(len(offsets))
    ends = np.searchsorted(offsets, offsets + width)
    counts = ends - starts
    totals = np.concatenate([[0], np.cumsum(record.values)])
    means = (totals[ends] - totals[starts]) / counts
    means[counts < 0.9 * counts.max()] = -np.inf
    best = int(np.argmax(means))
    steps = offsets[ends[best] - 1] - offsets[best] + 1
    days = steps * record.step_hours / 24
    most = "windiest" if record.origin.is_wind else "highest"
    return slice(best, ends[best]), f"the {most} {days:.0f} days"
