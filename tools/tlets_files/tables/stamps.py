"""From the time columns of a table to stamps."""

import re
from collections.abc import Mapping, Sequence
from datetime import datetime

import numpy as np
import pandas as pd

from tlets._support.arrays import FloatArray
from tlets._support.errors import InputError
from tlets_files.regular import DAY, HOUR, as_stamps
from tlets_files.tables.dates import (
    Reading,
    full_years,
    midnights,
    parse_dates,
    split_stamp,
)
from tlets_files.tables.numbers import each, is_number, plain_numbers

# Clock seconds since 1970, NaN if unreadable; and each stamp's UTC offset, NaN if none.
Stamps = tuple[FloatArray, FloatArray]
EXCEL_EPOCH = 25569  # 1 January 1970, as a spreadsheet's day number
ISO = re.compile(r"\d{4}-\d\d-\d\d(?:([T ])\d\d:\d\d(:\d\d)?(Z|\+00:00)?)?")


def parse_stamps(columns: Mapping[str, pd.Series], reading: Reading) -> Stamps:
    """The stamps in columns that are given by their roles.

    Those are date, which may hold the time of day too; or year, month and day; or year
    and day_of_year. Clock, which may be an hour, and minute are optional.
    """
    if "date" in columns:
        seconds, offsets = _whole_stamps(columns["date"], reading)
    else:
        seconds = _dates_in_parts(columns, reading.latest)
        offsets = np.full(len(seconds), np.nan)
    if "clock" in columns:
        of_day, stated = _times_of_day(columns["clock"])
        seconds = np.floor(seconds / DAY) * DAY + of_day
        offsets = np.where(np.isnan(stated), offsets, stated)
    if "minute" in columns:
        minute = plain_numbers(columns["minute"])
        minute[(minute < 0) | (minute >= 60)] = np.nan
        seconds = np.floor(seconds / HOUR) * HOUR + 60 * minute
    return np.rint(seconds), offsets


def _dates_in_parts(columns: Mapping[str, pd.Series], latest: int) -> FloatArray:
    year = full_years(plain_numbers(columns["year"]), columns["year"], latest)
    if "day_of_year" not in columns:
        month, day = plain_numbers(columns["month"]), plain_numbers(columns["day"])
        return midnights(year, month, day)
    day = plain_numbers(columns["day_of_year"])
    day[(day < 1) | (day >= 367)] = np.nan
    return midnights(year, np.ones(1), np.ones(1)) + DAY * (day - 1)


def by_format(columns: Sequence[pd.Series], form: str, latest: int) -> Stamps:
    """The stamps in a strftime format, where spaces or commas separate the columns."""
    if form == "%s":
        return plain_numbers(columns[0]), np.zeros(len(columns[0]))
    texts = [column.str.strip() for column in columns]
    pieces = [form.strip()]
    if len(columns) > 1:
        pieces = re.split("[ ,]+", form.strip())
    if len(pieces) == len(texts):  # spreadsheets and loggers drop leading zeros
        for i, text in enumerate(texts):
            width = len(datetime(2000, 1, 1).strftime(pieces[i]))
            texts[i] = text.mask(text.str.isdecimal(), text.str.zfill(width))
    joined = texts[0]
    for text in texts[1:]:
        joined = joined + (" " if len(pieces) > 1 else "") + text
    form = " ".join(pieces)
    try:
        seconds = _strptime(joined, form)
        ends = _strptime(joined, form.replace("%H", "24")) + DAY
    except (ValueError, re.error) as error:
        raise InputError(
            f"--time-format {form!r} cannot be used ({error}); write it like "
            "'%Y-%m-%d %H:%M'"
        ) from None
    seconds = np.where(np.isnan(seconds), ends, seconds)
    read = ~np.isnan(seconds)
    if "%y" in form and read.any():
        dates = pd.DatetimeIndex(as_stamps(seconds[read]))
        years = full_years(dates.year.to_numpy() % 100, [""], latest)
        days = midnights(years, dates.month.to_numpy(), dates.day.to_numpy())
        seconds[read] = days + seconds[read] % DAY
    return seconds, np.full(len(seconds), 0 if "%z" in form.lower() else np.nan)


def _strptime(cells: pd.Series, form: str) -> FloatArray:
    texts = cells.to_numpy()
    stamps = pd.to_datetime(texts, format=form, errors="coerce", utc=True, cache=False)
    seconds = np.where(stamps.isna(), np.nan, stamps.as_unit("s").asi8)
    # pandas reads the words "now" and "today" as the present.
    recent = np.flatnonzero(abs(seconds - datetime.now().timestamp()) < DAY)
    seconds[recent[np.isin(texts[recent], ["now", "today"])]] = np.nan
    return seconds


def _sample(cells: pd.Series) -> list[str]:
    """Some filled cells, three neighbours at a time, as every other may be empty."""
    texts = cells.to_numpy()
    stride = len(texts) // 50 + 1
    found = [x.strip() for i in range(0, len(texts), stride) for x in texts[i : i + 3]]
    return list(filter(None, found)) or [""]


def _are_numbers(sample: list[str]) -> bool:
    return sum(map(is_number, sample)) > len(sample) / 2


def _whole_stamps(cells: pd.Series, reading: Reading) -> Stamps:
    sample = _sample(cells)
    if iso := ISO.fullmatch(sample[len(sample) // 2]):
        seconds, offsets = _iso(cells, *iso.groups(""))
    elif _are_numbers(sample):
        return _numbered(plain_numbers(cells))
    else:
        seconds, offsets = np.full((2, len(cells)), np.nan)
    left = np.isnan(seconds)
    if left.any():
        which, texts = pd.factorize(cells[left])
        dates, of_day, stated = zip(*map(split_stamp, texts), strict=True)
        which_date, distinct = pd.factorize(np.array(dates, dtype=object))
        days, is_open = parse_dates(list(distinct), reading)
        seconds[left] = (days[which_date] + of_day)[which]
        offsets[left] = np.array(stated)[which]
        left[left] = is_open[which_date][which]
        _check_not_swapped(cells, seconds, left)
    return seconds, offsets


def _iso(cells: pd.Series, separator: str, second: str, zone: str) -> Stamps:
    """The stamps of one ISO layout, which pandas reads fast, and NaN for the others."""
    form = "%Y-%m-%d"
    if separator:
        form += separator + "%H:%M"
    if second:
        form += ":%S"
    if zone:
        cells = cells.where(cells.str.endswith(zone), "").str.removesuffix(zone)
    return _strptime(cells, form), np.full(len(cells), 0 if zone else np.nan, float)


def _check_not_swapped(
    cells: pd.Series, seconds: FloatArray, as_text: np.ndarray
) -> None:
    """Refuse a spreadsheet's muddle: days 1 to 12 are dates, and the others text."""
    read = ~np.isnan(seconds)
    early = pd.DatetimeIndex(as_stamps(seconds[read & ~as_text]))
    late = pd.DatetimeIndex(as_stamps(seconds[read & as_text]))
    if early.day.max() <= 12 < late.day.min() and (early.day != early.month).any():
        texts = cells[read & as_text]
        raise InputError(
            f"line {texts.index[0]}: days after the 12th are text, such as "
            f"{texts.iloc[0]}, and the others are dates, so a spreadsheet has swapped "
            "their day and month; read the original file"
        )


def _numbered(numbers: FloatArray) -> Stamps:
    """YYYYMMDD[HH[MM[SS]]], a spreadsheet's days, or Unix time in seconds or finer."""
    none = np.full(len(numbers), np.nan)
    read = ~np.isnan(numbers)
    size = np.median(abs(numbers[read])) if read.any() else 0
    for extra in (0, 2, 4, 6):
        if 1800e4 <= size / 10**extra <= 2200e4:
            day, clock = np.divmod(numbers, 10**extra)
            seconds = midnights(day // 10_000, day // 100 % 100, day % 100)
            seconds += _packed(clock * 10 ** (6 - extra))
            if np.isnan(seconds[read]).mean() < 0.2:
                return seconds, none
    if 5_000 < size < 80_000:
        return (numbers - EXCEL_EPOCH) * DAY, none
    for per_second in (1, 1e3, 1e6, 1e9):
        if 1e7 < size / per_second < 1e10:
            _check_unix(np.unique(numbers[read]), per_second)
            seconds = numbers / per_second
            seconds[abs(seconds) >= 2e11] = np.nan
            return seconds, np.zeros(len(numbers))
    return none, none


def _check_unix(numbers: FloatArray, per_second: float) -> None:
    """Refuse dates in digits. As seconds, a day's rows would bunch up and then jump."""
    if len(numbers) <= 24:
        return
    strides = np.diff(numbers) / per_second
    usual = np.median(strides)
    is_bunched = np.mean(strides == usual) > 0.5 and usual < strides.mean() / 2
    is_calendar = (numbers % 100 < 60).all() and (numbers // 100 % 100 < 60).all()
    if is_bunched and (usual % 60 or is_calendar):
        raise InputError(
            f"times such as {numbers[0]:.0f} would collapse into a few hours if they "
            "were Unix time; say how they are spelt, as in --time-format %y%m%d%H%M, "
            "or --time-format %s if they are"
        )


def _times_of_day(cells: pd.Series) -> Stamps:
    if not _are_numbers(_sample(cells)):
        of_day, offsets = each(cells, _time_of_day).T
        return of_day, offsets
    numbers = plain_numbers(cells)
    high = 0 if np.isnan(numbers).all() else np.nanquantile(numbers, 0.9)
    if 0 < high < 1:  # a spreadsheet's fractions of a day
        seconds = numbers * DAY
    elif high <= 24:
        seconds = numbers * HOUR
    elif high <= 2400:
        seconds = _packed(numbers * 100)
    else:
        seconds = _packed(numbers)
    seconds[(seconds < 0) | (seconds > DAY)] = np.nan
    return seconds, np.full(len(cells), np.nan)


def _time_of_day(text: str) -> tuple[float, float]:
    rest, seconds, offset = split_stamp(text)
    if rest or not text.strip():
        return np.nan, offset
    return seconds, offset


def _packed(hhmmss: FloatArray) -> FloatArray:
    minute, second = hhmmss // 100 % 100, hhmmss % 100
    seconds = HOUR * (hhmmss // 10_000) + 60 * minute + second
    return np.where((minute < 60) & (second < 60) & (seconds <= DAY), seconds, np.nan)
