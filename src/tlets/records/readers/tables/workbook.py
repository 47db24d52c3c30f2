"""An xlsx sheet as tab-separated text, so that it takes the same path as any other table."""

import io
import re
import warnings
import zipfile
from datetime import datetime, time, timedelta
from itertools import islice
from typing import Any

import openpyxl

from tlets.core.errors import InputError
from tlets.records.readers.source import Source, check_rows, check_size


def workbook_as_text(source: Source, sheet_name: str | None) -> bytes:
    with source.open() as file:
        content = io.BytesIO(file.read())
    try:
        check_size(sum(entry.file_size for entry in zipfile.ZipFile(content).infolist()))
        with warnings.catch_warnings(action="ignore"):  # about styles, which we do not use
            book = openpyxl.load_workbook(content, read_only=True, data_only=True)
            text = io.BytesIO()
            for number, row in enumerate(_choose(book, sheet_name).values):
                check_rows(number)
                check_size(text.tell())
                text.write("\t".join(map(_text, row)).encode() + b"\n")
    except InputError:
        raise
    except Exception as error:  # openpyxl has no error of its own for damage, and raises whatever it meets
        raise InputError(f"the workbook cannot be opened ({error}); save it again as xlsx or CSV") from None
    return text.getvalue()


def _choose(book: Any, name: str | None) -> Any:
    sheets = {sheet.title: sheet for sheet in book.worksheets}
    for sheet in sheets.values():
        sheet.reset_dimensions()  # programs state them wrongly, which would lose rows
    if name is not None:
        if name not in sheets:
            raise InputError(f"there is no sheet {name!r}; give --sheet one of {', '.join(sheets)}")
        return sheets[name]
    sizes = {title: sum(map(any, islice(sheet.values, 100))) for title, sheet in sheets.items()}
    tables = [title for title, size in sizes.items() if size >= 0.8 * max(sizes.values())]
    if len(tables) > 1:
        raise InputError(f"the sheets {', '.join(tables)} each hold a table; choose one with --sheet")
    return sheets[tables[0]]


def _text(cell: Any) -> str:
    if isinstance(cell, time):
        cell = datetime.combine(datetime.min, cell) - datetime.min
    if isinstance(cell, timedelta):  # as 24:00 is stored
        minutes, seconds = divmod(round(cell.total_seconds()), 60)
        return f"{minutes // 60}:{minutes % 60:02}:{seconds:02}"
    if isinstance(cell, datetime):  # stored as a fraction of a day, so not to the second
        return (cell + timedelta(seconds=0.5)).isoformat(timespec="seconds")
    return "" if cell is None else re.sub(r'[\t\r\n"]', " ", str(cell))
