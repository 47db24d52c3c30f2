"""`tlets forecast`, which reads its file of recent values as the record was read."""

import re
import shlex
from dataclasses import replace
from pathlib import Path

import pandas as pd

from tlets._support.errors import InputError
from tlets.estimate.anomalies import Record
from tlets.estimate.origin import METRES_PER_SECOND, Origin
from tlets_files.options import ReadOptions
from tlets_files.reading import read, text_format_of
from tlets_stations.analysis import load
from tlets_stations.asking.forecast import check_horizon
from tlets_stations.cli.printing import print_replaced
from tlets_stations.estimate.predictor import HORIZON
from tlets_stations.folder import check_writable, keep_inputs, publish
from tlets_stations.question import Keys, duration_steps, parse_threshold, zone_of
from tlets_stations.report import forecast as shown
from tlets_stations.report.outputs import Files

# These say what the series is. The others describe a file, and could misread another.
FOR_ANY_FORMAT = {"where", "with_files", "combine", "drop_spikes"}
FOR_ANY_FORMAT |= {"daily", "day_zone", "moving_mean"}


def forecast(
    folder: Path,
    file: Path,
    reading: Keys,
    horizon: int | None,
    level: float,
    threshold: str | None,
    duration: float | None,
    show_zone: str | None,
    out: Path,
    force: bool,
) -> None:
    if duration is not None and threshold is None:
        raise InputError("--duration needs a --threshold for the values to stay beyond")
    if horizon is not None:
        check_horizon(horizon)
    zone = zone_of(show_zone)
    keep_inputs([file], out, "forecast.csv", "lasting.csv")
    check_writable(out)
    result = load(folder)
    record = result.record
    value, origin = None, record.origin
    if threshold is not None:
        value, origin = parse_threshold(threshold, origin, origin.user_factor)
    steps = 0 if duration is None else duration_steps(record, duration, HORIZON)
    horizon = horizon or max(steps, 6)
    history, notices = read_history(file, record, reading)
    if zone and not (record.start and record.in_utc):
        zone = None
        notices.append("The record's times are not in UTC, so --show-zone is not used.")

    paths = result.outlook(history, max(horizon, steps))
    ahead = replace(
        paths, times=paths.times[:horizon], outcomes=paths.outcomes[:horizon]
    )
    table = shown.table(ahead, origin, level, value, zone)
    chart = shown.fan_chart(ahead, origin, level, value, zone)
    files: Files = {"forecast.csv": table.as_csv(), **chart.files("forecast")}
    lines = [table.as_text()]
    if steps and value is not None:
        lasting = shown.lasting(paths, origin, value, steps)
        files["lasting.csv"] = lasting.as_csv()
        lines.append(lasting.caption)
    subject = {"command": "forecast", "name": origin.name}
    print_replaced(publish(out, files, subject, force))
    print(*lines, *(f"Notice: {text}" for text in notices), sep="\n")
    print(f"The fan chart is {out / 'forecast.png'}")


def read_history(
    path: Path, record: Record, given: Keys
) -> tuple[pd.Series, list[str]]:
    """The series and its notices. A given option overrules; an empty one removes."""
    fitted = record.origin
    known = vars(ReadOptions()).keys() - given.keys()
    saved = {name: x for name, x in fitted.options.items() if name in known}
    # A column's number may differ in another file.
    if str(saved.get("value_column")).isdecimal():
        saved["value_column"] = fitted.columns["value"]
    given = {name: x for name, x in given.items() if x not in ("", [""], ("",))}
    taken = dict(saved)
    if text_format_of(path) not in ("", *fitted.format.split(" and ")):
        taken = {name: x for name, x in saved.items() if name in FOR_ANY_FORMAT}
    try:
        series = read(path, **given, **taken)
    except InputError as error:
        if not taken:
            raise
        raise InputError(
            f"{error}. The record's options apply here too ({_as_flags(taken)}); to "
            "overrule one, give it again, with '' to drop it. A condition must stay"
        ) from None
    implied = _implied(Origin(**series.attrs["origin"]), fitted, given | taken)
    if implied:
        taken |= implied
        series = read(path, **(given | taken))
    found = Origin(**series.attrs["origin"])
    if found.floored:  # a step that fails the condition takes the record's floor
        floor = min(0.0, record.values.min())
        series = series.mask(series <= min(0.0, series.min()), floor)

    notices = []
    unused = {name: x for name, x in saved.items() if name not in taken}
    if taken:
        notices.append(
            f"The history is read with {_as_flags(taken)}, as the record was."
        )
    if unused:
        notices.append(f"{_as_flags(unused)} cannot apply to another format.")
    if fitted.columns.get("value") not in (None, found.columns["value"]):
        column = found.columns["value"]
        notices.append(f"The history is the column {column}; see --value-column.")
    return series, notices + found.notices


def _implied(found: Origin, fitted: Origin, used: Keys) -> dict[str, str]:
    """The record's unit and zone, where the file names none."""
    implied = {}
    is_alike = found.format == fitted.format
    if fitted.unit and not found.unit:
        implied["unit"] = fitted.user_unit
        if is_alike and fitted.file_unit in METRES_PER_SECOND:
            implied["unit"] = fitted.file_unit
    has_zone = re.fullmatch(r"UTC[+-]\S+|\w+/\S+|CET", fitted.time_zone)
    lacks_zone = any("--timezone" in text for text in found.notices)
    if is_alike and has_zone and lacks_zone and "timezone" not in used:
        implied["timezone"] = fitted.time_zone
    return implied


def _as_flags(options: Keys) -> str:
    """The options as they would be typed."""
    words = []
    for name, value in options.items():
        flag = "--" + name.removesuffix("_files").replace("_", "-")
        if name == "day_first" and not value:
            words.append("--month-first")
        elif value is True:
            words.append(flag)
        elif isinstance(value, list):
            words += [word for one in value for word in (flag, str(one))]
        else:
            words += [flag, str(value)]
    return shlex.join(words)
