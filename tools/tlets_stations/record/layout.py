"""Where values lie in time: in a record with its gaps, or in a season with none."""

from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from tlets._support.arrays import IntArray
from tlets.estimate.anomalies import Record, calendar, mean_cycle, season_years
from tlets_stations.record.years import year_from

UNDATED_STEPS = 1000  # the length of a season, in a record with no dates
COMMON_YEAR = 2001  # neither it nor the next is a leap year
MONTH_DAYS = np.array([31, 29, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31])
LEAP_DAY = 59
CELLS = 366 * 24
APART = 48  # steps; a longer gap is shortened to this
FULL = 0.8  # the share of its steps that a full season has
MOST_UNCOVERED_DAYS = 7  # a longer stretch that no year covers is no part of the season


@dataclass(frozen=True, eq=False)
class Layout:
    """Each value's step, its season counted from 0, and its hour of the year or cell.

    Simulated copies of a layout follow one another. A gap parts them unless they are
    `joined`, as whole years are.
    """

    positions: IntArray
    seasons: IntArray
    cells: IntArray
    joined: bool = False

    def __len__(self) -> int:
        return len(self.positions)

    @property
    def span(self) -> int:
        """The steps from the start of one copy to that of the next."""
        if self.joined:
            return int(self.positions[-1]) + 1
        return int(self.positions[-1]) + 2

    @property
    def n_seasons(self) -> int:
        return int(self.seasons[-1]) + 1

    @property
    def months(self) -> IntArray:
        """The month of each value, from 0 for January."""
        return np.repeat(np.arange(12), 24 * MONTH_DAYS)[self.cells]

    def repeated(self, copies: int) -> "Layout":
        copy = np.arange(copies)[:, None]
        positions = self.span * copy + self.positions
        seasons = self.n_seasons * copy + self.seasons
        return Layout(positions.ravel(), seasons.ravel(), np.tile(self.cells, copies))


def hours_of_year(stamps: np.ndarray) -> IntArray:
    _, month, day, hour = calendar(stamps)
    days_before = np.cumsum(MONTH_DAYS) - MONTH_DAYS
    return 24 * (days_before[month - 1] + day - 1) + hour


@lru_cache(maxsize=8)
def record_layout(record: Record) -> Layout:
    if record.start:
        labels = record.seasons
        cells = hours_of_year(record.stamps)
    else:
        labels = record.offsets // UNDATED_STEPS
        cells = np.zeros_like(labels)
    _, seasons = np.unique(labels, return_inverse=True)
    return Layout(record.positions(APART), seasons, cells)


@lru_cache(maxsize=8)
def whole_season(record: Record) -> Layout:
    """The layout of one season with no gap. Rates are counted per such season."""
    if record.start is None:
        zeros = np.zeros(UNDATED_STEPS, dtype=np.int64)
        return Layout(np.arange(UNDATED_STEPS), zeros, zeros)
    stamps = season_stamps(record, COMMON_YEAR)
    is_year = stamps[-1] - stamps[0] + _step(record) >= np.timedelta64(365, "D")
    return replace(stamped_layout(record, [stamps]), joined=bool(is_year))


def stamped_layout(record: Record, seasons: list[np.ndarray]) -> Layout:
    """The layout of these seasons, each an array of stamps, one after another."""
    stamps = np.concatenate(seasons)
    strides = np.minimum(np.diff(stamps) // _step(record), APART + 1)
    labels = np.repeat(np.arange(len(seasons)), [len(one) for one in seasons])
    return Layout(np.append(0, np.cumsum(strides)), labels, hours_of_year(stamps))


def season_stamps(record: Record, year: int) -> np.ndarray:
    """A season's stamps, without the dates and hours that the record never has."""
    stamps = _calendar_stamps(record, year)
    is_covered = _covered_days(record)[hours_of_year(stamps) // 24]
    return stamps[is_covered & ~np.isnan(record.cycle_at(stamps))]


@lru_cache(maxsize=8)
def is_cut(record: Record) -> bool:
    """Whether the record never has values in a part of the season that was given."""
    return bool(record.season) and not _covered_days(record)[_days(record)].all()


def season_name(record: Record) -> str:
    """What rates are counted per, as in "3 spells per season"."""
    if record.start is None:
        return f"{UNDATED_STEPS:,} hours"
    if record.season and not is_cut(record):
        return "season"
    days = len(whole_season(record)) * record.step_hours / 24
    if days > 365 - MOST_UNCOVERED_DAYS:
        return "year"
    return f"{days:.0f} days"


def places_in_season(record: Record) -> IntArray:
    """For each value, the index of the step of `whole_season` at its date and hour."""
    if record.start is None:
        return record.offsets % UNDATED_STEPS
    cells = record_layout(record).cells
    season = whole_season(record).cells
    own = (cells - season[0]) % CELLS
    own[(cells // 24 == LEAP_DAY) & (own >= 24)] -= 24  # it stands in for 28 February
    places = np.searchsorted((season - season[0]) % CELLS, own)
    return np.minimum(places, len(season) - 1)


def ends_make_a_year(record: Record) -> bool:
    """Whether the first and the last year are parts that do not overlap."""
    places = places_in_season(record)
    return record.season is None and bool(places[0] > places[-1])


def coverage(record: Record) -> np.ndarray:
    """The share of each season's steps that have a value."""
    return np.bincount(record_layout(record).seasons) / len(whole_season(record))


def part_of(record: Record, kept: np.ndarray) -> Record:
    """The record with only the `kept` values, given as a mask or as indices."""
    values = record.values[kept]
    cycle = record.cycle
    if record.start:
        cycle = mean_cycle(values, record.cells[kept], by_month=record.season is None)
    offsets = record.offsets[kept]
    seasons = record.seasons[kept]
    return replace(record, offsets=offsets, values=values, seasons=seasons, cycle=cycle)


def _step(record: Record) -> np.timedelta64:
    return np.timedelta64(record.step_hours, "h")


def _calendar_stamps(record: Record, year: int) -> np.ndarray:
    """Every step of the season that starts in `year`."""
    first = np.datetime64(year - 1970, "Y").astype("datetime64[s]")
    first += (record.stamps[0] - first) % _step(record)
    stamps = np.arange(first, first + np.timedelta64(2 * 366, "D"), _step(record))
    kept, years = season_years(stamps, record.season or year_from(record.year_start))
    return stamps[kept & (years == year)]


def _days(record: Record) -> IntArray:
    """The season's days of the year."""
    return np.unique(hours_of_year(_calendar_stamps(record, COMMON_YEAR)) // 24)


@lru_cache(maxsize=8)
def _covered_days(record: Record) -> np.ndarray:
    """A mask of the 366 days, false in the long stretches that no year covers."""
    days = np.unique(record_layout(record).cells // 24)
    gaps = np.diff(days, append=days[0] + 366)
    step_days = max(record.step_hours // 24, 1)
    covered = np.ones(366, dtype=bool)
    for day, gap in zip(days, gaps, strict=True):
        if gap > max(MOST_UNCOVERED_DAYS, 2 * step_days):
            covered[np.arange(day + step_days, day + gap) % 366] = False
    if record.season and np.sum(~covered[_days(record)]) <= MOST_UNCOVERED_DAYS:
        covered[:] = True  # it is only a few days short at either end
    return covered
