"""The fan chart of a forecast, in the user's unit."""

from zoneinfo import ZoneInfo

import numpy as np

from tlets._support.arrays import probability
from tlets.figures.style import (
    BLUE,
    VERMILION,
    Picture,
    date_axis,
    literal,
    panels,
    sentence,
    station,
    styled,
)
from tlets_stations.answers.forecast import Forecast, shown_zone

SHOWN = 48  # steps of history


@styled
def fan_chart(
    forecast: Forecast,
    level: float = 0.9,
    threshold: float | str | None = None,
    zone: ZoneInfo | None = None,
) -> Picture:
    """Draw the history and the forecast's intervals. `threshold` is in the series' unit, unless it names one."""
    forecast, limit = forecast.worded_for(threshold)
    record, history, origin = forecast.record, forecast.history, forecast.record.origin
    title = (
        f"{station(record)}: forecast for the next {record.span(len(forecast.times))}"
    )
    figure, axis = panels(title, 1, 1, 3.6)
    past = history.values[-SHOWN:] / origin.user_factor
    axis.plot(
        history.times[-SHOWN:],
        past,
        "o-",
        color="black",
        linewidth=0.9,
        markersize=2.5,
        label="Observed",
    )
    times = np.append(
        history.times[-1:], forecast.times
    )  # the fan opens from the last step

    def path(quantile: float) -> np.ndarray:
        return np.append(
            past[-1], forecast.quantiles([quantile])[0] / origin.user_factor
        )

    axis.plot(times, path(0.5), ".-", color=BLUE, label="Median")
    widest = probability(level, "level")
    bands = [(widest, 0.18), (0.5, 0.38)] if widest > 0.5 else [(widest, 0.18)]
    for share, alpha in bands:
        limits, label = (
            (path((1 - share) / 2), path((1 + share) / 2)),
            f"{100 * share:g}% interval",
        )
        axis.fill_between(
            times, *limits, color=BLUE, alpha=alpha, linewidth=0, label=label
        )
    if limit is not None:
        label = literal(origin.amount(limit, 6))
        axis.axhline(
            limit / origin.user_factor,
            color=VERMILION,
            linestyle="--",
            linewidth=1,
            label=label,
        )
    if record.start:
        date_axis(axis)
    clock = record.clock_name if record.start else "Hour"
    if shown_zone(record, zone):
        from matplotlib import dates

        locator, clock = dates.AutoDateLocator(zone, maxticks=12), f"Date ({zone})"
        axis.xaxis.set(
            major_locator=locator,
            major_formatter=dates.ConciseDateFormatter(locator, zone),
        )
    axis.set(xlabel=clock, ylabel=sentence(origin.user_label(origin.quantity)))
    figure.legend(loc="outside lower center", ncols=5)
    return figure
