"""Rates, chances and thresholds in everyday words."""

import math
from typing import Any

from tlets.estimate.anomalies import Record
from tlets.estimate.origin import Origin
from tlets_stations.interval import figures

RAREST = 10_000  # seasons. No record can tell rarer events apart


def plural(per: str) -> str:
    """The plural of a rate's time unit, such as "seasons" or "stretches of 92 days"."""
    return f"stretches of {per}" if per[0].isdigit() else f"{per}s"


def stretches(count: float, per: str) -> str:
    return f"{figures(float(f'{count:.2g}')).removesuffix('.0')} {plural(per)}"


def whole_range(value: float, lower: float, upper: float) -> str:
    return (
        f"{value:.0f} [{lower:.0f}, {upper:.0f}]"
        if math.isfinite(upper)
        else f"{value:.0f}"
    )


def how_often(rate: float, per: str) -> str:
    """A rate in words, such as "3.2 times a season", "once a season" or "once in 20 seasons"."""
    each = f"in {per}" if per[0].isdigit() else f"a {per}"
    if rate >= 0.95:
        return (
            f"once {each}"
            if rate < 1.05
            else f"{figures(rate).removesuffix('.0')} times {each}"
        )
    if rate * RAREST < 1:
        return f"less than once in {stretches(RAREST, per)}"
    return f"once in {stretches(1 / rate, per)}"


def about(rate: float, per: str) -> str:
    return ("about " if rate * RAREST >= 1 else "") + how_often(rate, per)


def range_of(lower: float, upper: float, per: str) -> str:
    """A rate's 95% interval, or nothing if it has none."""
    if not math.isfinite(upper):
        return ""
    if lower * RAREST < 1:
        return f"at most {how_often(upper, per)}"
    if lower >= 1.05:
        return f"from {figures(lower).removesuffix('.0')} to {how_often(upper, per)}"
    return f"from {how_often(lower, per)} to {how_often(upper, per)}"


def percent(chance: float) -> str:
    if not 0.001 <= chance <= 0.99:
        return (
            "over 99%" if chance > 0.99 else "under 0.1%" if chance < 0.001 else "n/a"
        )
    return f"{figures(100 * chance)}%"


def quoted(origin: Origin, threshold: float) -> str:
    """A threshold with its unit, to six figures, or to four for a speed, which may have been converted."""
    return origin.amount(threshold, 4 if origin.unit == "m/s" else 6)


def warnings_beside(origin: Origin, said: list[str]) -> list[str]:
    """The record's warnings, without the one about its faults if the texts in `said` already mention them."""
    is_told = origin.faults and any(origin.faults in text for text in said)
    return [text for text in origin.warnings if not (is_told and origin.faults in text)]


def quantity(record: Record) -> str:
    """What the values are. A record with no dates is taken to hold anomalies."""
    return (
        f"{record.origin.statistic} {record.origin.quantity}".strip()
        if record.start
        else "anomaly"
    )


def in_time_unit(record: Record, hours: Any) -> Any:
    """Hours as they are printed: in days for a daily record."""
    return hours * record.time_per_step / record.step_hours


def capital(text: str) -> str:
    return text[:1].upper() + text[1:]
