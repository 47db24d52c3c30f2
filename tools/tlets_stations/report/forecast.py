"""A forecast as a table, a sentence and a fan chart, in the unit of `origin`."""

from zoneinfo import ZoneInfo

import numpy as np
import pandas as pd

from tlets._support.table import Table
from tlets.estimate.origin import Origin
from tlets.figures import style
from tlets.figures.style import BLUE, VERMILION, Picture, literal, sentence, styled
from tlets_stations.asking.forecast import Forecast
from tlets_stations.model.spells import signed_limit
from tlets_stations.report.words import percent

LIMITS = ["lower", "median", "upper"]


def frame(
    found: Forecast, origin: Origin, level: float, threshold: float | None
) -> pd.DataFrame:
    if found.record.start is None:
        index = pd.Index(found.times, name="hour")
    else:
        zone = "UTC" if found.record.in_utc else None
        index = pd.DatetimeIndex(found.times, tz=zone, name="time")
    limits = pd.DataFrame(found.limits(level).T / origin.user_factor, index, LIMITS)
    if threshold is not None:
        limits["probability"] = found.beyond(threshold).mean(axis=1)
    limits.attrs["unit"] = origin.user_unit
    return limits


def table(
    found: Forecast,
    origin: Origin,
    level: float,
    threshold: float | None,
    zone: ZoneInfo | None,
) -> Table:
    data = frame(found, origin, level, threshold)
    if zone:
        data = data.tz_convert(zone)
    header = ["time", *LIMITS]
    cells = data[LIMITS].map("{:z.2f}".format)
    data.insert(0, "time", data.index.map(str))
    data = data.assign(level=level, unit=origin.user_unit)
    if threshold is not None:
        side = found.record.side
        header.append(f"probability {side} {origin.amount(threshold, 6)}")
        cells["probability"] = data["probability"].map("{:.3f}".format)
        data = data.assign(threshold=threshold / origin.user_factor, side=side)
    cells.insert(0, "time", data["time"])
    caption = (
        f"{origin.name}: forecast of {origin.user_label(origin.quantity)}, with a "
        f"{100 * level:g}% interval."
    )
    if origin.condition:
        caption += f" A step that fails {origin.condition} counts as the lowest value."
    return Table(caption, header, cells.to_numpy().tolist(), data.to_dict("records"))


def lasting(found: Forecast, origin: Origin, threshold: float, steps: int) -> Table:
    """The chance of lasting, and how often that came about. The caption says both."""
    record = found.record
    chance = found.chance_to_last(threshold, steps)
    is_beyond = record.signed > signed_limit(record, threshold)
    is_followed = record.offsets[steps:] - record.offsets[:-steps] == steps
    is_case = is_beyond[:-steps] & is_followed
    so_far = np.cumsum(is_beyond)
    cases = int(is_case.sum())
    lasted = int(np.sum(is_case & (so_far[steps:] - so_far[:-steps] == steps)))

    beyond = f"{record.side} {origin.amount(threshold, 6)}"
    if origin.condition:
        beyond += f" with {origin.condition}"
    span = record.span(steps)
    said = percent(chance) if chance >= 0.01 else "under 1%"  # the paths are few
    seen = f"The record has no {record.step_name} {beyond} with the next {span} known."
    if cases:
        seen = (
            f"In the record, {lasted / cases:.0%} of the {record.step_name} {beyond} "
            f"were followed by {span} more ({lasted:,} of {cases:,})."
        )
    row = {
        "threshold": threshold / origin.user_factor,
        "unit": origin.user_unit,
        "side": record.side,
        "condition": origin.condition,
        "duration": steps * record.time_per_step,
        "duration_unit": record.time_unit,
        "chance": chance,
        "record_share": lasted / cases if cases else None,
        "record_lasted": lasted,
        "record_cases": cases,
    }
    caption = (
        f"The chance that the {origin.quantity} stays {beyond} for the next {span}"
    )
    return Table(f"{caption} is {said}.\n{seen}", [], [], [row])


@styled
def fan_chart(
    found: Forecast,
    origin: Origin,
    level: float,
    threshold: float | None,
    zone: ZoneInfo | None = None,
) -> Picture:
    from matplotlib import dates

    record = found.record
    ahead = record.span(len(found.times))
    title = f"{style.station(record)}: forecast for the next {ahead}"
    figure, axis = style.panels(title, 1, 1, 3.6)
    past = found.past / origin.user_factor
    axis.plot(found.past_times, past, "k.-", linewidth=0.9, label="Observed")
    times = np.append(found.past_times[-1:], found.times)  # it opens from the last step
    for share in sorted({level, min(level, 0.5)}):
        limits = found.limits(share) / origin.user_factor
        lower, median, upper = np.insert(limits, 0, past[-1], axis=1)
        band = {"color": BLUE, "alpha": 0.6 - share / 2, "linewidth": 0}
        axis.fill_between(
            times, lower, upper, label=f"{100 * share:g}% interval", **band
        )
    axis.plot(times, median, ".-", color=BLUE, label="Median")
    if threshold is not None:
        label = literal(origin.amount(threshold, 6))
        axis.axhline(threshold / origin.user_factor, c=VERMILION, ls="--", label=label)
    axis.set(xlabel="Hour", ylabel=sentence(origin.user_label(origin.quantity)))
    if record.start:
        locator = dates.AutoDateLocator(zone, maxticks=12)
        axis.xaxis.set_major_locator(locator)
        axis.xaxis.set_major_formatter(dates.ConciseDateFormatter(locator, zone))
        axis.set_xlabel(f"Date ({zone})" if zone else record.clock_name)
    figure.legend(loc="outside lower center", ncols=5)
    return figure
