"""Any text file or workbook as rows of cells, whatever its encoding and separator."""

import csv
import io
import re
from collections.abc import Collection, Iterable, Iterator
from functools import cache, cached_property
from itertools import islice

import pandas as pd

from tlets._support.errors import InputError
from tlets_files.source import HEAD_BYTES, Source, check_columns, decode
from tlets_files.tables.workbook import parquet_as_text, workbook_as_text

ANY_TABLE = "table"  # the name of the format, if it is no provider's
SPACES = " "  # as a separator: any run of white space
SEPARATORS = ("\t", ";", "|", ",", SPACES)
HEAD_LINES = 400
LONG_RUN = 100  # lines of figures that are surely data, and no preamble
FIGURES = re.compile(r"(?!#)(?:[^0-9]*[0-9]){5}")
UNCLOSED = "the table breaks off{}; look for an unclosed quotation mark"


class Sheet:
    """A file as text. `lines` are its first lines, and `bulk` indexes some of data."""

    def __init__(
        self, source: Source, name: str | None = None, header_line: int | None = None
    ) -> None:
        self.origin = source.origin(ANY_TABLE)
        self.stem = self.origin.name
        self.header_line = header_line
        self.content = _as_utf8(source, name)
        if not re.fullmatch(rb"[^\0]+\0*", self.content[:HEAD_BYTES]):
            raise InputError(
                "the file is not text, netCDF, Parquet or xlsx; save the data as CSV"
            )
        before = header_line or 0
        file = self.text()
        lines = [*islice(file, before), *file.readlines(HEAD_BYTES)]
        if before > len(lines):
            raise InputError(
                f"--header-line is {before}, but the file has only {len(lines)} lines"
            )
        self.bulk = _bulk(lines, before)
        end = min(self.bulk, default=before) + HEAD_LINES
        self._raw = lines[: max([end, *self.bulk]) + 1]
        self.lines = [line.rstrip("\r\n") for line in self._raw]
        self.rows = cache(self._rows)

    def text(self) -> io.TextIOWrapper:
        return io.TextIOWrapper(io.BytesIO(self.content), "utf-8", newline="")

    def _rows(self, separator: str) -> list[list[str]]:
        return [split(line, separator) for line in self.lines]

    def rows_at(
        self, separator: str, first: int, numbers: Collection[int]
    ) -> dict[int, list[str]]:
        """Whole rows from anywhere in the file, numbered as `load` numbers them."""
        rows = _split_lines(islice(self.text(), first, None), separator)
        numbered = enumerate(islice(rows, max(numbers) - first), first + 1)
        try:
            return {number: row for number, row in numbered if number in numbers}
        except csv.Error:
            raise InputError(UNCLOSED.format("")) from None

    @cached_property
    def separator(self) -> str:
        """The first that splits most lines. The comma, a decimal mark too, is late."""
        body = [self.lines[i] for i in self.bulk]
        for separator in SEPARATORS:
            if sum(len(split(line, separator)) > 1 for line in body) > 0.6 * len(body):
                return separator
        raise InputError(
            "no table was found. The file has one column at most; give one with a "
            "column of times and a column of values"
        )

    def load(
        self, separator: str, first: int, width: int, columns: Iterable[int]
    ) -> pd.DataFrame:
        """The text of `columns` from line `first` (counted from 0) on.

        The index counts lines from 1. Column `width` is what spills past the last.
        """
        check_columns(width)
        # Our own header, a column too wide, lets rows be short or long with no shift.
        header = separator.join(map(str, range(width + 1))).encode() + b"\n"
        start = len("".join(self._raw[:first]).encode())
        try:
            cells = pd.read_csv(
                io.BytesIO(header + memoryview(self.content)[start:]),
                sep=r"\s+" if separator == SPACES else separator,
                usecols=sorted(set(columns)),
                index_col=False,
                dtype=object,
                na_filter=False,
                skip_blank_lines=False,
                skipinitialspace=separator != "\t",
            )
        except pd.errors.ParserError as error:
            row = re.search(r"row (\d+)", str(error))
            where = f" at line {int(row[1]) + first}" if row else ""
            raise InputError(UNCLOSED.format(where)) from None
        cells.index += first + 1
        cells.columns = list(map(int, cells.columns))
        return cells


def _bulk(lines: list[str], start: int) -> list[int]:
    """The indices of up to 40 lines of data: the later half of a run of figures.

    The run is the first to reach `LONG_RUN` lines, or else the longest.
    """
    runs: list[list[int]] = [[]]
    for i, line in enumerate(lines[start:], start):
        if FIGURES.match(line):
            runs[-1].append(i)
        elif line.strip('\r\n\t ,;|"'):
            runs.append([])
        if len(runs[-1]) == LONG_RUN:
            break
    longest = max(reversed(runs), key=len)
    return longest[len(longest) // 2 :][:40]


def _split_lines(lines: Iterable[str], separator: str) -> Iterator[list[str]]:
    if separator == SPACES:
        for line in lines:
            yield [cell.strip('"') for cell in re.findall(r'"[^"]*"|\S+', line)]
    else:
        for row in csv.reader(lines, delimiter=separator, skipinitialspace=True):
            yield [cell.strip() for cell in row]


def split(line: str, separator: str) -> list[str]:
    try:
        return next(_split_lines([line], separator), [])
    except csv.Error:
        return [line]


def _as_utf8(source: Source, sheet_name: str | None) -> bytes:
    if source.is_workbook:
        return workbook_as_text(source.content, sheet_name)
    if source.is_parquet:
        return parquet_as_text(source.content)
    if source.content.isascii() and b"\0" not in source.content:
        return source.content
    return decode(source.content).encode()
