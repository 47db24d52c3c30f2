"""Files with a month in each row: GHCN-Daily, and tables with a column for each day."""

import re
from dataclasses import replace
from itertools import product

import pandas as pd

from tlets._support.errors import InputError
from tlets.estimate.origin import GUST, WIND
from tlets_files.formats.base import RAIN
from tlets_files.options import ReadOptions
from tlets_files.tables.layout import Format, Layout, Variable, key, listing
from tlets_files.tables.names import PARTS
from tlets_files.tables.sheet import SEPARATORS, SPACES, Sheet, split

DLY = re.compile(r"(\w{11})(\d{4})(\d\d)(\w{4})((?:[ \d-]{4}\d.{0,3})+)")
GHCN_DAILY = Format(
    "GHCN-Daily",
    "NOAA Global Historical Climatology Network daily",
    values={
        "AWND|WSF[12M]": Variable(WIND, "0.1 m/s"),
        "WSF[5GI]": Variable(GUST, "0.1 m/s"),
        "TMAX|TMIN|TAVG|TOBS": Variable("temperature", "0.1 °C"),
        "PRCP": Variable(RAIN, "0.1 mm"),
        "SNOW": Variable("snowfall", "mm"),
        "SNWD": Variable("snow depth", "mm"),
    },
    offset=None,
    fault=lambda flag: "quality_flag is not blank" if flag else "",
    flags=("quality_flag",),
)
DAY_NAME = re.compile(r"(?:d|day|tag|value|v)? ?(\d\d?)")


def _by_day(sheet: Sheet, rows: list[list[str]], names: list[str]) -> Layout:
    """The layout of rows with a year, month and day, less days such as 30 February."""
    header = ["year", "month", "day", *names]
    cells = pd.DataFrame(rows, columns=range(len(header)), dtype=object)
    # An unreadable month is kept, to be refused later.
    firsts = pd.to_datetime(cells[0] + "-" + cells[1], format="%Y-%m", errors="coerce")
    cells = cells[~(cells[2].astype(int) > firsts.dt.days_in_month)]
    cells.index = range(1, len(cells) + 1)
    time = {"year": 0, "month": 1, "day": 2}
    return Layout(sheet, SPACES, header, cells=cells, time=time, value=3)


def recognise_ghcn_daily(sheet: Sheet, options: ReadOptions) -> Layout | None:
    if not DLY.fullmatch(next(filter(str.strip, sheet.lines), "")):
        return None
    months = [match.groups() for match in map(DLY.match, sheet.text()) if match]
    elements = list(dict.fromkeys(month[3] for month in months))
    default = "AWND" if len(elements) > 1 else elements[0]
    wanted = (options.value_column or default).upper()
    if wanted not in elements:
        raise InputError(
            f"the file holds {listing(elements, 40)}; choose one, as in --value-column "
            + elements[0]
        )
    rows = []
    for station, year, month, element, days in months:
        if element == wanted:
            for i in range(31):
                day = days[8 * i : 8 * i + 8]
                rows.append([year, month, str(i + 1), day[:5], day[6:7], station])
    layout = _by_day(sheet, rows, [wanted, "quality_flag", "station"])
    layout.adopt(GHCN_DAILY)
    layout.station = 5
    layout.origin.quantity = wanted
    layout.declare(GHCN_DAILY.values)
    layout.variable = replace(layout.variable, codes=(-9999,))
    return layout


def recognise_table(sheet: Sheet) -> Layout | None:
    """Recognise a header with a year, a month, and days such as 1-31 or D01-D31."""
    for (number, line), separator in product(enumerate(sheet.lines[:20]), SEPARATORS):
        names = split(line, separator)
        matches = enumerate(DAY_NAME.fullmatch(key(name)) for name in names)
        days = {int(match[1]): i for i, match in matches if match}
        if sorted(days) != list(range(1, 32)):
            continue
        wide = Layout(sheet, separator, names)
        year, month = wide.match(PARTS["year"]), wide.match(PARTS["month"])
        if year is not None and month is not None:
            cells = sheet.load(separator, number + 1, len(names), range(len(names)))
            rows = [
                [row[year].strip(), row[month].strip(), str(day), row[i]]
                for row in cells.to_numpy()
                for day, i in days.items()
            ]
            return _by_day(sheet, rows, ["value"])
    return None
