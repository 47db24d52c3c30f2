"""The answers in plain sentences, for the report and the terminal."""

import calendar
import math
from dataclasses import replace

import numpy as np

from tlets.estimate.anomalies import Record
from tlets_stations.answer import Answer, Cell, ReturnLevels
from tlets_stations.interval import Interval
from tlets_stations.question import PERIODS
from tlets_stations.record.layout import (
    FULL,
    coverage,
    ends_make_a_year,
    record_layout,
    season_name,
    whole_season,
)
from tlets_stations.record.years import parse_day
from tlets_stations.report import words
from tlets_stations.report.words import capital, how_often, one, percent, plural
from tlets_stations.station import Station

UNTRUSTED = " Do not rely on this: see the note below."
FILLED = 0.005  # a smaller share of missing steps is not worth a sentence


def question(station: Station, answer: Answer) -> str:
    quantity = words.quantity(station.record)
    return f"How often does the {quantity} stay {answer.question}?"


def about_answer(station: Station, answer: Answer) -> list[str]:
    """The estimate, and then the record's own count. `cautions` has the other notes."""
    record = station.side(answer.asked.below).record
    text = f"Expect {how_often(answer.rate, answer.per)}."
    if not answer.trusted:
        text += UNTRUSTED
    if answer.whole_rate is not None:
        whole = how_often(Interval(answer.whole_rate), answer.per)
        text += f" {_at_end(station)} The whole record gives {whole}."
    sentences = [text]
    if answer.mended:
        sentences.append(answer.mended)
    if answer.rate.estimate >= words.RAREST:
        sentences.append(
            f"{_chance(answer.chance.estimate, answer.per)} Such spells last "
            f"{words.lasting(record, answer.mean_length.estimate)} on average, and add "
            f"up to {words.lasting(record, answer.hours.estimate)} in "
            f"{one(answer.per)}."
        )
    if answer.asked.below and answer.months:
        # A few long spells can fill much of the time, so their number would mislead.
        share = capital(percent(answer.months.overall_share))
        text = f"{share} of the time lies in such a spell"
        if math.isfinite(answer.months.overall_wait):
            wait = words.lasting(record, answer.months.overall_wait)
            text += f", and the wait for one is {wait} on average"
        sentences.append(f"{text}.")
    if answer.periods != PERIODS:
        sentences += _about_periods(station, answer)
    return [*sentences, _observed(station, record, answer), *about_years(record)]


def cautions(answer: Answer) -> list[str]:
    return [note for note in answer.notes if note != answer.mended]


def about_cell(station: Station, cell: Cell) -> list[str]:
    record = station.side().record
    per = season_name(record)
    held = f"{_held(record, cell.count)}."
    if math.isnan(cell.chance):
        return [f"No estimate is given. {held}", *cell.notes]
    text = f"Expect {how_often(cell.rate, per)}."
    if cell.is_at_end:
        text += f" {_at_end(station)}"
    return [f"{text} {_chance(cell.chance, per)} {held}", *cell.notes]


def about_levels(station: Station, found: ReturnLevels, record: Record) -> list[str]:
    """On the shortest duration and a middle one, for the period nearest to ten."""
    j = leading_period(found.periods)
    sentences = []
    for i in sorted({0, len(found.steps) // 2}):
        sentences += _about_level(station, found, record, i, j)
    most = words.level(record, station.origin, found.highest)
    end = "lowest" if record.below else "highest"
    return [*sentences, f"The record's {end} value is {most}.", *about_years(record)]


def leading_period(periods: tuple[float, ...]) -> int:
    return int(np.argmin(abs(np.array(periods) - 10)))


def about_months(station: Station, answer: Answer) -> list[str]:
    months = answer.months
    if months is None or not months.share.estimate.any():
        return []
    shares = months.share.estimate
    most = calendar.month_name[months.months[shares.argmax()]]
    least = calendar.month_name[months.months[shares.argmin()]]
    sentences = [
        f"Such spells fill the most time in {most} ({percent(shares.max())}), and the "
        f"least in {least} ({percent(shares.min())})."
    ]
    waits = months.wait_mean.estimate
    if np.isfinite(waits).all():
        longest = calendar.month_name[months.months[waits.argmax()]]
        wait = words.lasting(station.record, waits.max())
        sentences.append(
            f"The wait for one is longest in {longest}: {wait} on average."
        )
    return sentences


def about_years(record: Record) -> list[str]:
    if not whole_season(record).joined:
        return []
    start = parse_day(record.year_start)
    return [f"Each year starts on {start.day} {start:%B}; --year-start sets the day."]


def _chance(chance: float, per: str) -> str:
    text = f"The chance of at least one in {one(per)} is {percent(chance)}"
    if 0.001 <= chance <= 0.5:
        period = words.short(float(f"{1 / chance:.2g}"))
        text += f", which is once in {period} {plural(per)}"
    return f"{text}."


def _at_end(station: Station) -> str:
    year = station.record.stamps[-1].item().year
    return f"This is for the record's end, {year}, since it has changed."


def _about_level(
    station: Station, found: ReturnLevels, record: Record, i: int, j: int
) -> list[str]:
    if math.isnan(found.level[i, j]):
        return []

    def amount(levels: np.ndarray, unit: bool = True) -> str:
        return words.level(record, station.origin, levels[i, j], unit)

    limits = f"{amount(found.lower, False)} to {amount(found.upper, False)}"
    # A level at the end of the range, as of no rain, may come far more often.
    often = "At least" if found.level[i, j] == found.highest else "About"
    text = (
        f"{often} once in {found.periods[j]:g} {plural(season_name(record))}, the "
        f"{words.quantity(record)} stays at or {record.side} {amount(found.level)} for "
        f"{record.span(found.steps[i])} (95% interval: {limits})."
    )
    if found.beyond[i][j]:
        text += " That lies beyond what the record can confirm."
    if math.isfinite(found.whole[i, j]):
        text += f" {_at_end(station)} The whole record gives {amount(found.whole)}."
    return [text]


def _about_periods(station: Station, answer: Answer) -> list[str]:
    """For each period that was asked for: the longest spell, and the level."""
    record = station.side(answer.asked.below).record
    duration = answer.asked.steps * record.time_per_step
    found = station.levels(record.below, replace(station.view, durations=(duration,)))
    sentences = []
    for j, period in enumerate(answer.periods):
        sentences += _about_level(station, found, record, 0, j)
        longest, lower, upper = answer.longest[j].at()
        if longest:
            limits = [f"{words.in_time_unit(record, x):g}" for x in (lower, upper)]
            sentences.append(
                f"About once in {period:g} {plural(answer.per)}, a spell beyond the "
                f"threshold lasts {words.lasting(record, longest)} or more (95% "
                f"interval: {' to '.join(limits)})."
            )
    return sentences


def _observed(station: Station, record: Record, answer: Answer) -> str:
    seen = answer.observed
    text = _held(record, seen.count)
    if seen.count:
        rate = how_often(Interval(seen.rate.estimate), answer.per)
        text += f", which is {rate}"
        if coverage(record).min() < FULL:
            text += " for the time that was recorded"
    if seen.longest:
        (start,) = station.times(record, np.array([seen.longest_start]))
        text += (
            ". Its longest spell beyond the threshold lasted "
            f"{words.lasting(record, seen.longest)}, from {words.moment(record, start)}"
        )
    if record.missing_share > FILLED:
        text += (
            ". It has gaps, which cut spells, so the estimate fills the short gaps and "
            "allows for the others"
        )
    return f"{text}."


def _held(record: Record, count: int) -> str:
    per = season_name(record)
    seasons = record_layout(record).n_seasons - ends_make_a_year(record)
    within = f"{seasons:,} {plural(per)}" if seasons > 1 else one(per)
    number = f"{count:,}" if count else "none"
    return f"The record holds {number} in {within}"
