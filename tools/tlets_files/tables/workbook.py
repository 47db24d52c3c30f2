"""An xlsx sheet as tab-separated text, so that it takes the same path as any other table."""

import io
import re
import zipfile
from datetime import date, datetime, time, timedelta
from typing import Any

from python_calamine import CalamineWorkbook, SheetTypeEnum

from tlets._support.errors import InputError
from tlets_files.source import Source, check_columns, check_size

FILLED_CELL = re.compile(
    rb"""<(?:\w+:)?c\s[^<>]*?\br=["']([A-Za-z]+)(\d+)["'][^<>]*(?<!/)>(?!</)"""
)
SPARE_CELLS = 5_000_000


def workbook_as_text(source: Source, sheet_name: str | None) -> bytes:
    content = io.BytesIO(source.content)
    try:
        with zipfile.ZipFile(content) as archive:
            check_size(sum(entry.file_size for entry in archive.infolist()))
            for name in archive.namelist():
                _check_extent(archive.read(name))
        content.seek(0)
        sheet = _choose(CalamineWorkbook.from_filelike(content), sheet_name)
        text = io.BytesIO()
        for row in sheet.to_python(skip_empty_area=False):
            check_size(text.tell())
            text.write("\t".join(map(_text, row)).encode() + b"\n")
    except InputError:
        raise
    except Exception as error:  # damage shows as errors of many kinds
        raise InputError(
            f"the workbook cannot be opened ({error}); save it again as xlsx or CSV"
        ) from None
    return text.getvalue()


def _check_extent(xml: bytes) -> None:
    """Refuse a sheet with a far-off stray cell, as the reader takes memory for every cell up to the last filled one."""
    count, last_row, last_column = 0, 0, b""
    for match in FILLED_CELL.finditer(xml):
        count += 1
        last_row = max(last_row, int(match[2]))
        if (len(match[1]), match[1]) > (len(last_column), last_column):
            last_column = match[1]
    width = sum(
        (letter - 64) * 26**i for i, letter in enumerate(last_column.upper()[::-1])
    )
    if last_row * width > SPARE_CELLS + 10 * count:
        raise InputError(
            f"a sheet has stray entries as far out as row {last_row} and column {last_column.decode()}; "
            "delete them, or save the table as CSV"
        )
    check_columns(width)


def _choose(book: Any, name: str | None) -> Any:
    titles = [
        sheet.name
        for sheet in book.sheets_metadata
        if sheet.typ == SheetTypeEnum.WorkSheet
    ]
    if name is not None:
        if name not in titles:
            raise InputError(
                f"there is no sheet {name!r}; give --sheet one of {', '.join(titles)}"
            )
        return book.get_sheet_by_name(name)
    sheets = {title: book.get_sheet_by_name(title) for title in titles}
    sizes = {
        title: sum(map(any, sheet.to_python(nrows=100)))
        for title, sheet in sheets.items()
    }
    tables = [
        title for title, size in sizes.items() if size >= 0.8 * max(sizes.values())
    ]
    if len(tables) > 1:
        raise InputError(
            f"the sheets {', '.join(tables)} each hold a table; choose one with --sheet"
        )
    return sheets[tables[0]]


def _text(cell: Any) -> str:
    if isinstance(cell, float):
        return str(cell).removesuffix(".0")
    if isinstance(cell, time):
        cell = datetime.combine(datetime.min, cell) - datetime.min
    if isinstance(cell, timedelta):  # as 24:00 is stored
        minutes, seconds = divmod(round(cell.total_seconds()), 60)
        return f"{minutes // 60}:{minutes % 60:02}:{seconds:02}"
    if isinstance(
        cell, datetime
    ):  # stored as a fraction of a day, so not to the second
        return (cell + timedelta(seconds=0.5)).isoformat(timespec="seconds")
    if isinstance(cell, date):
        return f"{cell}T00:00:00"
    return re.sub(r'[\t\r\n"]', " ", str(cell))
