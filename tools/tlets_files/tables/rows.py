"""Which of a table's rows are reports of the station."""

import shlex
from unicodedata import normalize

import numpy as np
import pandas as pd

from tlets._support.errors import InputError
from tlets_files.quality import check_few
from tlets_files.tables.layout import Layout, listing
from tlets_files.tables.numbers import MISSING

TOLERATED = 0.02  # the share of rows that may be unreadable before all is in doubt


def plain_name(text: str) -> str:
    """A name with ordinary single spaces, and no mark that cannot be seen."""
    spaced = " ".join(normalize("NFC", text).split())
    return "".join(filter(str.isprintable, spaced))


def check_undated(layout: Layout, cells: pd.DataFrame, dated: np.ndarray) -> None:
    """Pass over comments, headers and totals, and refuse a value with a bad date."""
    origin, undated = layout.origin, cells[~dated]
    stamps = undated[list(layout.time.values())].sum(axis=1)
    has_value = undated[layout.value].map(layout.variable.unpack)
    has_value = has_value.str.fullmatch(r"\s*[-+]?[\d.,]+\s*")
    has_value &= ~undated.iloc[:, 0].str.startswith("#")
    wrong = has_value & stamps.str.contains(r"\d")
    if wrong.any() or not dated.any():
        line = wrong.idxmax()
        text = " ".join(undated.loc[line, list(layout.time.values())]).strip()
        raise InputError(
            f"line {line}: {text[:40]!r} in column {origin.columns['time']} is not a "
            "date and time; correct it, or see --time-format, --time-column, "
            "--day-first and --month-first"
        )
    blank = has_value & stamps.str.strip().str.fullmatch(MISSING)
    if blank.sum() > max(3, TOLERATED * len(cells)):
        raise InputError(
            f"line {blank.idxmax()} and {blank.sum() - 1} more have a value but no "
            "date; fill in the dates"
        )
    origin.n_rows += int(blank.sum())
    origin.drop("no time stamp", blank.sum())


def station_rows(
    layout: Layout, cells: pd.DataFrame, rows: np.ndarray, wanted: str | None
) -> np.ndarray:
    """Narrow the mask `rows` to the one station, which `wanted` names if need be."""
    origin = layout.origin
    if layout.station is None:
        if wanted and wanted not in origin.station_ids:
            raise InputError(
                "no column of stations was found; name it too, as in --station "
                f"COLUMN={wanted}"
            )
        return rows
    which, texts = pd.factorize(cells[layout.station].to_numpy())
    names = list(map(plain_name, texts))
    stations: dict[str, str] = {}
    for i in pd.unique(which[rows]):
        stations.setdefault(names[i].lower(), names[i])
    stations.pop("", None)
    found = list(stations.values())
    if wanted:
        name = plain_name(str(wanted).rpartition("=")[2])
        if name.lower() not in stations:
            raise InputError(
                f"there is no station {name!r}; give --station one of {listing(found)}"
            )
        own = rows & np.array([x.lower() == name.lower() for x in names])[which]
        what = "rows are of the station that --station names"
        check_few(origin, own.sum(), rows.sum(), what)
        rows, found = own, [stations[name.lower()]]
    if len(found) > 1:
        raise InputError(
            f"the file holds {len(found)} stations ({listing(found)}); choose one, as "
            f"in --station {shlex.quote(found[0])}"
        )
    if found and found != origin.station_ids:
        if origin.station_ids:  # the position is that of the file's first station
            origin.latitude = origin.longitude = None
        origin.station_ids = found
        if wanted or not layout.is_inferred:
            origin.name = found[0]
    return rows
