"""Steps 1 to 4: one season of each year on its true time axis, less the mean of each hour of the day."""

import hashlib
import json
import re
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from typing import Any

import numpy as np

from tlets._support.arrays import FloatArray, IntArray, shorten_gaps, spread, vector
from tlets._support.errors import InputError
from tlets._support.settings import Settings
from tlets.estimate.origin import Origin

Season = tuple[str, str]


@dataclass(frozen=True, eq=False)
class Record:
    """The kept values and their places in time."""

    origin: Origin
    start: str | None  # the first stamp; None for anomalies that came without dates
    step_hours: int
    offsets: IntArray  # steps since the start
    values: FloatArray
    seasons: IntArray  # the year in which each value's season starts
    cycle: FloatArray  # the mean that is removed, by month and hour; NaN where there is no value
    season: Season | None = None
    years: tuple[int, int] | None = None
    gaps: str = "keep"
    below: bool = False  # whether its spells are low ones
    failed: IntArray | None = None  # the offsets of the steps that fail a condition
    year_start: str = "01-01"  # where one year ends and the next begins, with no season

    @cached_property
    def stamps(self) -> np.ndarray:
        if self.start is None:
            raise InputError(
                "this record is a plain column with no dates; give a file with time stamps"
            )
        return np.datetime64(self.start, "s") + self.offsets * np.timedelta64(
            self.step_hours, "h"
        )

    @cached_property
    def anomalies(self) -> FloatArray:
        return self.values - self.cycle.ravel()[self.cells]

    @cached_property
    def cells(self) -> IntArray:
        return cycle_cells(self.stamps) if self.start else np.zeros_like(self.offsets)

    def cycle_at(self, stamps: np.ndarray) -> FloatArray:
        return self.cycle.ravel()[cycle_cells(stamps)]

    @cached_property
    def floor(self) -> float:
        """The least that a simulated or forecast value may be."""
        return 0.0 if self.start and self.values.min() >= 0 else -np.inf

    @property
    def sign(self) -> int:
        return -1 if self.below else 1

    @cached_property
    def signed(self) -> FloatArray:
        """The values, negated if the spells of interest are low ones, so that every spell is a high one."""
        # Steps that fail the condition hold the floor and would look calm, so they are set above the maximum.
        if self.below and self.failed is not None:
            return -np.where(
                np.isin(self.offsets, self.failed),
                self.values.max() + self.values.std(),
                self.values,
            )
        return self.sign * self.values

    @property
    def side(self) -> str:
        return "below" if self.below else "above"

    @property
    def missing_share(self) -> float:
        """The share of steps missing between each season's first and last value, ignoring gaps of over 30 days."""
        strides = np.diff(self.offsets)[np.diff(self.seasons) == 0]
        strides = strides[strides * self.step_hours <= 30 * 24]
        return 1 - len(strides) / int(strides.sum()) if len(strides) else 0.0

    @property
    def checksum(self) -> str:
        return hashlib.sha256(
            self.offsets.tobytes() + self.values.tobytes()
        ).hexdigest()

    @cached_property
    def identity(self) -> str:
        """A checksum of the values, their times, and of all that says what they mean."""
        facts = [
            self.checksum,
            self.start,
            self.step_hours,
            self.season,
            self.gaps,
            self.below,
            self.origin.user_unit,
        ]
        if self.origin.condition:
            facts.append(self.origin.condition)
        if self.failed is not None:
            facts.append(self.failed.tolist())
        return hashlib.sha256(json.dumps(facts).encode()).hexdigest()[:16]

    @property
    def marks(self) -> dict[str, Any]:
        """The facts that a saved result stores to identify the record that it was made from."""
        return {"record": self.identity, "step_hours": self.step_hours}

    def positions(self, reach: int) -> IntArray:
        """Each value's place on an axis whose gaps, and breaks between seasons, last `reach` steps at most."""
        if self.gaps == "concatenate":
            return np.arange(len(self.values))
        breaks = (
            self.seasons * reach if self.season else 0
        )  # even seasons that touch are not joined
        return shorten_gaps(self.offsets + breaks, reach)

    def steps(self, reach: int) -> FloatArray:
        """The anomalies placed at `positions(reach)`, with NaN in the gaps."""
        return spread(self.anomalies, self.positions(reach))

    @property
    def period(self) -> str:
        """The season and years, in words."""
        if self.start is None:
            return "anomalies as given"
        years = "-".join(
            map(str, sorted({int(self.seasons[0]), int(self.seasons[-1])}))
        )
        return f"{describe_season(self.season)}, {years}"

    @property
    def step_name(self) -> str:
        """The unit that lags and run lengths are counted in."""
        return {1: "hours", 24: "days", 168: "weeks"}.get(
            self.step_hours, f"{self.step_hours}-hour steps"
        )

    def span(self, steps: float) -> str:
        """A number of steps as hours, or as days if the record is daily or coarser."""
        length, unit = steps * self.time_per_step, self.time_unit
        text = f"{length:.0f}" if length % 1 == 0 else f"{length:.1f}"
        return f"{text} {unit.removesuffix('s') if text == '1' else unit}"

    @property
    def time_unit(self) -> str:
        return "hours" if self.step_hours < 24 else "days"

    @property
    def time_per_step(self) -> int:
        """The length of a step, in `time_unit`."""
        return self.step_hours if self.step_hours < 24 else self.step_hours // 24

    @property
    def in_utc(self) -> bool:
        """Whether the stamps are in UTC. They are not for daily values, or if the file's offset is unknown."""
        return self.step_hours < 24 and "unknown" not in self.origin.time_zone

    @property
    def clock_name(self) -> str:
        return "Date (UTC)" if self.in_utc else "Date"


def dated_record(
    stamps: np.ndarray,
    values: FloatArray,
    step_hours: int,
    origin: Origin,
    season: Season | None = None,
    years: tuple[int, int] | None = None,
    gaps: str = "keep",
) -> Record:
    """Keep the season and years of a regular series, and find its mean cycle."""
    kept, seasons = season_years(stamps, season)
    if years:
        kept &= (seasons >= years[0]) & (seasons <= years[1])
    if not kept.any():
        asked = describe_season(season) + (
            f" of {years[0]}-{years[1]}" if years else ""
        )
        raise InputError(
            f"no value lies in {asked}; the record runs from {stamps[0]} to {stamps[-1]}, "
            "so change --season or --years"
        )
    stamps, values = stamps[kept], values[kept]
    if season is None:
        origin.notice(
            "No season was given: the whole record is used, with the mean removed by month and hour."
        )
    offsets = (stamps - stamps[0]) // np.timedelta64(step_hours, "h")
    cycle = mean_cycle(values, cycle_cells(stamps), by_month=season is None)
    return Record(
        origin,
        str(stamps[0]),
        step_hours,
        offsets,
        values,
        seasons[kept],
        cycle,
        season,
        years,
        Settings(gaps=gaps).gaps,
    )


def undated_record(anomalies: FloatArray, origin: Origin, gaps: str = "keep") -> Record:
    """A record from undated values, which are taken to be consecutive hourly anomalies."""
    values = vector(anomalies, "anomalies", gaps=True)
    offsets = np.flatnonzero(~np.isnan(values))
    origin.notice(
        "The values have no dates. They are taken as consecutive hourly anomalies, so runs may join seasons."
    )
    seasons, cycle = np.zeros_like(offsets), np.zeros((12, 24))
    return Record(
        origin,
        None,
        1,
        offsets - offsets[0],
        values[offsets],
        seasons,
        cycle,
        gaps=Settings(gaps=gaps).gaps,
    )


def mean_cycle(values: FloatArray, cells: IntArray, by_month: bool) -> FloatArray:
    """The mean of each hour, or of each month and hour; NaN where there is no value."""
    totals, counts = (
        np.bincount(cells, weights, 12 * 24).reshape(12, 24)
        for weights in (values, None)
    )
    with np.errstate(invalid="ignore"):
        return (
            totals / counts
            if by_month
            else np.tile(totals.sum(axis=0) / counts.sum(axis=0), (12, 1))
        )


def cycle_cells(stamps: np.ndarray) -> IntArray:
    """Each stamp's place in the flattened table of 12 months by 24 hours."""
    _, month, _, hour = calendar(stamps)
    return 24 * (month - 1) + hour


def parse_season(season: str | Sequence[str] | None) -> Season | None:
    """The first and last day as MM-DD, from "09-22:12-22" or from the two of them."""
    if season is None:
        return None
    try:
        first, last = season.split(":") if isinstance(season, str) else season
        return _day(first).strftime("%m-%d"), _day(last).strftime("%m-%d")
    except (ValueError, TypeError, AttributeError):
        raise InputError(
            f"season must be its first and last day, month first, as in 09-22:12-22; not {season!r}"
        ) from None


def parse_years(years: str | Sequence[int] | None) -> tuple[int, int] | None:
    if years is None:
        return None
    text = ":".join(map(str, years)) if isinstance(years, list | tuple) else str(years)
    match = re.fullmatch(r"(\d{4})(?::(\d{4}))?", text)
    if not match or match[1] > (match[2] or match[1]):
        raise InputError(
            f"years must be the first and last year, as in 1973:2019; not {years!r}"
        )
    return int(match[1]), int(match[2] or match[1])


def describe_season(season: Season | None) -> str:
    return (
        " to ".join(f"{d.day} {d:%B}" for d in map(_day, season))
        if season
        else "the whole year"
    )


def calendar(stamps: np.ndarray) -> tuple[IntArray, IntArray, IntArray, IntArray]:
    """Year, month (1-12), day of the month and hour."""
    days = stamps.astype("datetime64[D]")
    hour = (stamps - days) // np.timedelta64(1, "h")
    # Finding the month is slow, so it is done once for each day.
    is_new = np.diff(days.astype(np.int64), prepend=np.iinfo(np.int32).min) != 0
    days, which = days[is_new], np.cumsum(is_new) - 1
    months = days.astype("datetime64[M]")
    year, month = np.divmod(months.astype(np.int64), 12)
    return (
        (year + 1970)[which],
        (month + 1)[which],
        ((days - months).astype(np.int64) + 1)[which],
        hour,
    )


def season_years(
    stamps: np.ndarray, season: Season | None
) -> tuple[np.ndarray, IntArray]:
    """Whether each stamp lies in the season, and the year in which its season starts."""
    year, month, day, _ = calendar(stamps)
    first, last = (int(text.replace("-", "")) for text in season or ("01-01", "12-31"))
    begun, unfinished = 100 * month + day >= first, 100 * month + day <= last
    return (
        (begun & unfinished, year)
        if first <= last
        else (begun | unfinished, year - ~begun)
    )


def _day(text: str) -> date:
    month, day = map(int, text.split("-"))
    return date(2000, month, day)  # a leap year, so that 02-29 is a day
