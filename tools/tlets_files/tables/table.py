"""The table reader that every text format shares: from a layout to reports."""

import shlex

import numpy as np
import pandas as pd

from tlets._support.arrays import FloatArray
from tlets._support.errors import InputError
from tlets_files.options import ReadOptions
from tlets_files.quality import check_few
from tlets_files.regular import check_span
from tlets_files.reports import BLANK, Reports, discard_codes, without_codes
from tlets_files.tables.beside import (
    columns_beside,
    condition_columns,
    rows_without_gust,
)
from tlets_files.tables.clocks import in_utc, read_stamps, stated_offsets
from tlets_files.tables.flags import judge_flags, kept_rows, wanted_values
from tlets_files.tables.layout import Layout, listing
from tlets_files.tables.numbers import MISSING, note_bounds, parse_numbers
from tlets_files.tables.sections import own_rows
from tlets_files.units import known_unit, settle_unit, speed_unit

TOLERATED = 0.02  # the share of rows that may be unreadable before the whole reading is in doubt


def read_table(layout: Layout, options: ReadOptions) -> Reports:
    origin, header = layout.origin, layout.header
    origin.columns = {
        "time": ", ".join(header[i] for i in layout.time.values()),
        "value": header[layout.value],
    }
    layout.keep += tuple(options.keep)
    cells = _load(layout, options)
    seconds, offsets = read_stamps(layout, cells, options)
    dated = ~np.isnan(seconds)
    if not dated.all():
        _account_for_undated(layout, cells, dated)
    rows = _one_station(layout, cells, kept_rows(layout, cells, dated), options.station)
    if not rows.all():
        cells, seconds, offsets = cells[rows], seconds[rows], offsets[rows]
    origin.n_rows += len(cells)
    offsets = stated_offsets(layout, cells, seconds, offsets)

    # Each later step works on the distinct texts. As categories, they are found once.
    text = pd.Series(
        pd.Categorical.from_codes(*pd.factorize(cells[layout.value])), cells.index
    )
    numbers = layout.unpack(text) if layout.unpack else text
    values, unreadable, unit_in_cells = parse_numbers(
        numbers, options.decimal, origin.is_wind
    )
    note_bounds(origin, numbers)
    if layout.northward is not None:
        origin.columns["value"] += f", {header[layout.northward]}"
        parts = values, parse_numbers(cells[layout.northward], options.decimal, True)[0]
        values = np.hypot(*(without_codes(part, options.missing) for part in parts))
    clock = seconds.astype(np.int64).astype("datetime64[s]")
    gustless = rows_without_gust(layout, cells, clock, values, unreadable, options)
    _account_for_unreadable(layout, text, np.where(gustless, 0, values), unreadable)
    reports = Reports(
        clock, clock, np.where(gustless, np.nan, values), origin, cells.index.to_numpy()
    )
    reports.beside, reports.gustless = (
        condition_columns(layout, cells, options),
        gustless,
    )
    if layout.screen:
        layout.screen(
            reports,
            text,
            lambda name: cells.get(layout.find(name), pd.Series("", cells.index)),
        )
    discard_codes(reports, (*layout.codes, *options.missing))
    reports.values[gustless] = 0
    judge_flags(layout, cells, reports)
    beside = _unit_beside(layout, cells, values)
    stated = unit_in_cells or layout.unit or beside
    reports.values = reports.values * settle_unit(
        origin, stated, options.unit, layout.unit_is_assumed
    )
    check_span(reports)
    reports.utc = in_utc(
        reports, offsets, layout.offset, options.timezone or layout.zone
    )
    reports.in_stated_utc = bool((offsets == 0).all())
    return reports


def _load(layout: Layout, options: ReadOptions) -> pd.DataFrame:
    if options.station and "=" in options.station:
        layout.station = layout.chosen(options.station.partition("=")[0], "--station")
    if layout.cells is not None:
        return layout.cells
    width = len(layout.header)
    wanted = [
        *layout.time.values(),
        layout.value,
        layout.station,
        *map(layout.find, layout.extra),
    ]
    wanted += [
        layout.northward,
        layout.unit_column,
        layout.zone_column,
        *columns_beside(layout, options),
    ]
    wanted += [
        *layout.flags,
        *(layout.chosen(name, "--keep") for name in wanted_values(layout.keep)),
    ]
    wanted.append(None if layout.rows_may_spill else width)
    cells = layout.sheet.load(
        layout.separator, layout.first, width, [i for i in wanted if i is not None]
    )
    if cells.empty:
        raise InputError(
            "the table has a header but no rows; download or export it again"
        )
    layout.stands_alone |= options.header_line is not None
    return own_rows(layout, cells)


def _unit_beside(layout: Layout, cells: pd.DataFrame, values: FloatArray) -> str:
    if layout.unit_column is None:
        return ""
    column = cells[layout.unit_column][~np.isnan(values)]
    lines = {
        speed_unit(text) or text.strip(): line
        for line, text in column.drop_duplicates().items()
        if text.strip()
    }
    if len(lines) > 1:
        raise InputError(
            f"the rows are in several units ({listing(list(lines))}), from line {list(lines.values())[1]}; "
            "keep the rows of one"
        )
    return known_unit("".join(lines))


def _account_for_undated(
    layout: Layout, cells: pd.DataFrame, dated: np.ndarray
) -> None:
    """Check the rows with no readable date. Comments, headers and totals pass; a value with a bad date is an error."""
    undated = cells[~dated]
    first, *others = (undated[i] for i in layout.time.values())
    stamps = (first.str.cat(others, sep=" ") if others else first).str.strip()
    values = (
        undated[layout.value]
        if layout.unpack is None
        else layout.unpack(undated[layout.value])
    )
    has_value = values.str.fullmatch(r"\s*[-+]?[\d.,]+\s*").to_numpy(bool)
    comment = undated.iloc[:, 0].str.startswith("#").to_numpy(bool)
    wrong = has_value & stamps.str.contains(r"\d").to_numpy(bool) & ~comment
    blank = has_value & stamps.str.fullmatch(MISSING).to_numpy(bool) & ~comment
    if wrong.any() or not dated.any():
        line = undated.index[np.argmax(wrong)]
        raise InputError(
            f"line {line}: {stamps[line][:40]!r} in column {layout.origin.columns['time']} is not a date and time; "
            "correct it, or see --time-format, --time-column, --day-first and --month-first"
        )
    if blank.sum() > max(3, TOLERATED * len(cells)):
        line = undated.index[np.argmax(blank)]
        raise InputError(
            f"line {line} and {blank.sum() - 1} more have a value but no date; fill in the dates"
        )
    layout.origin.n_rows += int(blank.sum())
    layout.origin.drop("no time stamp", blank.sum())


def _one_station(
    layout: Layout, cells: pd.DataFrame, rows: np.ndarray, wanted: str | None
) -> np.ndarray:
    if layout.station is not None:
        which, distinct = pd.factorize(cells[layout.station])
        stations = [name.strip() for name in distinct]
        found = list(
            dict.fromkeys(stations[i] for i in np.unique(which[rows]) if stations[i])
        )
        if wanted:
            name = str(wanted).rpartition("=")[2].strip()
            chosen = [station for station in found if station.lower() == name.lower()]
            if not chosen:
                raise InputError(
                    f"there is no station {name!r}; give --station one of {listing(found)}"
                )
            every = rows.sum()
            rows, found = (
                rows & np.array([station in chosen for station in stations])[which],
                chosen[:1],
            )
            check_few(
                layout.origin,
                rows.sum(),
                every,
                "rows are of the station that --station names",
            )
        if len({station.lower() for station in found}) > 1:
            raise InputError(
                f"the file holds {len(found)} stations ({listing(found)}); choose one, as in "
                f"--station {shlex.quote(found[0])}"
            )
        if found and not layout.origin.station_ids:
            layout.origin.station_ids = found[:1]
            layout.origin.name = (
                found[0] if wanted or layout.rows_may_spill else layout.origin.name
            )
    elif wanted and wanted not in layout.origin.station_ids:
        raise InputError(
            f"no column of stations was found; name it too, as in --station COLUMN={wanted}"
        )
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
        line, example = (
            text.index[np.argmax(unreadable)],
            text.iloc[np.argmax(unreadable)][:30],
        )
        words = text[
            unreadable
        ].nunique()  # one or two words are a station's own marks for a missing value
        if np.isnan(values).all() or (words > 3 and unreadable.mean() > TOLERATED):
            raise InputError(
                f"line {line}: {example!r} in column {layout.header[layout.value]} is not a number, like "
                f"{unreadable.sum() - 1} more; correct them, or choose another column with --value-column"
            )
        layout.origin.drop(
            f"not a number, such as {example!r} on line {line}", unreadable.sum()
        )
