"""Judging a file's rows by a condition."""

from collections.abc import Callable, Sequence

import numpy as np

from tlets.core.errors import InputError
from tlets.maths.arrays import FloatArray
from tlets.records.readers.conditions.blanks import OUTAGE_DAYS, in_long_stretch
from tlets.records.readers.conditions.columns import find_column
from tlets.records.readers.conditions.logic import MEETS, UNKNOWN, Column, column_names, verdicts
from tlets.records.readers.conditions.parser import parse
from tlets.records.reports import Reports


def named_columns(where: str | None, header: Sequence[str]) -> dict[str, int]:
    """The place in `header` of each name in the condition."""
    return {name: find_column(name, header) for name in column_names(parse(where))} if where else {}


def judge(where: str, header: Sequence[str], load: Callable[[int], Column]) -> FloatArray:
    return verdicts(parse(where), {name: load(i) for name, i in named_columns(where, header).items()})


def settle_condition(reports: Reports, where: str) -> None:
    """Record the condition, and decide the rows that it cannot judge. Call this once the files are joined."""
    origin, valid = reports.origin, ~np.isnan(reports.values)
    origin.condition = where.strip()
    if reports.verdicts is None or not valid.any():
        return
    unknown = valid & (reports.verdicts == UNKNOWN)
    if not (reports.verdicts[valid] == MEETS).any():
        advice = (
            "its columns hold no numbers there, so choose others"
            if unknown[valid].all()
            else "give its numbers in the file's own units, and a range across north as 315..45"
        )
        raise InputError(f"no row with a value meets --where {origin.condition!r}; {advice}")
    out = np.zeros_like(valid)
    out[valid] = in_long_stretch(reports.utc[valid], unknown[valid], OUTAGE_DAYS)
    reports.discard(out, f"a column of the condition is blank for over {OUTAGE_DAYS} days")
    if unknown.any():
        origin.notice(
            f"{unknown.sum():,} reports have a value, but a blank in a column of the condition. Of those, "
            f"{(unknown & ~out).sum():,} count as below every threshold, and {out.sum():,} count as missing "
            f"because the blanks last over {OUTAGE_DAYS} days."
        )
