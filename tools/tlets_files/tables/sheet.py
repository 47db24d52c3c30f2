"""Any text file or workbook as rows of cells, whatever its encoding and separator."""

import csv
import io
import re
from collections.abc import Collection, Sequence
from functools import cached_property
from itertools import islice

import pandas as pd

from tlets._support.errors import InputError
from tlets_files.source import (
    HEAD_BYTES,
    Source,
    check_columns,
    check_rows,
    check_size,
    decode,
)

SPACES = " "  # as a separator: any run of white space
SEPARATORS = ("\t", ";", "|", ",", SPACES)
ONE_COLUMN = "The file has one column at most; give one with a column of times and a column of values"
HEAD_LINES = 400
LONG_RUN = 100  # lines of figures that are surely data, and no preamble


class Sheet:
    """A file as text. `lines` holds its first lines, `bulk` indexes some data lines, and `load` reads columns."""

    def __init__(
        self,
        source: Source,
        sheet_name: str | None = None,
        header_line: int | None = None,
    ) -> None:
        self._rows: dict[str, list[list[str]]] = {}
        self.header_line, self.stem, self.content = (
            header_line,
            source.stem,
            _as_utf8(source, sheet_name),
        )
        head, before = self.content[:HEAD_BYTES], header_line or 0
        if b"\0" in head.rstrip(b"\0") or not head.strip(b"\0"):
            raise InputError(
                "the file is not text, netCDF, Parquet or xlsx; save the data as CSV"
            )
        file = self.text()
        lines = [*islice(file, before), *file.readlines(HEAD_BYTES)]
        if before > len(lines):
            raise InputError(
                f"--header-line is {before}, but the file has only {len(lines)} lines"
            )
        self.bulk = _bulk(lines, before)
        self._raw = lines[
            : max(
                min(self.bulk, default=before) + HEAD_LINES,
                max(self.bulk, default=0) + 1,
            )
        ]
        self.lines = [line.rstrip("\r\n") for line in self._raw]

    def text(self) -> io.TextIOWrapper:
        return io.TextIOWrapper(io.BytesIO(self.content), "utf-8", newline="")

    def rows_at(
        self, separator: str, first: int, numbers: Collection[int]
    ) -> dict[int, list[str]]:
        """Whole rows from anywhere in the file, numbered as `load` numbers them, with line breaks in quotes."""
        lines = islice(self.text(), first, None)
        rows = (
            (split(line, SPACES) for line in lines)
            if separator == SPACES
            else csv.reader(
                lines, delimiter=separator, skipinitialspace=separator != "\t"
            )
        )
        try:
            numbered = zip(range(first + 1, max(numbers) + 1), rows, strict=False)
            return {
                n: [cell.strip() for cell in row] for n, row in numbered if n in numbers
            }
        except csv.Error:
            raise InputError(
                "the table breaks off; look for an unclosed quotation mark"
            ) from None

    def rows(self, separator: str) -> list[list[str]]:
        if separator not in self._rows:
            self._rows[separator] = [split(line, separator) for line in self.lines]
        return self._rows[separator]

    @cached_property
    def separator(self) -> str:
        """The first separator that splits most lines. The comma is tried late, as decimal commas split lines too."""
        body = [self.lines[i] for i in self.bulk]
        for separator in SEPARATORS:
            if sum(len(split(line, separator)) > 1 for line in body) > 0.6 * len(body):
                return separator
        raise InputError(f"no table was found. {ONE_COLUMN}")

    def load(
        self, separator: str, first: int, width: int, columns: Sequence[int]
    ) -> pd.DataFrame:
        """The text of `columns` from line `first` (counted from 0) on, by line number (counted from 1).

        Column `width`, if asked for, is whatever spills past the last one.
        """
        check_columns(width)
        # A header of our own, one column too wide, lets rows be short or long without shifting any cell.
        header = separator.join(map(str, range(width + 1))).encode() + b"\n"
        try:
            cells = pd.read_csv(
                io.BytesIO(
                    header
                    + memoryview(self.content)[
                        len("".join(self._raw[:first]).encode()) :
                    ]
                ),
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
            raise InputError(
                f"the table breaks off{where}; look for an unclosed quotation mark"
            ) from None
        return cells.set_axis(cells.index + first + 1).rename(columns=int)


def _bulk(lines: list[str], start: int) -> list[int]:
    """The indices of up to 40 lines that are surely data, from the later half of a run of lines with 5 or more digits.

    The run is the first to reach `LONG_RUN` lines, or else the longest.
    """
    runs: list[list[int]] = [[]]
    for i, line in enumerate(lines[start:], start):
        if re.match(r"(?!#)(?:[^0-9]*[0-9]){5}", line):
            runs[-1].append(i)
        elif line.strip('\r\n\t ,;|"'):
            runs.append([])
        if len(runs[-1]) == LONG_RUN:
            break
    longest = max(reversed(runs), key=len)
    return longest[len(longest) // 2 :][:40]


def split(line: str, separator: str) -> list[str]:
    if separator == SPACES:
        return [cell.strip('"') for cell in re.findall(r'"[^"]*"|\S+', line)]
    try:
        return [
            cell.strip()
            for cell in next(
                csv.reader([line], delimiter=separator, skipinitialspace=True), []
            )
        ]
    except csv.Error:
        return [line]


def _as_utf8(source: Source, sheet_name: str | None) -> bytes:
    if source.is_zip:
        from tlets_files.tables.workbook import workbook_as_text

        return workbook_as_text(source, sheet_name)
    if source.is_parquet:
        return parquet_as_text(source)
    return decode(source.content).encode()


def parquet_as_text(source: Source) -> bytes:
    try:
        from pyarrow import ArrowException, parquet
    except ImportError:
        raise InputError(
            "reading Parquet needs pyarrow; run: pip install 'tlets[parquet]'"
        ) from None
    content, text = io.BytesIO(source.content), io.BytesIO()
    try:
        stored = parquet.ParquetFile(content)
        check_rows(stored.metadata.num_rows)
        check_columns(stored.metadata.num_columns)
        for batch in stored.iter_batches():
            rows = batch.to_pandas(
                ignore_metadata=True
            )  # so that an index is a column like the others
            rows = rows.rename(
                columns=lambda name: (
                    "index" if name.startswith("__index_level_") else name
                )
            )
            rows.to_csv(
                text,
                sep="\t",
                index=False,
                header=not text.tell(),
                date_format="%Y-%m-%dT%H:%M:%S%z",
            )
            check_size(text.tell())
    except (ArrowException, OSError) as error:
        raise InputError(
            f"the Parquet file is damaged ({error}); write it again"
        ) from None
    return text.getvalue()
