"""The columns that a condition names: their values, and the verdict on each row."""

import re
from collections.abc import Sequence
from contextlib import suppress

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
    r"direction|direcci|richt[ui]ng|bearing|azimuth|"
    r"(?:^| )(?:(?:w|wind|wnd)?dirs?|drct|wd|mwd)(?:$| |\d)|^dd?d?(?: 10)?$"
)
HUMIDITY = re.compile(r"hum|feucht|(?:^| )(?:rh|relh|rf|u)(?:$| |\d)")
ALWAYS_CODES = (-999, -9999, -999.9, -9900)


def as_column(
    name: str, values: FloatArray, missing: Sequence[float], is_time: bool = False
) -> Column:
    """A column with NaN for its codes. In a direction or a humidity, 99 is a value."""
    values = np.where(np.isin(values, [*ALWAYS_CODES, *missing]), np.nan, values)
    if DIRECTION.search(bare(name)) and not is_time:
        is_signed = len(np.unique(values[(values < 0) & (values >= -180)])) > 3
        lowest = -180 if is_signed else 0
        values[(values < lowest) | (values > 360)] = np.nan
        return Column(values, is_direction=True)
    ordinary = bool(HUMIDITY.search(bare(name))) & (values >= 0) & (values <= 100)
    return Column(np.where(ordinary, values, without_codes(values)))


def named_columns(
    options: ReadOptions, header: Sequence[str], stem: str
) -> dict[str, int]:
    """The index of each column of the condition, unless another file may have it."""
    if not options.where:
        return {}
    found = {}
    for name in column_names(parse(options.where)):
        if options.with_files:
            with suppress(NoSuchColumn):
                found[name] = find_column(without_stem(name, stem), header, "--where")
        else:
            found[name] = find_column(name, header, "--where")
    return found


def without_stem(name: str, stem: str) -> str:
    return re.sub(rf"^{re.escape(stem)}\.", "", name, flags=re.I)


def settle_condition(reports: Reports, where: str) -> None:
    """Judge each row by the condition. Call this once the files are joined."""
    origin, valid = reports.origin, reports.valid
    origin.condition = where.strip()
    judged = verdicts(parse(where), reports.beside)
    reports.unmet = judged != MEETS
    unknown = valid & (judged == UNKNOWN)
    if valid.any() and reports.unmet[valid].all():
        advice = (
            "give its numbers in the file's own units, and a range across north as "
            "315..45"
        )
        if unknown[valid].all():
            advice = "its columns hold no numbers there, so choose others"
        raise InputError(
            f"no row with a value meets --where {origin.condition!r}; {advice}"
        )
    if unknown.any():
        out = np.zeros_like(valid)
        out[valid] = in_long_stretch(reports.utc[valid], unknown[valid], OUTAGE_DAYS)
        reason = f"a column of the condition is blank for over {OUTAGE_DAYS} days"
        reports.discard(out, reason)
        origin.notice(
            f"{unknown.sum():,} reports have a value, but a blank in a column of the "
            f"condition. Of those, {np.sum(unknown & ~out):,} are in no spell, and "
            f"{out.sum():,} count as missing because the blanks last over "
            f"{OUTAGE_DAYS} days."
        )
