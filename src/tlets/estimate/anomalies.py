"""Steps 1 to 4: one season of each year, less the mean of each hour of the day."""

import hashlib
import json
import re
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from functools import cached_property

import numpy as np

from tlets._support.arrays import (
    BoolArray,
    FloatArray,
    IntArray,
    shorten_gaps,
    spread,
    vector,
)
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
    cycle: FloatArray  # the mean that is removed, by month and hour, or NaN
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
                "this record is a plain column with no dates; "
                "give a file with time stamps"
            )
        step = np.timedelta64(self.step_hours, "h")
        return np.datetime64(self.start, "s") + self.offsets * step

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
        """The values, negated if its spells are low ones, so that they become high."""
        if self.below and self.failed is not None:
            # Steps that fail the condition hold the floor, and would look calm.
            above_all = self.values.max() + self.values.std()
            return -np.where(np.isin(self.offsets, self.failed), above_all, self.values)
        return self.sign * self.values

    @property
    def side(self) -> str:
        return "below" if self.below else "above"

    @property
    def missing_share(self) -> float:
        """The share of steps that are missing between a season's first and last.

        Gaps of over 30 days are not counted.
        """
        strides = np.diff(self.offsets)[np.diff(self.seasons) == 0]
        strides = strides[strides * self.step_hours <= 30 * 24]
        if len(strides) == 0:
            return 0.0
        return 1 - len(strides) / int(strides.sum())

    @property
    def checksum(self) -> str:
        content = self.offsets.tobytes() + self.values.tobytes()
        return hashlib.sha256(content).hexdigest()

    @cached_property
    def identity(self) -> str:
        """A checksum of the values, their times, and all that says what they mean."""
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
    def marks(self) -> dict[str, str | int]:
        """What a saved result stores to identify the record that it was made from."""
        return {"record": self.identity, "step_hours": self.step_hours}

    def positions(self, reach: int) -> IntArray:
        """Each value's place on an axis whose gaps last `reach` steps at most."""
        if self.gaps == "concatenate":
            return np.arange(len(self.values))
        offsets = self.offsets
        if self.season:  # even seasons that touch are not joined
            offsets = offsets + self.seasons * reach
        return shorten_gaps(offsets, reach)

    def steps(self, reach: int) -> FloatArray:
        """The anomalies placed at `positions(reach)`, with NaN in the gaps."""
        return spread(self.anomalies, self.positions(reach))

    @property
    def period(self) -> str:
        """The season and years, in words."""
        if self.start is None:
            return "anomalies as given"
        first, last = self.seasons[0], self.seasons[-1]
        years = f"{first}" if first == last else f"{first}-{last}"
        return f"{describe_season(self.season)}, {years}"

    @property
    def subject(self) -> str:
        """The name and the period, as a caption gives them."""
        return f"{self.origin.name}, {self.period}"

    @property
    def step_name(self) -> str:
        """The unit that lags and run lengths are counted in."""
        names = {1: "hours", 24: "days", 168: "weeks"}
        return names.get(self.step_hours, f"{self.step_hours}-hour steps")

    def span(self, steps: float) -> str:
        """A number of steps as hours, or as days if the record is daily or coarser."""
        length = steps * self.time_per_step
        text = f"{length:.0f}" if length % 1 == 0 else f"{length:.1f}"
        if text == "1":
            return f"1 {self.time_unit.removesuffix('s')}"
        return f"{text} {self.time_unit}"

    @property
    def time_unit(self) -> str:
        return "hours" if self.step_hours < 24 else "days"

    @property
    def time_per_step(self) -> int:
        """The length of a step, in `time_unit`."""
        return self.step_hours if self.step_hours < 24 else self.step_hours // 24

    @property
    def in_utc(self) -> bool:
        """Whether the stamps are in UTC. Dates, and an unknown zone's, are not."""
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
        asked = describe_season(season)
        if years:
            asked += f" of {years[0]}-{years[1]}"
        raise InputError(
            f"no value lies in {asked}; the record runs from {stamps[0]} to "
            f"{stamps[-1]}, so change --season or --years"
        )
    stamps, values = stamps[kept], values[kept]
    if season is None:
        origin.notice(
            "No season was given, so all months are used. In the paper's method, each "
            "month then has its own mean cycle."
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
    """A record of undated values, which are taken as consecutive hourly anomalies."""
    values = vector(anomalies, "anomalies", gaps=True)
    offsets = np.flatnonzero(~np.isnan(values))
    origin.notice(
        "The values have no dates. They are taken as consecutive hourly anomalies, "
        "so runs may join seasons."
    )
    return Record(
        origin,
        start=None,
        step_hours=1,
        offsets=offsets - offsets[0],
        values=values[offsets],
        seasons=np.zeros_like(offsets),
        cycle=np.zeros((12, 24)),
        gaps=Settings(gaps=gaps).gaps,
    )


def mean_cycle(values: FloatArray, cells: IntArray, by_month: bool) -> FloatArray:
    """The mean of each hour, or of each month and hour. It is NaN with no value."""
    totals = np.bincount(cells, values, 12 * 24).reshape(12, 24)
    counts = np.bincount(cells, minlength=12 * 24).reshape(12, 24)
    with np.errstate(invalid="ignore"):
        if by_month:
            return totals / counts
        by_hour = totals.sum(axis=0) / counts.sum(axis=0)
    return np.tile(by_hour, (12, 1))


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
            "season must be its first and last day, month first, as in 09-22:12-22; "
            f"not {season!r}"
        ) from None


def parse_years(years: str | int | Sequence[int] | None) -> tuple[int, int] | None:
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
    if not season:
        return "the whole year"
    return " to ".join(f"{day.day} {day:%B}" for day in map(_day, season))


def calendar(stamps: np.ndarray) -> tuple[IntArray, IntArray, IntArray, IntArray]:
    """Year, month (1-12), day of the month and hour."""
    days = stamps.astype("datetime64[D]")
    hour = (stamps - days) // np.timedelta64(1, "h")
    # Finding the month is slow, so it is done once for each day.
    is_new = np.diff(days.astype(np.int64), prepend=np.iinfo(np.int32).min) != 0
    which = np.cumsum(is_new) - 1
    days = days[is_new]
    months = days.astype("datetime64[M]")
    year, month = np.divmod(months.astype(np.int64), 12)
    day = (days - months).astype(np.int64)
    return year[which] + 1970, month[which] + 1, day[which] + 1, hour


def season_years(
    stamps: np.ndarray, season: Season | None
) -> tuple[BoolArray, IntArray]:
    """Whether each stamp lies in the season, and the year in which that starts."""
    year, month, day, _ = calendar(stamps)
    first, last = (int(text.replace("-", "")) for text in season or ("01-01", "12-31"))
    begun = 100 * month + day >= first
    unfinished = 100 * month + day <= last
    if first <= last:
        return begun & unfinished, year
    return begun | unfinished, np.where(begun, year, year - 1)


def _day(text: str) -> date:
    month, day = map(int, text.split("-"))
    return date(2000, month, day)  # a leap year, so that 02-29 is a day
