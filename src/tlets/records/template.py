"""Whole seasons with no gaps, on a record's time grid: what rates are counted per, and simulations fill."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from tlets.records.record import Record
from tlets.records.season import season_years

UNDATED_STEPS = 1000
COMMON_YEAR = 2001  # neither it nor the next is a leap year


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
