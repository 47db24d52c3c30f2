"""A user's question, read and checked before any work is done."""

import math
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Any
from zoneinfo import ZoneInfo

import numpy as np

from tlets._support.arrays import finite
from tlets._support.errors import InputError
from tlets.estimate.anomalies import Record
from tlets.estimate.origin import Origin
from tlets_files.units import speed_unit
from tlets_stations.record.layout import whole_season

SPEEDS = ("m/s", "km/h", "knots", "mph", "ft/s")
PERIODS, LONGEST_PERIOD = (2, 5, 10, 20, 50), 1000  # seasons
DURATIONS = (1, 3, 6, 12, 24)  # hours, or days for a daily record


@dataclass(frozen=True)
class Question:
    """Spells beyond `threshold`, in the unit of the series, of at least `steps`, with lulls of up to `lull` steps.

    `unit` is the one to answer in.
    """

    threshold: float
    steps: int = 1
    lull: int = 0
    below: bool = False
    unit: str = ""

    def words(self, record: Record) -> str:
        amount = in_unit(record.origin, self.unit).amount(self.threshold, 6)
        text = f"{'below' if self.below else 'above'} {amount} for at least {record.span(self.steps)}"
        if self.lull:
            text += f", with lulls of up to {record.span(self.lull)}"
        return text


def in_unit(origin: Origin, unit: str) -> Origin:
    """A copy of the origin whose amounts are shown in `unit`, if that is a unit of speed."""
    return replace(origin, file_unit=unit) if unit in SPEEDS else origin


def split_threshold(value: Any) -> tuple[float, str]:
    """The number and the unit in a threshold such as "25mph". The unit may be empty."""
    if not isinstance(value, str):
        return finite(value, "threshold"), ""
    match = re.fullmatch(
        r"\s*([-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)\s*([^\d\s.,:;+-].*?)?\s*",
        value,
    )
    if not match or "," in value:
        raise InputError(
            f"threshold must be one number, with or without a unit, such as 11.2 or 25mph, not {value!r}; "
            "repeat the option for several"
        )
    return finite(float(match[1]), "threshold"), match[2] or ""


def parse_threshold(
    value: Any, origin: Origin, bare_factor: float
) -> tuple[float, Origin]:
    """The threshold in the unit of the series, and the origin that words amounts in the threshold's unit.

    A number with no unit is multiplied by `bare_factor`.
    """
    number, text = split_threshold(value)
    unit = speed_unit(text) or text
    if not unit:
        return number * bare_factor, origin
    if origin.unit == "m/s" and unit in SPEEDS:
        worded = in_unit(origin, unit)
        return number * worded.user_factor, worded
    if unit.lower() == origin.unit.lower():
        return number, origin
    if origin.unit == "m/s":
        raise InputError(
            f"the threshold's unit {text!r} is not known; use one of {', '.join(SPEEDS)}"
        )
    if origin.unit:
        raise InputError(
            f"the record is in {origin.unit}, not {text}; give the threshold in {origin.unit}"
        )
    raise InputError(
        f"the record names no unit, so a threshold in {text!r} cannot be converted; give a bare number, or "
        "analyse the file with --unit"
    )


def duration_steps(record: Record, duration: float | None) -> int:
    """The steps that cover `duration` hours, or days for a daily record."""
    if duration is None:
        return 1
    steps = math.ceil(finite(duration, "duration") / record.time_per_step - 1e-9)
    most = len(whole_season(record))
    if not 1 <= steps <= most:
        raise InputError(
            f"duration must be above 0 and at most {record.span(most)}, not {duration:g}"
        )
    return steps


def question(
    record: Record,
    threshold: Any,
    duration: float | None = None,
    lull: float = 0,
    bare_factor: float = 1.0,
) -> Question:
    value, origin = parse_threshold(threshold, record.origin, bare_factor)
    steps = duration_steps(record, duration)
    if finite(lull, "lull") < 0 or lull % record.time_per_step:
        raise InputError(
            f"lull must be 0 or a multiple of the record's step, {record.span(1)}, not {lull:g}"
        )
    if lull and lull >= (
        len(whole_season(record)) * record.time_per_step
        if duration is None
        else duration
    ):
        raise InputError(
            f"a lull of {lull:g} {record.time_unit} must be shorter than the duration; lower it"
        )
    return Question(
        value, steps, int(lull // record.time_per_step), record.below, origin.user_unit
    )


def listed(value: Any) -> list[Any]:
    if value is None:
        return []
    return (
        list(value) if isinstance(value, list | tuple | np.ndarray | range) else [value]
    )


def check_question_keys(study: Mapping[str, Any]) -> None:
    """Refuse the faults in a study's questions that can be found before a record is read."""
    if study.get("lull") and not listed(study.get("threshold")):
        raise InputError("--lull needs a --threshold for the spells to stay beyond")
    for threshold in listed(study.get("threshold")):
        split_threshold(threshold)
    for duration in listed(study.get("duration")):
        if finite(duration, "duration") <= 0:
            raise InputError(f"duration must be above 0, not {duration:g}")
        if duration <= study.get("lull", 0):
            raise InputError(
                f"a lull of {study['lull']:g} must be shorter than the duration, {duration:g}; lower it"
            )
    show_zone(study.get("show_zone"))
    checked_periods(study.get("periods", PERIODS))


def questions_of(record: Record, study: Mapping[str, Any]) -> list[Question]:
    """Each of a study's thresholds with each of its durations. A bare threshold is in the file's unit."""
    check_question_keys(study)
    return [
        question(
            record, threshold, duration, study.get("lull", 0), record.origin.user_factor
        )
        for threshold in listed(study.get("threshold"))
        for duration in listed(study.get("duration")) or [None]
    ]


def checked_periods(periods: Iterable[float] | float) -> list[float]:
    values = sorted({finite(period, "each period") for period in listed(periods)})
    if not values or values[0] <= 1 or values[-1] > LONGEST_PERIOD:
        raise InputError(
            f"a return period must be above 1 season and at most {LONGEST_PERIOD:,}, not {periods}"
        )
    return values


def show_zone(name: str | None) -> ZoneInfo | None:
    try:
        return ZoneInfo(name) if name else None
    except (KeyError, ValueError, OSError):
        raise InputError(
            f"the zone {name!r} is not known; give a name such as America/Los_Angeles"
        ) from None
