"""From the time columns of a table to stamps."""

import re
from collections.abc import Mapping, Sequence
from datetime import datetime

import numpy as np
import pandas as pd

from tlets._support.arrays import FloatArray
from tlets._support.errors import InputError
from tlets_files.tables.dates import midnights, parse_dates, split_stamp, written_years
from tlets_files.tables.numbers import is_number, whole_numbers

DAY = 86400
EXCEL_EPOCH = 25569  # 1 January 1970, as a spreadsheet's day number
ISO = {19: "%Y-%m-%d{}%H:%M:%S", 16: "%Y-%m-%d{}%H:%M"}


def parse_stamps(
    columns: Mapping[str, pd.Series], day_first: bool | None, latest: int
) -> tuple[FloatArray, FloatArray]:
    """Clock seconds since 1970 (NaN if unreadable), and the UTC offset that each stamp carries (NaN if none).

    The columns' roles are date (which may hold the time of day too) or a year and its day; and optionally
    clock (or hour) and minute. A two-digit year is no later than `latest`.
    """
    if "date" in columns:
        seconds, offsets = _whole_stamps(columns["date"], day_first, latest)
    else:
        year, offsets = (
            written_years(whole_numbers(columns["year"]), columns["year"], latest),
            np.full(len(columns["year"]), np.nan),
        )
        if "day_of_year" in columns:
            day, one = whole_numbers(columns["day_of_year"]), np.ones(len(year))
            seconds = midnights(year, one, one) + DAY * np.where(
                (day >= 1) & (day < 367), day - 1, np.nan
            )
        else:
            seconds = midnights(
                year, whole_numbers(columns["month"]), whole_numbers(columns["day"])
            )
    if "clock" in columns:
        of_day, stated = _times_of_day(columns["clock"])
        seconds, offsets = (
            seconds // DAY * DAY + of_day,
            np.where(np.isnan(stated), offsets, stated),
        )
    if "minute" in columns:
        minute = whole_numbers(columns["minute"])
        seconds = seconds // 3600 * 3600 + np.where(
            (minute >= 0) & (minute < 60), 60 * minute, np.nan
        )
    return np.rint(seconds), offsets


def by_format(
    columns: Sequence[pd.Series], form: str, latest: int
) -> tuple[FloatArray, FloatArray]:
    """As `parse_stamps`, but with the strftime format `form`, in which spaces or commas separate the columns."""
    if form == "%s":
        return whole_numbers(columns[0]), np.zeros(len(columns[0]))
    pieces = re.split("[ ,]+", form.strip()) if len(columns) > 1 else [form.strip()]
    texts = [column.str.strip() for column in columns]
    if len(pieces) == len(
        texts
    ):  # a spreadsheet or a logger drops the leading zeros of a number
        widths = [len(datetime(2000, 1, 1).strftime(piece)) for piece in pieces]
        texts = [
            text.where(~text.str.isdecimal(), text.str.zfill(n))
            for text, n in zip(texts, widths, strict=True)
        ]
    joined, form = (
        texts[0].str.cat(texts[1:] or [texts[0].str[:0]], sep=" " * (len(pieces) > 1)),
        " ".join(pieces),
    )
    try:
        stamps, ends = (
            pd.to_datetime(joined, format=one, errors="coerce", utc=True)
            for one in (form, form.replace("%H", "24"))
        )
    except (ValueError, re.error) as error:
        raise InputError(
            f"--time-format {form!r} cannot be used ({error}); write it like '%Y-%m-%d %H:%M'"
        ) from None
    stamps = stamps.fillna(ends + pd.Timedelta(days=1))
    if "%y" in form:
        stamps = stamps.mask(stamps.dt.year > latest, stamps - pd.DateOffset(years=100))
    seconds = np.where(
        stamps.isna(), np.nan, stamps.to_numpy("datetime64[s]").astype(np.int64)
    )
    return seconds, np.full(len(seconds), 0 if "%z" in form.lower() else np.nan)


def _sample(cells: pd.Series) -> list[str]:
    """A sample of non-blank cells. It takes three neighbours at a time, since every other row may be empty."""
    places = (
        np.arange(0, len(cells), len(cells) // 50 + 1)[:, None] + np.arange(3)
    ).ravel()
    return [
        text
        for cell in cells.iloc[places[places < len(cells)]]
        if (text := cell.strip())
    ] or [""]


def _are_numbers(sample: list[str]) -> bool:
    return sum(map(is_number, sample)) > len(sample) / 2


def _whole_stamps(
    cells: pd.Series, day_first: bool | None, latest: int
) -> tuple[FloatArray, FloatArray]:
    sample = _sample(cells)
    if _are_numbers(sample):
        return _numbered(whole_numbers(cells))
    seconds, offsets = _iso(cells, sample[len(sample) // 2])
    left = np.isnan(seconds)
    if left.any():
        which, texts = pd.factorize(cells[left])
        dates, of_day, stated = zip(*map(split_stamp, texts), strict=True)
        which_date, distinct = pd.factorize(np.array(dates, dtype=object))
        days, is_open = parse_dates(list(distinct), day_first, latest)
        seconds[left] = (days[which_date] + of_day)[which]
        offsets[left] = np.array(stated)[which]
        left[left] = is_open[which_date][which]
        _check_not_swapped(cells, seconds, left)
    return seconds, offsets


def _check_not_swapped(
    cells: pd.Series, seconds: FloatArray, as_text: np.ndarray
) -> None:
    """Refuse dates whose day and month a spreadsheet swapped: days 1 to 12 became dates, and the rest stayed text."""
    as_dates, as_text = ~as_text & ~np.isnan(seconds), as_text & ~np.isnan(seconds)
    if as_text.any() and as_dates.any():
        early, late = (
            pd.DatetimeIndex(seconds[rows].astype("datetime64[s]"))
            for rows in (as_dates, as_text)
        )
        if early.day.max() <= 12 < late.day.min() and (early.day != early.month).any():
            raise InputError(
                f"line {cells.index[np.argmax(as_text)]}: days after the 12th are text, such as "
                f"{cells[as_text].iloc[0]}, and the others are dates, so a spreadsheet "
                "has swapped their day and month; read the original file"
            )


def _iso(cells: pd.Series, example: str) -> tuple[FloatArray, FloatArray]:
    """Parse the stamps that have the ISO layout of `example`, with NaN for the rest. pandas does this much faster."""
    offsets = np.full(len(cells), np.nan)
    zone = next((ending for ending in ("Z", "+00:00") if example.endswith(ending)), "")
    layout = ISO.get(len(example) - len(zone))
    if not layout or example[4] != "-" or example[10] not in "T ":
        return offsets.copy(), offsets
    if zone:
        cells = cells.where(cells.str.endswith(zone), "").str.removesuffix(zone)
    stamps = pd.to_datetime(
        cells, format=layout.format(example[10]), errors="coerce", cache=False
    )
    read = (
        stamps.notna().to_numpy() & ~cells.isin(["now", "today"]).to_numpy()
    )  # pandas would accept those
    offsets[read] = 0 if zone else np.nan
    return np.where(
        read, stamps.to_numpy("datetime64[s]").astype(np.int64), np.nan
    ), offsets


def _numbered(numbers: FloatArray) -> tuple[FloatArray, FloatArray]:
    """Parse numeric stamps: YYYYMMDD[HH[MM[SS]]], Unix time in seconds or finer, or a spreadsheet's day number."""
    none = np.full(len(numbers), np.nan)
    size = np.nanmedian(abs(numbers)) if not np.isnan(numbers).all() else 0
    for extra in (0, 2, 4, 6):
        if 1800e4 <= size / 10**extra <= 2200e4:
            day, clock = np.divmod(numbers, 10**extra)
            seconds = midnights(day // 10_000, day // 100 % 100, day % 100) + _packed(
                clock * 10 ** (6 - extra)
            )
            if np.isnan(seconds[~np.isnan(numbers)]).mean() < 0.2:
                return seconds, none
    if 5_000 < size < 80_000:
        return (numbers - EXCEL_EPOCH) * DAY, none
    for per_second in (1, 1e3, 1e6, 1e9):
        if 1e7 < size / per_second < 1e10:
            _check_unix(np.unique(numbers[~np.isnan(numbers)]), per_second)
            return np.where(
                abs(numbers) < 2e11 * per_second, numbers / per_second, np.nan
            ), np.zeros(len(numbers))
    return none, none


def _check_unix(numbers: FloatArray, per_second: float) -> None:
    """Refuse dates in digits that only look like Unix time. As seconds, a day's rows would bunch up and then jump."""
    strides, counts = np.unique(np.diff(numbers) / per_second, return_counts=True)
    if (
        len(numbers) > 24
        and counts.max() > counts.sum() / 2
        and (usual := strides[counts.argmax()]) * counts.sum() < strides @ counts / 2
    ):
        is_calendar = (numbers % 100 < 60).all() and (numbers // 100 % 100 < 60).all()
        if usual % 60 or is_calendar:
            raise InputError(
                f"times such as {numbers[0]:.0f} would collapse into a few hours if they were Unix time; say how "
                "they are spelt, as in --time-format %y%m%d%H%M, or --time-format %s if they are"
            )


def _times_of_day(cells: pd.Series) -> tuple[FloatArray, FloatArray]:
    if _are_numbers(_sample(cells)):
        numbers = whole_numbers(cells)
        high = 0 if np.isnan(numbers).all() else np.nanquantile(numbers, 0.9)
        if high <= 24:  # hours, or a spreadsheet's fractions of a day
            seconds = numbers * (DAY if 0 < high < 1 else 3600)
        else:  # HHMM or HHMMSS
            seconds = _packed(numbers * (100 if high <= 2400 else 1))
        return np.where((seconds >= 0) & (seconds <= DAY), seconds, np.nan), np.full(
            len(cells), np.nan
        )
    which, texts = pd.factorize(cells)
    parts = [
        (of_day if text.strip() and not rest else np.nan, zone)
        for text in texts
        for rest, of_day, zone in [split_stamp(text)]
    ]
    return np.array(parts)[which, 0], np.array(parts)[which, 1]


def _packed(hhmmss: FloatArray) -> FloatArray:
    minute, second = hhmmss // 100 % 100, hhmmss % 100
    seconds = 3600 * (hhmmss // 10_000) + 60 * minute + second
    return np.where((minute < 60) & (second < 60) & (seconds <= DAY), seconds, np.nan)
