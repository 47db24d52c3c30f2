"""The notes that go beside an answer."""

import numpy as np

from tlets.estimate.anomalies import Record, describe_season
from tlets.estimate.origin import Origin
from tlets_stations.asking.answerer import Answerer
from tlets_stations.model.spells import signed_limit
from tlets_stations.question import Question, in_unit
from tlets_stations.record import findings
from tlets_stations.record.layout import COMMON_YEAR, is_cut, season_name, season_stamps

TIE = 0.05  # of the resolution; it catches whole mph stored in m/s to two decimals


def about_threshold(answerer: Answerer, asked: Question) -> list[str]:
    record = answerer.record
    origin = in_unit(record.origin, asked.worded_in)
    notes = [origin.combined] if origin.combined else []
    is_beyond = record.signed > signed_limit(record, asked.threshold)
    if not is_beyond.any():
        most = origin.amount(record.values[record.signed.argmax()])
        notes.append(
            f"No value in the record is {record.side} the threshold (the most extreme "
            f"is {most}), so the answer is extrapolated."
        )
    resolution = answerer.whole.model.climate.marginal.rounding.resolution
    tolerance = max(TIE * resolution, 1e-6 * abs(asked.threshold))
    is_tied = abs(record.values - asked.threshold) <= tolerance
    counted = np.sum(is_tied & is_beyond)
    left = np.sum(is_tied & ~is_beyond)
    if left > 0.1 * is_beyond.sum():
        notes.append(
            f"{left:,} values equal the threshold, and do not count as "
            f"{record.side} it."
        )
    if counted > 0.1 * is_beyond.sum():
        stored = origin.amount(record.values[is_tied & is_beyond][0], 6)
        notes.append(
            f"{counted:,} values are stored as about {stored}, which is just "
            f"{record.side} the threshold, so they count. If they were meant to equal "
            "it, move the threshold a little past them."
        )
    return notes


def about_season(record: Record) -> list[str]:
    if not is_cut(record):
        return []
    first, last = season_stamps(record, COMMON_YEAR)[[0, -1]].tolist()
    return [
        f"The file covers only part of the season, {describe_season(record.season)}. "
        f"The figures are for the {season_name(record)} that it covers, between "
        f"{first.day} {first:%B} and {last.day} {last:%B}, and say nothing of the "
        "rest. Give a --season that the file covers."
    ]


def about_change(answerer: Answerer, origin: Origin, is_at_end: bool) -> list[str]:
    if answerer.drift is None:
        return []
    text = findings.change(answerer.drift, origin)
    if not is_at_end:
        text += ", which is too little to move this answer beyond its interval"
    return [f"{text}."]
