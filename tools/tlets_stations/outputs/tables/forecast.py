"""A forecast and its chance of lasting, in the user's unit."""

from zoneinfo import ZoneInfo

from tlets._support.table import Table
from tlets_stations.answers.forecast import (
    LIMITS,
    Forecast,
    lasted_in_record,
    shown_zone,
)
from tlets_stations.outputs.tables.frame import listing


def forecast_table(
    forecast: Forecast,
    level: float,
    threshold: float | None,
    zone: ZoneInfo | None = None,
) -> Table:
    """The forecast as a table, a row for each step. `threshold` is in the unit of the series."""
    record, origin, frame = (
        forecast.record,
        forecast.record.origin,
        forecast.frame(level, threshold),
    )
    frame[LIMITS] /= origin.user_factor
    if shown_zone(record, zone):
        frame = frame.tz_convert(zone)
    frame.insert(0, "time", [str(time) for time in frame.index])
    frame = frame.assign(level=level, unit=origin.user_unit)
    columns = {"time": "{time}"} | {name: f"{{{name}:z.2f}}" for name in LIMITS}
    if threshold is not None:
        frame = frame.assign(threshold=threshold / origin.user_factor, side=record.side)
        columns[f"probability {record.side} {origin.amount(threshold, 6)}"] = (
            "{probability:.3f}"
        )
    caption = f"{origin.name}: forecast of {origin.user_label(origin.quantity)}, with a {100 * level:g}% interval."
    if origin.condition:
        caption += f" A step that fails {origin.condition} counts as the lowest value."
    return listing(caption, frame, columns)


def lasting_table(forecast: Forecast, threshold: float, steps: int) -> Table:
    """The chance that a spell lasts, and the share that did so in the record. The caption says both in words."""
    record, origin = forecast.record, forecast.record.origin
    chance, span = forecast.chance_to_last(threshold, steps), record.span(steps)
    lasted, cases = lasted_in_record(record, threshold, steps)
    beyond = f"{record.side} {origin.amount(threshold, 6)}"
    if origin.condition:
        beyond += f" with {origin.condition}"
    # A finite sample of paths cannot show certainty, so 0% and 100% are never printed.
    worded = (
        "under 1%"
        if chance < 0.01
        else "over 99%"
        if chance > 0.99
        else f"{chance:.0%}"
    )
    if cases:
        seen = (
            f"In the record, {lasted / cases:.0%} of the {record.step_name} {beyond} were followed by "
            f"{span} more ({lasted:,} of {cases:,})."
        )
    else:
        seen = (
            f"The record has no {record.step_name} {beyond} with the next {span} known."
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
    caption = f"The chance that the {origin.quantity} stays {beyond} for the next {span} is {worded}.\n{seen}"
    return Table(caption, [], [], [row])
