"""The table reader that every text format shares: from a layout to reports."""

import numpy as np
import pandas as pd

from tlets.core.errors import InputError
from tlets.core.settings import ReadOptions
from tlets.maths.arrays import FloatArray
from tlets.records.readers.codes import discard_codes
from tlets.records.readers.tables import zones
from tlets.records.readers.tables.beside import columns_beside, judge_rows, rows_without_gust
from tlets.records.readers.tables.layout import Layout, listing
from tlets.records.readers.tables.numbers import MISSING, parse_numbers
from tlets.records.readers.tables.stamps import parse_stamps
from tlets.records.readers.units import settle_unit
from tlets.records.regular import check_span
from tlets.records.reports import BLANK, Reports

TOLERATED = 0.02  # the share of rows that may be unreadable before the whole reading is in doubt


def read_table(layout: Layout, options: ReadOptions) -> Reports:
    origin, header = layout.origin, layout.header
    origin.columns = {
        "time": ", ".join(header[i] for i in layout.time.values()),
        "value": header[layout.value],
    }
    cells = _load(layout, options)
    day_first = options.day_first if layout.day_first is None else layout.day_first
    seconds, offsets = parse_stamps({role: cells[i] for role, i in layout.time.items()}, day_first)
    dated = ~np.isnan(seconds)
    if not dated.all():
        _account_for_undated(layout, cells, dated)
    rows = _one_station(layout, cells, dated, options.station)
    if not rows.all():
        cells, seconds, offsets = cells[rows], seconds[rows], offsets[rows]
    origin.n_rows += len(cells)

    # Each later step works on the distinct texts. As categories, they are found once.
    text = pd.Series(pd.Categorical.from_codes(*pd.factorize(cells[layout.value])), cells.index)
    numbers = layout.unpack(text) if layout.unpack else text
    values, unreadable, unit_in_cells = parse_numbers(numbers, options.decimal, origin.is_wind)
    clock = seconds.astype(np.int64).astype("datetime64[s]")
    gustless = rows_without_gust(layout, cells, clock, values, unreadable, options)
    _account_for_unreadable(layout, text, np.where(gustless, 0, values), unreadable)
    reports = Reports(clock, clock, np.where(gustless, np.nan, values), origin, cells.index.to_numpy())
    reports.verdicts, reports.gustless = judge_rows(layout, cells, options), gustless
    if layout.screen:
        layout.screen(reports, text, lambda name: cells.get(layout.find(name), pd.Series("", cells.index)))
    discard_codes(reports, (*layout.codes, *options.missing))
    reports.values[gustless] = 0
    stated = unit_in_cells or layout.unit
    reports.values = reports.values * settle_unit(origin, stated, options.unit, layout.unit_is_assumed)
    check_span(reports)
    reports.utc = _utc(reports, offsets, layout.offset, options.timezone or layout.zone)
    return reports


def _load(layout: Layout, options: ReadOptions) -> pd.DataFrame:
    if options.station and "=" in options.station:
        layout.station = layout.chosen(options.station.partition("=")[0], "--station")
    if layout.cells is not None:
        return layout.cells
    width = len(layout.header)
    wanted = [*layout.time.values(), layout.value, layout.station, *map(layout.find, layout.extra)]
    wanted += columns_beside(layout, options)
    wanted.append(None if layout.rows_may_spill else width)
    cells = layout.sheet.load(layout.separator, layout.first, width, [i for i in wanted if i is not None])
    if cells.empty:
        raise InputError("the table has a header but no rows; download or export it again")
    return cells


def _account_for_undated(layout: Layout, cells: pd.DataFrame, dated: np.ndarray) -> None:
    """Blank lines, comments, repeated headers and totals are not data. A value with a wrong date is an error."""
    undated = cells[~dated]
    stamps = undated[list(layout.time.values())].agg(" ".join, axis=1).str.strip()
    values = undated[layout.value] if layout.unpack is None else layout.unpack(undated[layout.value])
    has_value = values.str.fullmatch(r"\s*[-+]?[\d.,]+\s*").to_numpy(bool)
    comment = undated.iloc[:, 0].str.startswith("#").to_numpy(bool)
    wrong = has_value & stamps.str.contains(r"\d").to_numpy(bool) & ~comment
    blank = has_value & stamps.map(lambda text: bool(MISSING.fullmatch(text))).to_numpy(bool) & ~comment
    if wrong.any() or not dated.any():
        line = undated.index[np.argmax(wrong)]
        raise InputError(
            f"line {line}: {stamps[line][:40]!r} in column {layout.origin.columns['time']} is not a date and time; "
            "correct it, or see --time-column, --day-first and --month-first"
        )
    if blank.sum() > max(3, TOLERATED * len(cells)):
        line = undated.index[np.argmax(blank)]
        raise InputError(
            f"line {line} and {blank.sum() - 1} more have a value but no date; fill in the dates"
        )
    layout.origin.n_rows += int(blank.sum())
    layout.origin.drop("no time stamp", blank.sum())


def _one_station(layout: Layout, cells: pd.DataFrame, rows: np.ndarray, wanted: str | None) -> np.ndarray:
    if layout.station is not None:
        which, distinct = pd.factorize(cells[layout.station])
        stations = [name.strip() for name in distinct]
        found = list(dict.fromkeys(stations[i] for i in np.unique(which[rows]) if stations[i]))
        if wanted:
            name = str(wanted).rpartition("=")[2].strip()
            chosen = [station for station in found if station.lower() == name.lower()]
            if not chosen:
                raise InputError(f"there is no station {name!r}; give --station one of {listing(found)}")
            rows, found = rows & np.array([station in chosen for station in stations])[which], chosen[:1]
        if len({station.lower() for station in found}) > 1:
            raise InputError(
                f"the file holds {len(found)} stations ({listing(found)}); choose one with --station"
            )
        if found and not layout.origin.station_ids:
            layout.origin.station_ids = found[:1]
            layout.origin.name = found[0] if wanted or layout.rows_may_spill else layout.origin.name
    elif wanted and wanted not in layout.origin.station_ids:
        raise InputError(f"no column of stations was found; name it too, as in --station COLUMN={wanted}")
    if not layout.rows_may_spill:
        spilt = rows & (cells[len(layout.header)].str.strip() != "").to_numpy()
        if spilt.any():
            raise InputError(
                f"line {cells.index[np.argmax(spilt)]} has more cells than the header has names; look for a "
                "missing name, or a decimal comma or other separator that is not in quotes"
            )
    return rows


def _account_for_unreadable(
    layout: Layout, text: pd.Series, values: FloatArray, unreadable: np.ndarray
) -> None:
    layout.origin.drop(BLANK, np.count_nonzero(np.isnan(values) & ~unreadable))
    if unreadable.any():
        line, example = text.index[np.argmax(unreadable)], text.iloc[np.argmax(unreadable)][:30]
        words = text[unreadable].nunique()  # one or two words are a station's own marks for a missing value
        if np.isnan(values).all() or (words > 3 and unreadable.mean() > TOLERATED):
            raise InputError(
                f"line {line}: {example!r} in column {layout.header[layout.value]} is not a number, like "
                f"{unreadable.sum() - 1} more; correct them, or choose another column with --value-column"
            )
        layout.origin.drop(f"not a number, such as {example!r} on line {line}", unreadable.sum())


def _utc(reports: Reports, carried: FloatArray, fixed: int | None, given: str | None) -> np.ndarray:
    """`carried` is each stamp's own offset, `fixed` the file's, and `given` the user's zone."""
    origin, bare = reports.origin, np.isnan(carried)
    zone = zones.parse_zone(given) if given else None
    if zone is not None and (not bare.any() or fixed is not None):
        origin.notice("The file states its own time zone, so --timezone is not used.")
    if not bare.any():
        distinct = np.unique(carried)
        origin.time_zone = (
            zones.offset_name(distinct[0]) if len(distinct) == 1 else "the offset on each stamp"
        )
    elif fixed is not None:
        zone = fixed
        origin.time_zone = zones.offset_name(fixed) if origin.time_zone == "UTC" else origin.time_zone
    elif zone is not None:
        origin.time_zone = zones.offset_name(zone) if isinstance(zone, int) else str(zone)
    elif "unknown" in origin.time_zone:
        origin.notice(
            "The stamps are local, at an unknown offset from UTC, and are used as they stand; see --timezone."
        )
    elif (reports.clock != reports.clock.astype("datetime64[D]")).any():
        origin.notice(
            "The stamps name no time zone, and are taken as UTC. If they are local, give --timezone."
        )
    utc = reports.clock - np.nan_to_num(carried).astype("timedelta64[s]")
    usable = bare & ~np.isnan(reports.values)
    utc[usable] = zones.to_utc(reports.clock[usable], zone or 0)
    if (skipped := np.isnat(utc)).any():
        i = np.argmax(skipped)
        raise InputError(
            f"line {reports.row(i)}: the clocks of {zone} skipped {reports.clock[i]}; if the stamps keep "
            "standard time all year, give --timezone as an offset, such as UTC-08:00"
        )
    return utc
