"""What a user asks, read and checked before any work is done."""

import math
import re
from collections.abc import Mapping, Sequence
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
PERIODS = (2.0, 5.0, 10.0, 20.0, 50.0)  # seasons
LONGEST_PERIOD = 1000
DURATIONS = (1, 3, 6, 12, 24)  # hours, or days for a daily record
THRESHOLD = re.compile(
    r"([-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)\s*([^\d\s.,:;+-].*)?"
)

Threshold = float | str
Numbers = Sequence[float] | float
Keys = Mapping[str, Any]  # a study's keys, from the command line, a list or a config


@dataclass(frozen=True)
class Question:
    """Spells beyond `threshold` of at least `steps`, with lulls of up to `lull` steps.

    The threshold is in the unit of the series, and the answer is `worded_in` another.
    """

    threshold: float
    steps: int = 1
    lull: int = 0
    below: bool = False
    worded_in: str = ""

    def words(self, record: Record) -> str:
        amount = in_unit(record.origin, self.worded_in).amount(self.threshold, 6)
        side = "below" if self.below else "above"
        text = f"{side} {amount} for at least {record.span(self.steps)}"
        if self.lull:
            text += f", with lulls of up to {record.span(self.lull)}"
        return text


@dataclass(frozen=True)
class View:
    """The unit, time zone, return periods and levels' durations of the report."""

    unit: str = ""
    zone: str | None = None
    periods: tuple[float, ...] = PERIODS
    durations: tuple[float, ...] | None = None

    def as_in(self, keys: Keys) -> "View":
        """With no threshold among the keys, their durations are those of the levels."""
        periods = checked_periods(keys.get("periods", self.periods))
        view = replace(self, zone=keys.get("show_zone", self.zone), periods=periods)
        if listed(keys.get("duration")) and not listed(keys.get("threshold")):
            view = replace(view, durations=tuple(listed(keys["duration"])))
        return view


def make_question(
    record: Record,
    threshold: Threshold,
    duration: float | None = None,
    lull: float = 0,
    bare_factor: float = 1.0,
) -> Question:
    value, origin = parse_threshold(threshold, record.origin, bare_factor)
    if finite(lull, "lull") < 0 or lull % record.time_per_step:
        raise InputError(
            f"lull must be 0 or a multiple of the record's step, {record.span(1)}, "
            f"not {lull:g}"
        )
    steps = 1
    longest = len(whole_season(record)) * record.time_per_step
    if duration is not None:
        steps = duration_steps(record, duration)
        longest = math.ceil(duration)
    if lull >= longest:
        raise InputError(
            f"a lull of {lull:g} {record.time_unit} must be shorter than the duration; "
            "lower it"
        )
    lull_steps = int(lull // record.time_per_step)
    return Question(value, steps, lull_steps, record.below, origin.user_unit)


def questions_of(record: Record, keys: Keys) -> list[Question]:
    """Each threshold with each duration. A bare threshold is in the file's unit."""
    check_keys(keys)
    lull = keys.get("lull", 0)
    return [
        make_question(record, threshold, duration, lull, record.origin.user_factor)
        for threshold in listed(keys.get("threshold"))
        for duration in listed(keys.get("duration")) or [None]
    ]


def check_keys(keys: Keys) -> None:
    """Refuse the mistakes that can be found before a record is read."""
    if keys.get("lull") and not listed(keys.get("threshold")):
        raise InputError("--lull needs a --threshold for the spells to stay beyond")
    for threshold in listed(keys.get("threshold")):
        split_threshold(threshold)
    zone_of(keys.get("show_zone"))
    checked_periods(keys.get("periods", PERIODS))


def in_unit(origin: Origin, unit: str) -> Origin:
    """The origin with its amounts shown in `unit`, if that is a unit of speed."""
    if unit in SPEEDS:
        return replace(origin, file_unit=unit)
    return origin


def split_threshold(value: Threshold) -> tuple[float, str]:
    """The number and the unit, which may be empty, of a threshold such as "25mph"."""
    if not isinstance(value, str):
        return finite(value, "threshold"), ""
    match = THRESHOLD.fullmatch(value.strip())
    if not match or "," in value:
        raise InputError(
            "threshold must be one number, with or without a unit, such as 11.2 or "
            f"25mph, not {value!r}; repeat the option for several"
        )
    return finite(float(match[1]), "threshold"), match[2] or ""


def parse_threshold(
    value: Threshold, origin: Origin, bare_factor: float = 1.0
) -> tuple[float, Origin]:
    """The threshold in the series' unit, and an origin that words amounts like it.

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
        known = ", ".join(SPEEDS)
        raise InputError(f"the unit {text!r} is not known; use one of {known}")
    if origin.unit:
        raise InputError(
            f"the record is in {origin.unit}, not {text}; give the threshold in "
            f"{origin.unit}"
        )
    raise InputError(
        f"the record names no unit, so a threshold in {text!r} cannot be converted; "
        "give a bare number, or analyse the file with --unit"
    )


def worded_like(threshold: Threshold, origin: Origin) -> Origin:
    """The origin in the threshold's unit if it has one, or else in the series' own."""
    return parse_threshold(threshold, replace(origin, file_unit=origin.unit))[1]


def duration_steps(record: Record, duration: float, most: int | None = None) -> int:
    """The steps that cover `duration` hours, or days for a daily record."""
    most = most or len(whole_season(record))
    steps = math.ceil(finite(duration, "duration") / record.time_per_step - 1e-9)
    if not 1 <= steps <= most:
        raise InputError(
            f"duration must be above 0 and at most {record.span(most)}, "
            f"not {duration:g}"
        )
    return steps


def level_steps(record: Record, durations: Numbers | None) -> list[int]:
    """The levels' durations in steps: by default, the usual ones that fit a season."""
    if durations is None:
        season = len(whole_season(record)) * record.time_per_step
        durations = [duration for duration in DURATIONS if duration <= season]
    if not listed(durations):
        raise InputError("durations is empty; give at least one")
    return sorted({duration_steps(record, duration) for duration in listed(durations)})


def checked_periods(periods: Numbers) -> tuple[float, ...]:
    values = sorted({finite(period, "each period") for period in listed(periods)})
    if not values or values[0] <= 1 or values[-1] > LONGEST_PERIOD:
        raise InputError(
            f"a return period must be above 1 and at most {LONGEST_PERIOD:,}, "
            f"not {periods}"
        )
    return tuple(values)


def zone_of(name: str | None) -> ZoneInfo | None:
    try:
        return ZoneInfo(name) if name else None
    except (KeyError, ValueError, OSError):
        raise InputError(
            f"the zone {name!r} is not known; give a name such as America/Los_Angeles"
        ) from None


def listed(value: object) -> list[Any]:
    if value is None:
        return []
    if isinstance(value, list | tuple | np.ndarray | range):
        return list(value)
    return [value]
