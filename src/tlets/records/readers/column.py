"""Anomalies as a plain column of numbers, the form in which the paper's authors publish theirs."""

import math

import numpy as np

from tlets.core.errors import InputError, naming
from tlets.core.files import PathLike
from tlets.maths.arrays import FloatArray
from tlets.records.origin import Origin
from tlets.records.readers.source import Source


def read_column(path: PathLike) -> tuple[FloatArray, Origin]:
    """One value a line, after an optional header. NA or an empty line is a missing step."""
    with naming(path):
        source = Source(path)
    with source.open() as file:
        lines = file.read().decode("utf-8-sig", "replace").strip().splitlines()
    values = []
    for number, line in enumerate(lines, 1):
        cell = line.strip().strip('"')
        try:
            value = math.nan if cell.upper() in ("", "NA") else float(cell)
        except ValueError:
            if number == 1:
                continue
            value = math.inf
        if math.isinf(value):
            raise InputError(f"{path}, line {number}: {line[:40]!r} is not a number; keep one value a line")
        values.append(value)
    origin = source.origin("column of anomalies")
    origin.files = source.digests()
    origin.n_rows = len(values)
    return np.array(values), origin
