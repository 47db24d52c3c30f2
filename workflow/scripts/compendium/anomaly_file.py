"""Reading a series with no dates.

The file has one value a line, or is the output of R's write, write.csv or write.table.
"""

import csv
import math

import numpy as np

from tlets._support.arrays import FloatArray
from tlets._support.errors import InputError, naming
from tlets._support.files import PathLike
from tlets.estimate.origin import Origin
from tlets_files.source import Source, decode

WRAPPED = 5  # the values that R's write puts on a line
ADVICE = (
    "save the series alone with one value a line, "
    "as write(x, file, ncolumns = 1) does in R"
)


def read_column(path: PathLike) -> tuple[FloatArray, Origin]:
    """The values in their order. NA or an empty line is a missing step."""
    with naming(path):
        source = Source(path)
        values = _values(decode(source.content))
    origin = source.origin("column of anomalies")
    origin.files = source.digests()
    origin.n_rows = origin.steps_with_row = len(values)
    return np.array(values), origin


def _values(text: str) -> list[float]:
    lines = [line.strip() for line in text.strip().expandtabs().splitlines()]
    delimiter = "," if "," in lines[-1] else " "
    cells = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
    rows = {number: row or [""] for number, row in enumerate(cells, 1)}
    header = []
    if not rows[1][0] or _number(rows[1][0]) is None:
        header = rows.pop(1)
    if not rows:
        raise InputError(f"it has no values below its header; {ADVICE}")
    width = len(rows[min(rows)])
    has_row_names = width == 2 and len(list(filter(None, header))) == 1
    # A whole number at the start of every line is more likely part of a date.
    has_dates = all(row[0].isdigit() for row in rows.values())
    is_wrapped = width == WRAPPED and not header and not has_dates
    if not (width == 1 or has_row_names or is_wrapped):
        raise InputError(
            f"it has {width} columns, so which values make the series is not clear; "
            f"{ADVICE}"
        )
    values = []
    for number, row in rows.items():
        is_remainder = is_wrapped and len(row) < width and number == len(lines)
        if len(row) != width and not is_remainder:
            raise InputError(
                f"line {number} has {len(row)} entries, but the first has {width}; "
                f"{ADVICE}"
            )
        if has_row_names:
            row = row[1:]
        for cell in row:
            value = _number(cell)
            if value is None or math.isinf(value):
                raise InputError(
                    f"line {number}: {cell[:40]!r} is not a number; {ADVICE}"
                )
            values.append(value)
    return values


def _number(cell: str) -> float | None:
    try:
        return math.nan if cell.upper() in ("", "NA") else float(cell)
    except ValueError:
        return None
