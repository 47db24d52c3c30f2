"""Where values lie in time: the steps of a record with its gaps, or of whole seasons with none."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from tlets._support.arrays import IntArray
from tlets.estimate.anomalies import Record, calendar, season_years

UNDATED_STEPS = 1000
COMMON_YEAR = 2001  # neither it nor the next is a leap year

APART = 48  # steps that stand for any longer gap
DAYS_BEFORE = np.cumsum([0, 31, 29, 31, 30, 31, 30, 31, 31, 30, 31, 30])  # each month, in a leap year
CELLS = 366 * 24


@dataclass(frozen=True, eq=False)
class Template:
    """One season: its `name`, as in "3 spells per season", and its number of steps."""

    name: str
    steps: int


def season_stamps(record: Record, year: int) -> np.ndarray:
    """Every step of the season that starts in `year`, except those whose mean the record cannot tell."""
    step = np.timedelta64(record.step_hours, "h")
    first, last = (np.datetime64(y - 1970, "Y").astype("datetime64[s]") for y in (year, year + 2))
    stamps = np.arange(first + (record.stamps[0] - first) % step, last, step)
    kept, years = season_years(stamps, record.season)
    return stamps[kept & (years == year) & ~np.isnan(record.cycle_at(stamps))]


@lru_cache(maxsize=2)
def template(record: Record) -> Template:
    if record.start is None:
        return Template(f"{UNDATED_STEPS:,} hours", UNDATED_STEPS)
    stamps = season_stamps(record, COMMON_YEAR)
    days = len(stamps) * record.step_hours / 24
    name = "season" if record.season else "year" if days > 358 else f"{days:.0f} days"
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
        """The steps that one copy takes up, with a gap before the next."""
        return int(self.positions[-1]) + 2

    @property
    def n_seasons(self) -> int:
        return int(self.seasons[-1]) + 1

    def part(self, kept: np.ndarray) -> "Layout":
        """The values where `kept` is true. What is left out becomes a gap."""
        strides = np.minimum(np.diff(self.positions[kept]), APART + 1)
        seasons = np.append(0, np.cumsum(np.diff(self.seasons[kept]) != 0))
        return Layout(np.append(0, np.cumsum(strides)), seasons, self.cells[kept])


def hours_of_year(stamps: np.ndarray) -> IntArray:
    _, month, day, hour = calendar(stamps)
    return 24 * (DAYS_BEFORE[month - 1] + day - 1) + hour


@lru_cache(maxsize=2)
def record_layout(record: Record) -> Layout:
    labels = record.seasons if record.start else record.offsets // UNDATED_STEPS
    cells = hours_of_year(record.stamps) if record.start else np.zeros_like(labels)
    return Layout(record.positions(APART), np.unique(labels, return_inverse=True)[1], cells)


def stamped_layout(record: Record, seasons: list[np.ndarray]) -> Layout:
    """Of these seasons' stamps, one after another."""
    stamps = np.concatenate(seasons)
    strides = np.minimum(np.diff(stamps) // np.timedelta64(record.step_hours, "h"), APART + 1)
    labels = np.repeat(np.arange(len(seasons)), [len(season) for season in seasons])
    return Layout(np.append(0, np.cumsum(strides)), labels, hours_of_year(stamps))


@lru_cache(maxsize=2)
def whole_season(record: Record) -> Layout:
    """One season with no gap: what a rate is counted per."""
    if record.start is None:
        zeros = np.zeros(UNDATED_STEPS, dtype=np.int64)
        return Layout(np.arange(UNDATED_STEPS), zeros, zeros)
    return stamped_layout(record, [season_stamps(record, COMMON_YEAR)])
