"""Any text file or workbook as rows of cells, whatever its encoding and separator."""

import codecs
import csv
import io
import re
from collections.abc import Callable, Collection, Sequence
from functools import cached_property
from itertools import islice
from typing import IO, Any

import pandas as pd

from tlets._support.errors import InputError
from tlets_files.source import HEAD_BYTES, Source, check_columns, check_rows, check_size

SPACES = " "  # as a separator: any run of white space
SEPARATORS = ("\t", ";", "|", ",", SPACES)
HEAD_LINES = 400
LONG_RUN = 100  # lines of figures that are surely data, and no preamble


class Sheet:
    """`lines` reach a few hundred into the data, and `bulk` numbers some of the data's. `load` reads whole columns."""

    def __init__(self, source: Source, sheet_name: str | None = None, header_line: int | None = None) -> None:
        self.open: Callable[[], IO[bytes]] = source.open
        self._rows: dict[str, list[list[str]]] = {}
        self.header_line, self.stem = header_line, source.stem
        head, wide = source.head, _wide_encoding(source.head)
        if source.is_zip or source.is_parquet or wide:
            content = _as_utf8(source, wide, sheet_name)
            self.open, head = lambda: io.BytesIO(content), content[:HEAD_BYTES]
        if b"\0" in head.rstrip(b"\0") or not head.strip(b"\0"):
            raise InputError("the file is not text, netCDF, Parquet or xlsx; save the data as CSV")
        self._start = len(head) - len(head.removeprefix(codecs.BOM_UTF8))
        raw = self._first_lines(header_line or 0)
        self.bulk = _bulk(raw, header_line or 0)
        self._raw = raw[
            : max(min(self.bulk, default=header_line or 0) + HEAD_LINES, max(self.bulk, default=0) + 1)
        ]
        try:
            b"".join(self._raw).decode()
            self.encoding = "utf-8"
        except UnicodeDecodeError:
            self.encoding = "cp1252"
        self.lines = [line.decode(self.encoding, "replace").rstrip("\r\n") for line in self._raw]

    def _text(self) -> io.TextIOWrapper:
        """In Latin-1, which keeps every byte."""
        file = self.open()
        file.read(self._start)
        return io.TextIOWrapper(file, "latin-1", newline="")

    def _first_lines(self, before: int) -> list[bytes]:
        with self._text() as file:
            lines = [*islice(file, before), *file.readlines(HEAD_BYTES)]
        if before > len(lines):
            raise InputError(f"--header-line is {before}, but the file has only {len(lines)} lines")
        return [line.encode("latin-1") for line in lines]

    def rows_at(self, separator: str, first: int, numbers: Collection[int]) -> dict[int, list[str]]:
        """Whole rows from anywhere in the file, numbered as `load` numbers them."""
        with self._text() as file:
            lines = islice(file, first, None)
            # A cell in quotes may hold line breaks.
            rows = (
                (split(line, SPACES) for line in lines)
                if separator == SPACES
                else csv.reader(lines, delimiter=separator, skipinitialspace=separator != "\t")
            )
            try:
                found = {
                    n: row
                    for n, row in zip(range(first + 1, max(numbers) + 1), rows, strict=False)
                    if n in numbers
                }
            except csv.Error:
                raise InputError("the table breaks off; look for an unclosed quotation mark") from None
        return {
            n: [cell.encode("latin-1").decode(self.encoding, "replace").strip() for cell in row]
            for n, row in found.items()
        }

    def rows(self, separator: str) -> list[list[str]]:
        if separator not in self._rows:
            self._rows[separator] = [split(line, separator) for line in self.lines]
        return self._rows[separator]

    @cached_property
    def separator(self) -> str:
        """The first that splits most lines. The comma comes late, because decimal commas split lines too."""
        body = [self.lines[i] for i in self.bulk]
        for separator in SEPARATORS:
            if sum(len(split(line, separator)) > 1 for line in body) > 0.6 * len(body):
                return separator
        raise InputError("no table was found; give a file with a column of times and a column of values")

    def load(self, separator: str, first: int, width: int, columns: Sequence[int]) -> pd.DataFrame:
        """The text of `columns` from line `first` (counted from 0) on, by line number (counted from 1).

        Column `width`, if asked for, is whatever spills past the last one.
        """
        check_columns(width)
        # A header of our own, one column too wide, lets rows be short or long without shifting any cell.
        header = separator.join(map(str, range(width + 1))).encode() + b"\n"
        with self.open() as file:
            file.read(self._start + sum(map(len, self._raw[:first])))
            try:
                cells = pd.read_csv(
                    io.BufferedReader(_Prefixed(header, file), 2**20),
                    sep=r"\s+" if separator == SPACES else separator,
                    usecols=sorted(set(columns)),
                    index_col=False,
                    dtype=object,
                    na_filter=False,
                    skip_blank_lines=False,
                    skipinitialspace=separator != "\t",
                    encoding=self.encoding,
                    encoding_errors="replace",
                )
            except pd.errors.ParserError as error:
                row = re.search(r"row (\d+)", str(error))
                where = f" at line {int(row[1]) + first}" if row else ""
                raise InputError(
                    f"the table breaks off{where}; look for an unclosed quotation mark"
                ) from None
        return cells.set_axis(cells.index + first + 1).rename(columns=int)


def _bulk(lines: list[bytes], start: int) -> list[int]:
    """The later half of the first long run of lines with figures enough for a date, or of the longest run."""
    runs: list[list[int]] = [[]]
    for i, line in enumerate(lines[start:], start):
        if len(line) - len(line.translate(None, b"0123456789")) >= 5 and not line.startswith(b"#"):
            runs[-1].append(i)
        elif line.strip(b'\r\n\t ,;|"'):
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
            cell.strip() for cell in next(csv.reader([line], delimiter=separator, skipinitialspace=True), [])
        ]
    except csv.Error:
        return [line]


class _Prefixed(io.RawIOBase):
    def __init__(self, prefix: bytes, file: IO[bytes]) -> None:
        self.prefix, self.file = io.BytesIO(prefix), file

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        return self.prefix.readinto(buffer) or self.file.readinto(buffer)  # type: ignore[attr-defined]


def _wide_encoding(head: bytes) -> str | None:
    if head.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return "utf-32"
    if head.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    even, odd = (half.count(0) > 0.8 * len(half) for half in (head[:400:2], head[1:400:2]))
    return None if even == odd else "utf-16-be" if even else "utf-16-le"


def _as_utf8(source: Source, encoding: str | None, sheet_name: str | None) -> bytes:
    if source.is_zip:
        from tlets_files.tables.workbook import workbook_as_text

        return workbook_as_text(source, sheet_name)
    if source.is_parquet:
        return parquet_as_text(source)
    with source.open() as file:
        return file.read().decode(encoding or "utf-8", "replace").encode()


def parquet_as_text(source: Source) -> bytes:
    try:
        from pyarrow import ArrowException, parquet
    except ImportError:
        raise InputError("reading Parquet needs pyarrow; run: pip install 'tlets[parquet]'") from None
    with source.open() as file:
        content = io.BytesIO(file.read())
    text = io.BytesIO()
    try:
        stored = parquet.ParquetFile(content)
        check_rows(stored.metadata.num_rows)
        check_columns(stored.metadata.num_columns)
        for batch in stored.iter_batches():
            rows = batch.to_pandas(ignore_metadata=True)  # so that an index is a column like the others
            rows = rows.rename(columns=lambda name: "index" if name.startswith("__index_level_") else name)
            rows.to_csv(
                text, sep="\t", index=False, header=not text.tell(), date_format="%Y-%m-%dT%H:%M:%S%z"
            )
            check_size(text.tell())
    except (ArrowException, OSError) as error:
        raise InputError(f"the Parquet file is damaged ({error}); write it again") from None
    return text.getvalue()
