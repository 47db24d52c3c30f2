"""The real records that are scored, and their complete seasons.

The data folder holds the files named here, in the folders records, more_records and
daily_records. docs/evidence.md says what the series are.
"""

from dataclasses import dataclass
from pathlib import Path

import pandas as pd

import tlets

AUTUMN = ("09-22", "12-22")
SIGNS = {"high": 1, "low": -1}


@dataclass(frozen=True)
class Source:
    """One column of a file, and the sides on which its spells are scored."""

    name: str
    file: str
    column: str | None = None
    sides: tuple[str, ...] = ("high", "low")

    def read(self, data: Path, where: str | None = None) -> pd.Series:
        return tlets.read(data / self.file, value_column=self.column, where=where)


def hadisd(station: str) -> Source:
    file = f"records/hadisd.2.0.2.2017p_19310101-20171231_{station}.nc"
    return Source(station, file)


HIGH = ("high",)
LOW = ("low",)
BUOY = "more_records/ndbc_46026.csv.gz"
LONDON = "more_records/heathrow_wind_marylebone_no2.csv.gz"
MARCH = "more_records/march_afb_hourly_temperature.csv.gz"
FORT_COLLINS = "daily_records/fort_collins.csv.gz"
FRANCE = "daily_records/french_wind.csv.gz"
SEA = "daily_records/western_australia_sea.csv.gz"

EIGHTEEN = [
    Source("viejas", "records/viejas.csv", "wind_speed"),
    Source("luckyfive", "records/luckyfive.csv", "wind_speed"),
    Source("ellboegen", "records/ellboegen.csv", "ff"),
    hadisd("722029-99999"),
    hadisd("722108-99999"),
    hadisd("722470-03901"),
    hadisd("722484-53905"),
    hadisd("722556-12925"),
    hadisd("722594-99999"),
    hadisd("747945-99999"),
    hadisd("994110-99999"),
    hadisd("994390-99999"),
    Source("aldergrove", "more_records/midas_aldergrove.csv.gz", "speed_knots"),
    Source("lerwick", "more_records/midas_lerwick.csv.gz", "speed_knots"),
    Source("heathrow", LONDON, "wind_speed"),
    Source("buoy_wind", BUOY, "wind_speed"),
    Source("buoy_waves", BUOY, "wave_height"),
    Source("march_temperature", MARCH, "temp_c"),
]
# Each river counts as two series, one for each side, which makes eleven.
DAILY = [
    Source("fort_collins_highest", FORT_COLLINS, "highest_f", HIGH),
    Source("fort_collins_lowest", FORT_COLLINS, "lowest_f", LOW),
    Source("fort_collins_rain", FORT_COLLINS, "rain_hundredths_in", HIGH),
    Source("san_martino_rain", "daily_records/san_martino.csv.gz", "rain_mm", HIGH),
    Source("lyon", FRANCE, "lyon_kmh", HIGH),
    Source("marseille", FRANCE, "marseille_kmh", HIGH),
    Source("western_australia_sea", SEA, "temperature_c", HIGH),
    Source("cauquenes", "daily_records/cauquenes.csv.gz", "flow"),
    Source("ngaruroro", "daily_records/ngaruroro.csv.gz", "flow"),
]
THIRTEEN = [
    *DAILY,
    Source("marylebone_no2", LONDON, "no2", HIGH),
    Source("heathrow", LONDON, "wind_speed", HIGH),
]


def named(name: str) -> Source:
    return next(source for source in EIGHTEEN + THIRTEEN if source.name == name)


def step_of(series: pd.Series) -> pd.Timedelta:
    return series.index.diff().min()


def complete_seasons(
    series: pd.Series, season: tuple[str, str] | None, coverage: float
) -> list[pd.Series]:
    """The seasons that have this share of their steps, with their gaps filled.

    A gap takes the value before it, or at the start of a season the value after it.
    """
    first_day, last_day = season or ("01-01", "12-31")
    step = step_of(series)
    seasons = []
    for year in series.index.year.unique():
        start = pd.Timestamp(f"{year}-{first_day}", tz=series.index.tz)
        last = pd.Timestamp(f"{year}-{last_day}", tz=series.index.tz)
        end = last + pd.Timedelta(days=1)
        stamps = pd.date_range(start, end, freq=step, inclusive="left")
        values = series.reindex(stamps)
        if values.notna().mean() >= coverage:
            seasons.append(values.ffill().bfill())
    return seasons


def alternate(seasons: list[pd.Series], fold: int) -> tuple[pd.Series, pd.Series]:
    """The seen half and the unseen half. They change places from fold 0 to fold 1."""
    seen = pd.concat(seasons[fold::2])
    unseen = pd.concat(seasons[1 - fold :: 2])
    return seen, unseen
