"""Files with a month in each row: GHCN-Daily's .dly, and tables with a column for each day."""

import re
from itertools import product

import pandas as pd

from tlets._support.errors import InputError
from tlets.estimate.origin import GUST, WIND, Origin
from tlets_files.formats.base import locate
from tlets_files.options import ReadOptions
from tlets_files.tables.layout import Layout, key, listing
from tlets_files.tables.names import PARTS
from tlets_files.tables.sheet import SEPARATORS, SPACES, Sheet, split

DLY = re.compile(r"(\w{11})(\d{4})(\d\d)(\w{4})((?:[ \d-]{4}\d.{0,3})+)")
ELEMENTS = {
    "AWND|WSF[12M]": (WIND, "0.1 m/s"),
    "WSF[5GI]": (GUST, "0.1 m/s"),
    "TMAX|TMIN|TAVG|TOBS": ("temperature", "0.1 °C"),
    "PRCP": ("precipitation", "0.1 mm"),
    "SNOW": ("snowfall", "mm"),
    "SNWD": ("snow depth", "mm"),
}
TIME = {"year": 0, "month": 1, "day": 2}


def _real_days(cells: pd.DataFrame) -> pd.DataFrame:
    """Drop days such as 30 February, and renumber the rows from 1. An unreadable month is kept, to be refused later."""
    firsts = pd.to_datetime(cells[0] + "-" + cells[1], format="%Y-%m", errors="coerce")
    real = cells[~(cells[2].astype(int) > firsts.dt.days_in_month).to_numpy()]
    return real.set_axis(range(1, len(real) + 1))


def recognise_ghcn_daily(
    sheet: Sheet, origin: Origin, options: ReadOptions
) -> Layout | None:
    if not DLY.fullmatch(next((line for line in sheet.lines if line.strip()), "")):
        return None
    rows = list(filter(None, map(DLY.match, sheet.text())))
    elements = list(dict.fromkeys(match[4] for match in rows))
    element = (
        options.value_column or ("AWND" if len(elements) > 1 else elements[0])
    ).upper()
    if element not in elements:
        raise InputError(
            f"the file holds {listing(elements, 40)}; choose one, as in --value-column {elements[0]}"
        )
    days = [
        (
            match[2],
            match[3],
            str(day + 1),
            match[5][8 * day :][:5],
            match[5][8 * day + 6 :][:1],
            match[1],
        )
        for match in rows
        if match[4] == element
        for day in range(31)
    ]
    cells = pd.DataFrame(days, dtype=object)
    layout = Layout(
        sheet,
        origin,
        SPACES,
        [*TIME, element, "quality_flag", "station"],
        0,
        dict(TIME),
        3,
        station=5,
    )
    layout.cells, layout.codes = _real_days(cells), (-9999,)
    layout.keep = () if options.keep else ("quality_flag=",)
    origin.quantity, layout.unit = next(
        (x for name, x in ELEMENTS.items() if re.fullmatch(name, element)),
        (element, ""),
    )
    origin.format, origin.credit = (
        "GHCN-Daily",
        "NOAA Global Historical Climatology Network daily",
    )
    locate(layout, days[0][-1])
    return layout


def recognise_table(
    sheet: Sheet, origin: Origin, options: ReadOptions
) -> Layout | None:
    """Recognise a table whose header has a year, a month, and day columns such as 1 to 31 or D01 to D31."""
    for number, separator in product(range(min(len(sheet.lines), 20)), SEPARATORS):
        names = list(map(key, split(sheet.lines[number], separator)))
        year, month = (
            [i for i, x in enumerate(names) if re.fullmatch(PARTS[part], x)]
            for part in ("year", "month")
        )
        days = {
            int(found[1]): i
            for i, x in enumerate(names)
            if (found := re.fullmatch(r"(?:d|day|tag|value|v)? ?(\d\d?)", x))
        }
        if year and month and sorted(days) == list(range(1, 32)):
            wide = sheet.load(
                separator, number + 1, len(names), range(len(names))
            ).apply(lambda cells: cells.str.strip())
            cells = pd.concat(
                pd.DataFrame(
                    {0: wide[year[0]], 1: wide[month[0]], 2: str(day), 3: wide[i]},
                    dtype=object,
                )
                for day, i in days.items()
            )
            cells = _real_days(cells.sort_index(kind="stable"))
            return Layout(
                sheet,
                origin,
                separator,
                [*TIME, "value"],
                number + 1,
                dict(TIME),
                3,
                cells=cells,
            )
    return None
