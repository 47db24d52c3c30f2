"""The columns that a condition names: finding them, telling their values from their codes, and judging each row."""

import re
from collections.abc import Sequence

import numpy as np

from tlets._support.arrays import FloatArray
from tlets._support.errors import InputError
from tlets_files.conditions.blanks import OUTAGE_DAYS, in_long_stretch
from tlets_files.conditions.logic import MEETS, UNKNOWN, Column, column_names, verdicts
from tlets_files.conditions.parser import parse
from tlets_files.options import ReadOptions
from tlets_files.reports import Reports, without_codes
from tlets_files.tables.layout import NoSuchColumn, find_column
from tlets_files.tables.names import bare

DIRECTION = re.compile(
    r"direction|direcci|richt[ui]ng|bearing|azimuth|(?:^| )(?:(?:w|wind|wnd)?dirs?|drct|wd|mwd)(?:$| |\d)|"
    r"^dd?d?(?: 10)?$"
)
HUMIDITY = re.compile(r"hum|feucht|(?:^| )(?:rh|relh|rf|u)(?:$| |\d)")
ALWAYS_CODES = (-999, -9999, -999.9, -9900)


def as_column(
    name: str, values: FloatArray, missing: Sequence[float], is_time: bool = False
) -> Column:
    """A column with NaN for its missing-value codes. In a direction or a humidity, 99 is never taken for a code."""
    values = np.where(np.isin(values, [*ALWAYS_CODES, *missing]), np.nan, values)
    if DIRECTION.search(bare(name)) and not is_time:
        signed = (
            len(np.unique(values[(values < 0) & (values >= -180)])) > 3
        )  # from -180 to 180
        return Column(
            np.where(
                (values >= (-180 if signed else 0)) & (values <= 360), values, np.nan
            ),
            True,
        )
    ordinary = bool(HUMIDITY.search(bare(name))) & (values >= 0) & (values <= 100)
    return Column(np.where(ordinary, values, without_codes(values)))


def named_columns(
    options: ReadOptions, header: Sequence[str], stem: str
) -> dict[str, int]:
    """The index in `header` of each column that the condition names. With --with files, absent ones are skipped."""
    found = {}
    for name in column_names(parse(options.where)) if options.where else []:
        try:
            found[name] = find_column(
                without_stem(name, stem) if options.with_files else name,
                header,
                "--where",
            )
        except NoSuchColumn:
            if not options.with_files:
                raise
    return found


def without_stem(name: str, stem: str) -> str:
    return (
        name[len(stem) + 1 :] if name.lower().startswith(f"{stem.lower()}.") else name
    )


def settle_condition(reports: Reports, where: str) -> None:
    """Record the condition, and decide the rows that it cannot judge. Call this once the files are joined."""
    origin, valid = reports.origin, ~np.isnan(reports.values)
    origin.condition = where.strip()
    reports.verdicts = verdicts(parse(where), reports.beside)
    if not valid.any():
        return
    unknown = valid & (reports.verdicts == UNKNOWN)
    if not (reports.verdicts[valid] == MEETS).any():
        advice = (
            "its columns hold no numbers there, so choose others"
            if unknown[valid].all()
            else "give its numbers in the file's own units, and a range across north as 315..45"
        )
        raise InputError(
            f"no row with a value meets --where {origin.condition!r}; {advice}"
        )
    out = np.zeros_like(valid)
    out[valid] = in_long_stretch(reports.utc[valid], unknown[valid], OUTAGE_DAYS)
    reports.discard(
        out, f"a column of the condition is blank for over {OUTAGE_DAYS} days"
    )
    if unknown.any():
        origin.notice(
            f"{unknown.sum():,} reports have a value, but a blank in a column of the condition. Of those, "
            f"{(unknown & ~out).sum():,} are in no spell, and {out.sum():,} count as missing "
            f"because the blanks last over {OUTAGE_DAYS} days."
        )
