"""A station's tables. Each prints rounded cells, and holds its rows in full."""

import calendar
from dataclasses import replace
from itertools import groupby

import numpy as np

from tlets._support.display import figures
from tlets._support.table import Table
from tlets.figures.style import station as titled
from tlets_stations.answer import Answer, Cell, ReturnLevels
from tlets_stations.interval import Interval
from tlets_stations.question import Question
from tlets_stations.record.layout import season_name
from tlets_stations.report import rows, words
from tlets_stations.report.words import capital, lasting, percents, plural
from tlets_stations.station import Station

INTERVALS = "Square brackets hold 95% intervals."
MOST_EVENTS = 20  # that are printed
EVENT_COLUMNS = ("start", "end", "hours", "peak", "unit")


def answers(station: Station) -> Table:
    record = station.record
    days = words.in_time_unit(record, 1)
    cells = []
    for answer in station.answers:
        question = capital(answer.question)
        if answer.whole_rate is not None:
            question += ", at the record's end"
        if not answer.trusted:
            question += " (not to be relied on)"
        length = f"{answer.mean_length.times(days)} {record.time_unit}"
        count = f"{answer.observed.count:,}"
        cells.append(
            [question, str(answer.rate), percents(answer.chance), length, count]
        )
    per = season_name(station.side().record)
    header = ["Spells", f"Number per {per}", "Chance of any", "Mean length", "Observed"]
    data = [rows.answer_row(station, answer) for answer in station.answers]
    caption = f"The questions, the latest first. {titled(record)}."
    return Table(caption, header, cells, data, INTERVALS)


def months(station: Station, answer: Answer) -> Table:
    record = station.record
    data = rows.month_rows(answer)
    days = words.in_time_unit(record, 1)
    cells = []
    for row in rows.in_season_order(record, data):
        share = Interval(row["share"], row["share_lower"], row["share_upper"])
        wait = Interval(
            row["wait_mean"], row["wait_mean_lower"], row["wait_mean_upper"]
        )
        shown = {
            "rate": (figures(row["rate"]), 1),
            "share": (str(share.times(100)), 100),
            "wait_mean": (str(wait.times(days)), days),
            "wait_median": (words.short(days * row["wait_median"]), days),
            "wait_p90": (words.short(days * row["wait_p90"]), days),
        }
        line = [calendar.month_abbr[row["month"]]]
        for name, (text, factor) in shown.items():
            line.append(f"{text} ({words.short(factor * row[f'observed_{name}'])})")
        cells.append(line)
    waits = ["Mean wait", "Median wait", "9 in 10 within"]
    header = ["Month", "Spells", "Share of time (%)"]
    header += [f"{name} ({record.time_unit})" for name in waits]
    note = (
        f"{INTERVALS} Round ones hold the record's own figure, with its short gaps "
        "filled. A wait is the time until so long a stretch can start. It is n/a if "
        "too many waits cannot be followed to their end."
    )
    if record.season:
        note += " A month counts only its days in the season."
    caption = (
        f"Spells {answer.question}, by month. {titled(record)}.{words.climate(answer)}"
    )
    return Table(caption, header, cells, data, note)


def return_levels(station: Station, found: ReturnLevels, below: bool | None) -> Table:
    record = station.side(below).record
    origin = station.origin

    def cell(i: int, j: int) -> str:
        def amount(levels: np.ndarray) -> str:
            return words.level(record, origin, levels[i, j], unit=False)

        text = words.level(record, origin, found.level[i, j])
        if np.isnan(found.level[i, j]):
            return text
        if found.beyond[i][j]:
            text += " †"
        if np.isfinite(found.whole[i, j]):
            text += " *"
        text += f" [{amount(found.lower)}, {amount(found.upper)}]"
        if np.isfinite(found.observed[i, j]):
            text += f" ({amount(found.observed)})"
        return text

    per = plural(season_name(record))
    header = ["For", *(f"Once in {period:g} {per}" for period in found.periods)]
    cells = []
    for i, steps in enumerate(found.steps):
        cells.append(
            [record.span(steps), *(cell(i, j) for j in range(len(header) - 1))]
        )
    note = f"{INTERVALS} Round ones hold the observed level. † lies beyond the record."
    if np.isfinite(found.whole).any():
        note += " * is for the record's end; the CSV has the whole record's level too."
    held = "not passed" if record.below else "sustained"
    caption = f"The {words.quantity(record)} that is {held}. {titled(station.record)}."
    return Table(caption, header, cells, rows.level_rows(record, origin, found), note)


def grid(station: Station, found: list[Cell]) -> Table:
    record = station.side().record
    data = []
    for cell in found:
        row = rows.question_row(record, cell.asked)
        row["rate"], row["lower"], row["upper"] = cell.rate.at()
        row |= {"chance": cell.chance, "trusted": cell.trusted}
        data.append(row | {"observed_count": cell.count, "at_end": cell.is_at_end})
    cells = []
    for threshold, group in groupby(found, lambda cell: cell.asked.threshold):
        line = [station.origin.amount(threshold, 6)]
        for cell in group:
            rate = figures(cell.rate.estimate)
            if cell.rate.estimate < words.RAREST:
                rate = f"<{words.RAREST:g}"
            line.append(f"{rate}{' *' if cell.is_at_end else ''} ({cell.count:,})")
        cells.append(line)
    steps = sorted({cell.asked.steps for cell in found})
    header = [capital(record.side), *(f"{record.span(n)} or more" for n in steps)]
    note = "In brackets is the number in the record. The CSV has the intervals."
    if any(cell.is_at_end for cell in found):
        note += " * is for the record's end."
    caption = f"Spells per {season_name(record)}. {titled(station.record)}."
    return Table(caption, header, cells, data, note)


def longest(station: Station, found: list[Cell]) -> Table:
    side = station.side()
    record = side.record
    periods = station.view.periods
    origin = station.origin
    cells, data = [], []
    for cell in (cell for cell in found if cell.asked.steps == 1):
        seen = cell.observed_longest * record.time_per_step
        line = [origin.amount(cell.asked.threshold, 6)]
        for j, period in enumerate(periods):
            length, lower, upper = cell.longest[j].times(record.time_per_step).at()
            steps = int(np.nan_to_num(cell.longest.estimate[j]))
            source = side.source(replace(cell.asked, steps=max(steps, 1)))
            mark = " *" if source is side.present else ""
            text = f"{length:g}{mark} [{lower:g}, {upper:g}]"
            line.append(text.replace("nan", "n/a"))
            row = {"threshold": cell.asked.threshold / origin.user_factor}
            row |= {"period": period, "longest": length, "lower": lower, "upper": upper}
            units = {"unit": origin.user_unit, "length_unit": record.time_unit}
            row["observed_longest"] = seen
            data.append(row | units | {"at_end": bool(mark)})
        cells.append([*line, f"{seen:g}"])
    header = [capital(record.side), *(f"Once in {period:g}" for period in periods)]
    caption = (
        f"The longest spell, in {record.time_unit}, to expect once in so many "
        f"{plural(season_name(record))}. {titled(station.record)}."
    )
    note = INTERVALS
    if any(row["at_end"] for row in data):
        note += " * is for the record's end."
    return Table(caption, [*header, "Longest observed"], cells, data, note)


def events(station: Station, asked: Question) -> Table:
    record = station.side(asked.below).record
    origin = station.origin
    data = rows.event_rows(station, asked, origin)
    cells = []
    for row in sorted(data, key=lambda row: -row["hours"])[:MOST_EVENTS]:
        times = [words.moment(record, row[end]) for end in ("start", "end")]
        peak = words.level(record, origin, row["peak"] * origin.user_factor)
        cells.append([lasting(record, row["hours"]), *times, peak])
    for row in data:
        row["unit"] = origin.user_unit
        if record.start:
            row |= {end: row[end].isoformat() for end in ("start", "end")}
    peak = "Lowest" if asked.below else "Peak"
    note = _zone_note(station)
    if len(data) > MOST_EVENTS:
        note += f" These are the longest of {len(data):,}; the CSV has all, by date."
    caption = f"Observed spells {asked.words(record)}. {titled(station.record)}."
    header = ["Length", "Start", "End", peak]
    return Table(caption, header, cells, data, note.strip(), columns=EVENT_COLUMNS)


def season_counts(station: Station, asked: Question) -> Table:
    record = station.side(asked.below).record
    data = rows.season_rows(record, asked)
    cells = []
    for row in data:
        start = str(row.get("start", row["season"]))
        time = lasting(record, row["hours"])
        cells.append([start, f"{row['spells']:,}", time, f"{row['coverage']:.0%}"])
    per = season_name(record)
    header = ["From", "Spells", "Time in them", "Recorded"]
    caption = f"Observed spells {asked.words(record)}, by {per}."
    return Table(f"{caption} {titled(station.record)}.", header, cells, data)


def faults(station: Station) -> Table:
    screened = station.side().screened
    record = screened.as_read
    origin = station.origin
    fates = dict.fromkeys(screened.left_out, "left out or filled in")
    fates |= dict.fromkeys(screened.doubtful, "doubtful, and kept")
    cells, data = [], []
    for fault in screened.faults:
        start, end = station.times(record, np.array([fault.first, fault.last]))
        fate = fates.get(fault, "kept as real")
        row = {"fault": fault.kind, "start": str(start), "end": str(end)}
        extremes = {"lowest": fault.lowest, "highest": fault.highest}
        values = {name: x / origin.user_factor for name, x in extremes.items()}
        rest = {"unit": origin.user_unit, "treated": fate}
        data.append({**row, "values": fault.count, **values, **rest})
        times = words.moment(record, start), words.moment(record, end)
        amounts = dict.fromkeys(origin.amount(x, 4) for x in extremes.values())
        cells.append([capital(fault.kind), *times, " to ".join(amounts), fate])
    caption = f"What the screening found. {titled(station.record)}."
    header = ["Kind", "From", "To", "Values", "Treated as"]
    return Table(caption, header, cells, data, _zone_note(station))


def _zone_note(station: Station) -> str:
    if station.record.start and station.record.in_utc:
        return f"Times are in {station.view.zone or 'UTC'}."
    return ""
