"""Reading a series with no dates: one value a line, or the output of R's write, write.csv or write.table."""

import csv
import math

import numpy as np

from tlets._support.arrays import FloatArray
from tlets._support.errors import InputError, naming
from tlets._support.files import PathLike
from tlets.estimate.origin import Origin
from tlets_files.source import Source, decode

WRAPPED = 5  # the values that R's write puts on a line
ADVICE = "save the series alone with one value a line, as write(x, file, ncolumns = 1) does in R"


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
    cells = csv.reader(
        lines, delimiter="," if "," in lines[-1] else " ", skipinitialspace=True
    )
    rows = {number: row or [""] for number, row in enumerate(cells, 1)}
    header = rows.pop(1) if not rows[1][0] or _number(rows[1][0]) is None else []
    if not rows:
        raise InputError(f"it has no values below its header; {ADVICE}")
    width = len(rows[min(rows)])
    has_row_names = width == 2 and len(list(filter(None, header))) == 1
    # Five columns that start with a whole number on every line are more likely a table with dates.
    is_wrapped = (
        width == WRAPPED
        and not header
        and not all(row[0].isdigit() for row in rows.values())
    )
    if not (width == 1 or has_row_names or is_wrapped):
        raise InputError(
            f"it has {width} columns, so which values make the series is not clear; {ADVICE}"
        )
    values = []
    for number, row in rows.items():
        if len(row) != width and not (
            is_wrapped and len(row) < width and number == len(lines)
        ):
            raise InputError(
                f"line {number} has {len(row)} entries, but the first has {width}; {ADVICE}"
            )
        for cell in row[1:] if has_row_names else row:
            if (value := _number(cell)) is None or math.isinf(value):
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
