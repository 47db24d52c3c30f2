"""An xlsx sheet or a Parquet file as tab-separated text, to be read as any table is."""

import io
import re
import zipfile
from datetime import date, datetime, time, timedelta

from python_calamine import CalamineSheet, CalamineWorkbook, SheetTypeEnum

from tlets._support.errors import InputError
from tlets_files.source import check_columns, check_rows, check_size

FILLED_CELL = re.compile(
    rb"""<(?:\w+:)?c\s[^<>]*?\br=["']([A-Za-z]+)(\d+)["'][^<>]*(?<!/)>(?!</)"""
)
SPARE_CELLS = 5_000_000


def workbook_as_text(content: bytes, sheet_name: str | None) -> bytes:
    text = io.BytesIO()
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            check_size(sum(entry.file_size for entry in archive.infolist()))
            for name in archive.namelist():
                _check_extent(archive.read(name))
        sheet = _choose(CalamineWorkbook.from_filelike(io.BytesIO(content)), sheet_name)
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
    """Refuse a far-off stray cell, as every cell before it would take memory."""
    count, last_row, width, letters = 0, 0, 0, b""
    for match in FILLED_CELL.finditer(xml):
        count += 1
        last_row = max(last_row, int(match[2]))
        if (len(match[1]), match[1]) > (len(letters), letters):
            letters = match[1]
    for letter in letters.upper():
        width = 26 * width + letter - 64
    if last_row * width > SPARE_CELLS + 10 * count:
        raise InputError(
            f"a sheet has stray entries as far out as row {last_row} and column "
            f"{letters.decode()}; delete them, or save the table as CSV"
        )
    check_columns(width)


def _choose(book: CalamineWorkbook, name: str | None) -> CalamineSheet:
    titles = [x.name for x in book.sheets_metadata if x.typ == SheetTypeEnum.WorkSheet]
    if name in titles:
        return book.get_sheet_by_name(name)
    if name is not None:
        raise InputError(
            f"there is no sheet {name!r}; give --sheet one of {', '.join(titles)}"
        )
    sheets = list(map(book.get_sheet_by_name, titles))
    sizes = {sheet: sum(map(any, sheet.to_python(nrows=100))) for sheet in sheets}
    tables = [sheet for sheet in sheets if sizes[sheet] >= 0.8 * max(sizes.values())]
    if len(tables) > 1:
        raise InputError(
            f"the sheets {', '.join(sheet.name for sheet in tables)} each hold a "
            "table; choose one with --sheet"
        )
    return tables[0]


def _text(cell: object) -> str:
    if isinstance(cell, float):
        return str(cell).removesuffix(".0")
    if isinstance(cell, time):
        cell = datetime.combine(datetime.min, cell) - datetime.min
    if isinstance(cell, timedelta):  # as 24:00 is stored
        minutes, seconds = divmod(round(cell.total_seconds()), 60)
        return f"{minutes // 60}:{minutes % 60:02}:{seconds:02}"
    if isinstance(cell, datetime):  # stored as a fraction of a day, so not exactly
        return (cell + timedelta(seconds=0.5)).isoformat(timespec="seconds")
    if isinstance(cell, date):
        return f"{cell}T00:00:00"
    return re.sub(r'[\t\r\n"]', " ", str(cell))


def parquet_as_text(content: bytes) -> bytes:
    try:
        from pyarrow import ArrowException, parquet
    except ImportError:
        raise InputError(
            "reading Parquet needs pyarrow; run: pip install 'tlets[parquet]'"
        ) from None
    text = io.BytesIO()
    try:
        stored = parquet.ParquetFile(io.BytesIO(content))
        check_rows(stored.metadata.num_rows)
        check_columns(stored.metadata.num_columns)
        for batch in stored.iter_batches():
            rows = batch.to_pandas(ignore_metadata=True)  # an index becomes a column
            rows.columns = rows.columns.str.replace(
                r"^__index_level_.*", "index", regex=True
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
