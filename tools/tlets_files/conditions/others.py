"""The columns that a condition takes from other files, on the record's own rows."""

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
from tlets_files.regular import DAY, HOUR, as_seconds, regularise
from tlets_files.reports import Reports
from tlets_files.source import stem_of
from tlets_files.tables.layout import NoSuchColumn
from tlets_files.units import factor_of


def add_other_files(
    reports: Reports, options: ReadOptions, read: Callable[[str, ReadOptions], Reports]
) -> None:
    for name in column_names(parse(str(options.where))):
        homes = [reports] if name in reports.beside else []
        for given in options.with_files:
            path, zone = given, ""
            if "@" in given and not Path(given).exists():
                path, _, zone = given.rpartition("@")
            own = ReadOptions(
                value_column=without_stem(name, stem_of(path)),
                timezone=zone or options.timezone,
                day_first=options.day_first,
                missing=options.missing,
            )
            with suppress(NoSuchColumn):
                homes.append(read(path, own))
        if not homes:
            raise InputError(
                f"no file has the column {name!r} of --where; name it as its file "
                "does, or as STEM.COLUMN"
            )
        if len(homes) > 1:
            stems = [stem_of(next(iter(home.origin.files))) for home in homes]
            choices = " or ".join(f"{stem}.{name}" for stem in stems)
            raise InputError(f"several files have {name!r}; write {choices}")
        if name not in reports.beside:
            column = homes[0].origin.columns["value"]
            values = _on_rows(reports, homes[0])
            reports.beside[name] = as_column(column, values, options.missing)


def _on_rows(reports: Reports, other: Reports) -> FloatArray:
    """The other file's value, in its own unit, at the step that each row falls in."""
    stamps, values, hours = regularise(other)
    origin, step = other.origin, hours * HOUR
    ((file, digest),) = origin.files.items()
    if step >= DAY:
        times, starts = reports.clock, stamps.astype("datetime64[D]")
    elif np.ptp(as_seconds(reports.clock) % DAY):
        times, starts = reports.utc + step // 2, stamps
    else:
        raise InputError(
            f"the record is daily, and {file} is finer; make a daily file of it first"
        )
    places = np.maximum(np.searchsorted(starts, times, "right") - 1, 0)
    since = as_seconds(times) - as_seconds(starts[places])
    matched = (since >= 0) & (since < step)
    count, shared = reports.valid.sum(), np.sum(matched & reports.valid)
    if shared < max(min(count, len(stamps)) / 4, min(FEW, count / 2)):
        raise InputError(
            f"{file} runs from {stamps[0]} to {stamps[-1]}, and overlaps only "
            f"{shared:,} of the record's {count:,} values; give --with a file of the "
            "same period"
        )
    out = in_long_stretch(reports.utc, ~matched, OUTAGE_DAYS)
    reports.discard(out, f"{file} has no value for over {OUTAGE_DAYS} days")
    reports.origin.notice(
        f"The condition takes {origin.columns['value']} from {file} (time zone: "
        f"{origin.time_zone}; SHA-256 {digest})."
    )
    own_unit = np.round(values[places] / factor_of(origin.file_unit), 9)
    return np.where(matched, own_unit, np.nan)
