"""Figure 1: a stretch of the record."""

from typing import Any

import numpy as np

from tlets._support.arrays import FloatArray, spread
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

THOMAS_FIRE = np.array(["2017-12-01", "2017-12-12"], dtype="datetime64[s]")
WINDOW_HOURS, WINDOW_STEPS_DAILY = 240, 90


@styled
def figure1(record: Record, observed: Observed) -> Picture:
    """Figure 1. A stretch of the record, bold where the anomaly passes its 95th percentile.

    It shows the values and the anomalies over ten days, or ninety if the record is daily.
    """
    shown, heading = _window(record)
    origin, places = record.origin, record.offsets[shown] - record.offsets[shown][0]
    anomalies = spread(record.anomalies[shown], places)
    high = anomalies > observed.anomaly_q95
    heading += f", where {origin.condition}" if origin.condition else ""
    dated = record.start is not None
    figure, axes = panels(
        f"{origin.name}: {heading}",
        2 if dated else 1,
        1,
        4.6 if dated else 2.8,
        sharex=True,
        squeeze=False,
    )
    bottom = axes[-1, 0]
    time: Any = record.offsets[shown][0] + np.arange(len(anomalies))
    if dated:
        time = record.stamps[0] + time * np.timedelta64(record.step_hours, "h")
        _trace(
            axes[0, 0],
            time,
            spread(record.values[shown], places),
            high,
            origin.label(origin.quantity),
        )
        date_axis(bottom)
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
    bottom.set_xlabel(record.clock_name if dated else "Hour of the record")
    figure.legend(loc="outside lower center", ncols=2)
    return figure


def _trace(
    axis: Any, time: np.ndarray, values: FloatArray, high: np.ndarray, label: str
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
    """The paper's days if the record holds most of them, and otherwise its highest stretch."""
    if record.start and record.step_hours < 24:
        first, last = np.searchsorted(record.stamps, THOMAS_FIRE)
        if (last - first) * record.step_hours >= 11 * 24 / 2:
            return slice(first, last), "1-11 December 2017"
    width = (
        WINDOW_HOURS // record.step_hours
        if record.step_hours < 24
        else WINDOW_STEPS_DAILY
    )
    starts, ends = (
        np.arange(len(record.offsets)),
        np.searchsorted(record.offsets, record.offsets + width),
    )
    totals, counts = np.concatenate([[0], np.cumsum(record.values)]), ends - starts
    means = np.where(
        counts >= 0.9 * counts.max(), (totals[ends] - totals[starts]) / counts, -np.inf
    )
    best = int(np.argmax(means))
    most = "windiest" if record.origin.is_wind else "highest"
    days = (
        (record.offsets[ends[best] - 1] - record.offsets[best] + 1)
        * record.step_hours
        / 24
    )
    return slice(best, ends[best]), f"the {most} {days:.0f} days"
