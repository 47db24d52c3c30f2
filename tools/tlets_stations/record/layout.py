"""Where values lie in time: the steps of a record with its gaps, or of whole seasons with none."""

from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from tlets._support.arrays import IntArray
from tlets.estimate.anomalies import Record, calendar, season_years

UNDATED_STEPS = 1000
COMMON_YEAR = 2001  # neither it nor the next is a leap year

APART = 48  # steps; a longer gap is shortened to this
DAYS_BEFORE = np.cumsum(
    [0, 31, 29, 31, 30, 31, 30, 31, 31, 30, 31, 30]
)  # each month, in a leap year
CELLS, LEAP_DAY = 366 * 24, 59
FULL = 0.8  # a season is full if it has at least this share of its steps
MAX_UNCOVERED_DAYS = (
    7  # a longer stretch of days with no value in any season is left out of the season
)


@dataclass(frozen=True, eq=False)
class Template:
    """One season: its `name`, as in "3 spells per season", and its number of steps."""

    name: str
    steps: int


def calendar_stamps(record: Record, year: int) -> np.ndarray:
    """Every step of the season that starts in `year`."""
    step = np.timedelta64(record.step_hours, "h")
    first, last = (
        np.datetime64(y - 1970, "Y").astype("datetime64[s]") for y in (year, year + 2)
    )
    stamps = np.arange(first + (record.stamps[0] - first) % step, last, step)
    kept, years = season_years(stamps, record.season)
    return stamps[kept & (years == year)]


def season_stamps(record: Record, year: int) -> np.ndarray:
    """The season's stamps, without the dates and hours at which the record never has a value."""
    stamps = calendar_stamps(record, year)
    return stamps[
        _covered_days(record)[hours_of_year(stamps) // 24]
        & ~np.isnan(record.cycle_at(stamps))
    ]


@lru_cache(maxsize=8)
def _covered_days(record: Record) -> np.ndarray:
    """A mask of the year's 366 days, which is false in the long stretches where no season has a value."""
    days = np.unique(record_layout(record).cells // 24)
    gaps = np.diff(days, append=days[0] + 366)
    covered = np.ones(366, dtype=bool)
    for day, gap in zip(days, gaps, strict=True):
        if gap > max(MAX_UNCOVERED_DAYS, 2 * record.step_hours // 24):
            covered[
                np.arange(day + max(record.step_hours // 24, 1), day + gap) % 366
            ] = False
    if record.season:  # a few days short at either end of the season do not count
        inside = np.unique(hours_of_year(calendar_stamps(record, COMMON_YEAR)) // 24)
        covered |= np.sum(~covered[inside]) <= MAX_UNCOVERED_DAYS
    return covered


def is_cut(record: Record) -> bool:
    """Whether the record never has values in a part of the season that was asked for."""
    return (
        bool(record.season)
        and not _covered_days(record)[
            hours_of_year(calendar_stamps(record, COMMON_YEAR)) // 24
        ].all()
    )


def places_in_season(record: Record, season: "Layout") -> IntArray:
    """For each value, the index of the step in `whole_season` that has its date and hour."""
    layout = record_layout(record)
    if record.start is None:
        places = record.offsets % UNDATED_STEPS
    else:
        own, whole = (
            (cells - season.cells[0]) % CELLS for cells in (layout.cells, season.cells)
        )
        # 29 February has no step of its own, and takes the same hours of the day before.
        own = np.where((layout.cells // 24 == LEAP_DAY) & (own >= 24), own - 24, own)
        places = np.minimum(np.searchsorted(whole, own), len(season) - 1)
    return places


@lru_cache(maxsize=8)
def template(record: Record) -> Template:
    if record.start is None:
        return Template(f"{UNDATED_STEPS:,} hours", UNDATED_STEPS)
    stamps = season_stamps(record, COMMON_YEAR)
    days = len(stamps) * record.step_hours / 24
    if record.season and not is_cut(record):
        return Template("season", len(stamps))
    name = "year" if days > 358 else f"{days:.0f} days"
    return Template(name, len(stamps))


@dataclass(frozen=True, eq=False)
class Layout:
    """For each value: its step, its season counted from 0, and its cell, which is its hour of the year."""

    positions: IntArray
    seasons: IntArray
    cells: IntArray

    def __len__(self) -> int:
        return len(self.positions)

    @property
    def span(self) -> int:
        """The number of steps that one simulated copy of the layout takes up, including a gap before the next."""
        return int(self.positions[-1]) + 2

    @property
    def n_seasons(self) -> int:
        return int(self.seasons[-1]) + 1

    @property
    def months(self) -> IntArray:
        """The month of each value, from 0 for January."""
        return np.repeat(np.arange(12), 24 * np.diff(DAYS_BEFORE, append=366))[
            self.cells
        ]


def hours_of_year(stamps: np.ndarray) -> IntArray:
    _, month, day, hour = calendar(stamps)
    return 24 * (DAYS_BEFORE[month - 1] + day - 1) + hour


@lru_cache(maxsize=8)
def record_layout(record: Record) -> Layout:
    labels = record.seasons if record.start else record.offsets // UNDATED_STEPS
    cells = hours_of_year(record.stamps) if record.start else np.zeros_like(labels)
    return Layout(
        record.positions(APART), np.unique(labels, return_inverse=True)[1], cells
    )


def stamped_layout(record: Record, seasons: list[np.ndarray]) -> Layout:
    """The layout of these seasons, each an array of stamps, placed one after another."""
    stamps = np.concatenate(seasons)
    strides = np.minimum(
        np.diff(stamps) // np.timedelta64(record.step_hours, "h"), APART + 1
    )
    labels = np.repeat(np.arange(len(seasons)), [len(season) for season in seasons])
    return Layout(np.append(0, np.cumsum(strides)), labels, hours_of_year(stamps))


@lru_cache(maxsize=8)
def whole_season(record: Record) -> Layout:
    """The layout of one season with no gap. Rates are counted per such season."""
    if record.start is None:
        zeros = np.zeros(UNDATED_STEPS, dtype=np.int64)
        return Layout(np.arange(UNDATED_STEPS), zeros, zeros)
    return stamped_layout(record, [season_stamps(record, COMMON_YEAR)])


def full_seasons(record: Record, coverage: float = FULL) -> IntArray:
    """The indices of the seasons that have at least the share `coverage` of their steps."""
    return np.flatnonzero(
        np.bincount(record_layout(record).seasons)
        >= coverage * len(whole_season(record))
    )


def part_of(record: Record, kept: np.ndarray) -> Record:
    """The record reduced to the values where `kept` is true."""
    return replace(
        record,
        offsets=record.offsets[kept],
        values=record.values[kept],
        seasons=record.seasons[kept],
    )
