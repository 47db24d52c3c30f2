"""Rates, chances and amounts in everyday words.

"Once in N" is kept for one over a chance. A rate is a number in 1, 10 or 100 seasons.
"""

import math

import numpy as np

from tlets._support.display import figures, number
from tlets.estimate.anomalies import Record
from tlets.estimate.origin import Origin
from tlets_stations.answer import Answer
from tlets_stations.interval import Interval

RAREST = 1e-4  # spells a season; no record can tell rarer ones apart


def plural(per: str) -> str:
    """Such as "seasons", or "stretches of 92 days"."""
    if per[0].isdigit():
        return f"stretches of {per}"
    return f"{per}s"


def one(per: str) -> str:
    if per[0].isdigit():
        return per
    return f"a {per}"


def short(value: float) -> str:
    return figures(value).removesuffix(".0")


def how_often(rate: Interval, per: str) -> str:
    """Such as "3.2 spells in 10 seasons (95% interval: 1.1 to 6.5)"."""
    seasons, within = 1, f"in {one(per)}"
    if rate.estimate < 0.95:
        seasons = 10 if rate.estimate >= 0.095 else 100
        within = f"in {seasons} {plural(per)}"
    estimate, lower, upper = map(short, rate.times(seasons).at())
    if rate.estimate < RAREST:
        estimate = f"under {short(seasons * RAREST)}"
    text = f"{estimate} {'spell' if estimate == '1' else 'spells'} {within}"
    if rate.lower < RAREST:
        return f"{text} (95% interval: at most {upper})"
    if math.isfinite(rate.upper):
        return f"{text} (95% interval: {lower} to {upper})"
    return text


def percent(chance: float) -> str:
    """No estimate is called certain or impossible."""
    if math.isnan(chance):
        return "n/a"
    if chance > 0.99:
        return "over 99%"
    if chance < 0.001:
        return "under 0.1%"
    return f"{figures(100 * chance)}%"


def percents(chance: Interval) -> str:
    estimate, lower, upper = map(percent, chance.at())
    if lower == upper:
        return estimate
    return f"{estimate} [{lower}, {upper}]"


def lasting(record: Record, hours: float) -> str:
    """A time in hours, or in days for a daily record."""
    if math.isnan(hours):
        return "n/a"
    length = short(in_time_unit(record, hours))
    if length == "1":
        return record.span(1 / record.time_per_step)
    return f"{length} {record.time_unit}"


def in_time_unit(record: Record, hours: float) -> float:
    return hours * record.time_per_step / record.step_hours


def level(record: Record, origin: Origin, value: float, unit: bool = True) -> str:
    """A value, to two digits of the record's spread or of its far smaller lows."""
    if math.isnan(value):
        return "n/a"
    size = record.values.std()
    if record.below and record.values.min() >= 0:  # floods dwarf a river's low flows
        size = min(size, np.quantile(record.values[record.values > 0], 0.01))
    digits = max(0, 1 - math.floor(math.log10(size / origin.user_factor)))
    text = number(value / origin.user_factor, digits)
    if unit:
        return f"{text} {origin.user_unit}".strip()
    return text


def moment(record: Record, time: object) -> str:
    """One of `Station.times`, without its zone."""
    if record.start is None:
        return f"step {time:,}"
    return str(time)[: 16 if record.step_hours < 24 else 10]


def climate(answer: Answer) -> str:
    """A sentence to follow a title, if the answer is for the record's end."""
    if answer.whole_rate is None:
        return ""
    return " Estimates are for the record's end, and observations of all years."


def quantity(record: Record) -> str:
    """What the values are. A record with no dates is taken to hold anomalies."""
    if record.start is None:
        return "anomaly"
    return f"{record.origin.statistic} {record.origin.quantity}".strip()


def capital(text: str) -> str:
    return text[:1].upper() + text[1:]
