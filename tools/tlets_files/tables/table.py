"""The table reader that every text format shares: from a layout to reports."""

import numpy as np
import pandas as pd

from tlets._support.errors import InputError
from tlets_files.options import ReadOptions
from tlets_files.regular import as_stamps, check_usable
from tlets_files.reports import BLANK, Reports, discard_codes, without_codes
from tlets_files.tables.beside import add_beside, columns_beside, rows_without_gust
from tlets_files.tables.clocks import ends_period, in_utc, read_stamps, stated_offsets
from tlets_files.tables.flags import discard_faults, filters, judge_flags, kept_rows
from tlets_files.tables.layout import Layout, listing
from tlets_files.tables.numbers import Numbers, parse_numbers
from tlets_files.tables.rows import TOLERATED, check_undated, station_rows
from tlets_files.tables.sections import own_rows
from tlets_files.units import known_unit, settle_unit, speed_unit


def read_table(layout: Layout, options: ReadOptions) -> Reports:
    origin, header = layout.origin, layout.header
    origin.columns = {
        "time": ", ".join(header[i] for i in layout.time.values()),
        "value": header[layout.value],
    }
    cells = _load(layout, options)
    seconds, offsets = read_stamps(layout, cells, options)
    rows = ~np.isnan(seconds)
    if not rows.all():
        check_undated(layout, cells, rows)
    rows = kept_rows(layout, cells, rows, options)
    rows = station_rows(layout, cells, rows, options.station)
    if not rows.all():
        cells, seconds, offsets = cells[rows], seconds[rows], offsets[rows]
    if layout.is_inferred:
        _check_width(cells[len(header)])
    origin.n_rows += len(cells)
    offsets = stated_offsets(layout, cells, seconds, offsets)

    reports = _reports(layout, cells, as_stamps(seconds), options)
    if reports.valid.any():
        check_usable(reports)  # a zone's rules cannot place a wildly mistyped year
    zone = options.timezone or layout.zone
    reports.utc = in_utc(reports, offsets, layout.offset, zone)
    reports.in_stated_utc = bool((offsets == 0).all())
    reports.ends_period = ends_period(layout, cells, seconds)
    reports.may_repeat = layout.format.may_repeat
    reports.totals = layout.variable.totals
    add_beside(reports, layout, cells, options)
    return reports


def _load(layout: Layout, options: ReadOptions) -> pd.DataFrame:
    if options.station and "=" in options.station:
        layout.station = layout.chosen(options.station.partition("=")[0], "--station")
    if layout.cells is not None:
        return layout.cells
    width, name = len(layout.header), layout.header[layout.value]
    wanted = [
        *layout.time.values(),
        layout.value,
        layout.northward,
        layout.station,
        layout.unit_column,
        layout.zone_column,
        *layout.flags,
        *(layout.find(flag.format(name)) for flag in layout.format.flags),
        *filters(layout, options),
        *columns_beside(layout, options),
    ]
    if layout.is_inferred:
        wanted.append(width)
    columns = [i for i in wanted if i is not None]
    cells = layout.sheet.load(layout.separator, layout.first, width, columns)
    if cells.empty:
        raise InputError(
            "the table has a header but no rows; download or export it again"
        )
    return own_rows(layout, cells)


def _check_width(spilt: pd.Series) -> None:
    filled = spilt[spilt != ""].str.strip() != ""
    if filled.any():
        raise InputError(
            f"line {filled.idxmax()} has more cells than the header has names; look "
            "for a missing name, or a decimal comma or other separator that is not in "
            "quotes"
        )


def _reports(
    layout: Layout, cells: pd.DataFrame, clock: np.ndarray, options: ReadOptions
) -> Reports:
    """The values in the unit of the series, less what is coded or flagged."""
    origin, text = layout.origin, cells[layout.value]
    numbers = parse_numbers(text, options.decimal, origin, layout.variable.unpack)
    if layout.northward is not None:
        origin.columns["value"] += f", {layout.header[layout.northward]}"
        northward = parse_numbers(cells[layout.northward], options.decimal, origin)
        numbers.values = np.hypot(
            without_codes(numbers.values, options.missing),
            without_codes(northward.values, options.missing),
        )
    gustless = rows_without_gust(layout, cells, clock, numbers, options)
    _account_for_unreadable(layout, text, numbers, gustless)

    reports = Reports(clock, clock, np.where(gustless, np.nan, numbers.values), origin)
    reports.lines, reports.gustless = cells.index.to_numpy(), gustless
    discard_faults(layout, cells, reports, options)
    discard_codes(reports, (*layout.variable.codes, *options.missing))
    reports.values[gustless] = 0
    judge_flags(layout, cells, reports, options)

    beside = _unit_beside(layout, cells, numbers)
    unit = numbers.unit or layout.unit or beside
    reports.values *= settle_unit(origin, unit, options.unit, layout.unit_is_assumed)
    return reports


def _unit_beside(layout: Layout, cells: pd.DataFrame, numbers: Numbers) -> str:
    if layout.unit_column is None:
        return ""
    texts = cells[layout.unit_column][~np.isnan(numbers.values)].drop_duplicates()
    lines = {speed_unit(x) or x: line for line, x in texts.str.strip().items() if x}
    if len(lines) > 1:
        raise InputError(
            f"the rows are in several units ({listing(list(lines))}), from line "
            f"{list(lines.values())[1]}; keep the rows of one"
        )
    return known_unit("".join(lines).replace("ft^3/s", "cfs"))


def _account_for_unreadable(
    layout: Layout, text: pd.Series, numbers: Numbers, gustless: np.ndarray
) -> None:
    is_void = np.isnan(numbers.values) & ~gustless
    layout.origin.drop(BLANK, np.sum(is_void & ~numbers.unreadable))
    if not numbers.unreadable.any():
        return
    words = text[numbers.unreadable]
    line, example = words.index[0], words.iloc[0][:30]
    # A few words are a station's own marks for a missing value.
    if is_void.all() or (words.nunique() > 3 and len(words) > TOLERATED * len(text)):
        raise InputError(
            f"line {line}: {example!r} in column {layout.header[layout.value]} is not "
            f"a number, like {len(words) - 1} more; correct them, or choose another "
            "column with --value-column"
        )
    layout.origin.drop(f"not a number, such as {example!r} on line {line}", len(words))
