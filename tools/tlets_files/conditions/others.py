"""The columns that a condition takes from other files, aligned with the record's own rows."""

from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

import numpy as np

from tlets._support.arrays import FloatArray
from tlets._support.errors import InputError
from tlets_files.conditions.blanks import OUTAGE_DAYS, in_long_stretch
from tlets_files.conditions.columns import as_column, without_stem
from tlets_files.conditions.logic import column_names
from tlets_files.conditions.parser import parse
from tlets_files.options import ReadOptions
from tlets_files.quality import FEW
from tlets_files.regular import regularise
from tlets_files.reports import Reports
from tlets_files.source import Source
from tlets_files.tables.layout import NoSuchColumn
from tlets_files.units import factor_of


def add_other_files(
    reports: Reports,
    options: ReadOptions,
    stem: str,
    read: Callable[[str, ReadOptions], Reports],
) -> None:
    for name in column_names(parse(str(options.where))) if options.with_files else []:
        homes: list[tuple[str, Reports]] = (
            [(stem, reports)] if name in reports.beside else []
        )
        for given in options.with_files:
            path, _, zone = (
                (given, "", "")
                if Path(given).exists() or "@" not in given
                else given.rpartition("@")
            )
            other = Source(path).stem
            own = ReadOptions(
                value_column=without_stem(name, other),
                timezone=zone or options.timezone,
                day_first=options.day_first,
                missing=options.missing,
            )
            with suppress(NoSuchColumn):
                homes.append((other, read(path, own)))
        if not homes:
            raise InputError(
                f"no file has the column {name!r} of --where; name it as its file does, or as STEM.COLUMN"
            )
        if len(homes) > 1:
            raise InputError(
                f"several files have {name!r}; write {' or '.join(f'{one}.{name}' for one, _ in homes)}"
            )
        if (found := homes[0][1]) is not reports:
            reports.beside[name] = as_column(
                found.origin.columns["value"], _on_rows(reports, found), options.missing
            )


def _on_rows(reports: Reports, other: Reports) -> FloatArray:
    """The other file's value, in its own unit, at the step that each row falls in."""
    stamps, values, step = regularise(other)
    origin, valid = other.origin, ~np.isnan(reports.values)
    file, digest = next(iter(origin.files.items()))
    if (
        step < 24
        and len(np.unique(reports.clock - reports.clock.astype("datetime64[D]"))) == 1
    ):
        raise InputError(
            f"the record is daily, and {file} is finer; make a daily file of it first"
        )
    half = np.timedelta64(1800 * step, "s")
    times = reports.utc + half if step < 24 else reports.clock
    starts = stamps if step < 24 else stamps.astype("datetime64[D]")
    places = np.maximum(np.searchsorted(starts, times, "right") - 1, 0)
    matched = (starts[places] <= times) & (times < starts[places] + 2 * half)
    shared = np.count_nonzero(matched & valid)
    if shared < max(min(valid.sum(), len(stamps)) / 4, min(FEW, valid.sum() / 2)):
        raise InputError(
            f"{file} runs from {stamps[0]} to {stamps[-1]}, and overlaps only {shared:,} of the record's "
            f"{valid.sum():,} values; give --with a file of the same period"
        )
    reports.discard(
        in_long_stretch(reports.utc, ~matched, OUTAGE_DAYS),
        f"{file} has no value for over {OUTAGE_DAYS} days",
    )
    reports.origin.notice(
        f"The condition takes {origin.columns['value']} from {file} (time zone: {origin.time_zone}; SHA-256 {digest})."
    )
    return np.where(
        matched, np.round(values[places] / factor_of(origin.file_unit), 9), np.nan
    )
