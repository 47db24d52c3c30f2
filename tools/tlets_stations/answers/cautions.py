"""Cautions to show beside an answer."""

import numpy as np

from tlets.estimate.anomalies import Record, describe_season
from tlets_stations.actual.counting import just_above
from tlets_stations.answers.question import Question, in_unit
from tlets_stations.record.layout import COMMON_YEAR, is_cut, season_stamps, template

TIE_TOLERANCE = 0.05  # a share of the resolution; it catches whole mph stored in m/s to two decimals


def about_threshold(record: Record, resolution: float, question: Question) -> list[str]:
    values, side, threshold = (
        record.signed,
        record.side,
        record.sign * question.threshold,
    )
    beyond, tied = (
        np.sum(values > just_above(threshold)),
        np.isclose(values, threshold, 1e-6, 0).sum(),
    )
    notes = [record.origin.combined] if record.origin.combined else []
    if beyond == 0:
        most = in_unit(record.origin, question.unit).amount(
            record.sign * values.max() + 0.0
        )
        most = f"the {'lowest' if record.below else 'highest'} is {most}"
        notes.append(
            f"No value in the record is {side} the threshold ({most}), so the answer is extrapolated."
        )
    if tied > 0.1 * beyond:
        notes.append(
            f"{tied:,} values equal the threshold, and do not count as {side} it."
        )
    elif (
        (near := abs(values - threshold) < TIE_TOLERANCE * resolution).sum()
        > 0.1 * beyond
        > 0
    ):
        notes.append(
            f"{near.sum():,} values equal the threshold but for rounding, and {np.sum(values[near] > threshold):,} of "
            f"them count as {side} it. A slightly different threshold may change the answer."
        )
    return notes


def about_season(record: Record) -> list[str]:
    """A note if the figures are not for the season that was asked about."""
    if not is_cut(record):
        return []
    first, last = (
        stamp.item() for stamp in season_stamps(record, COMMON_YEAR)[[0, -1]]
    )
    return [
        f"The file covers only part of the season, {describe_season(record.season)}. The figures are for the "
        f"{template(record).name} that it covers, between {first.day} {first:%B} and {last.day} {last:%B}, "
        "and say nothing of the rest. Give a --season that the file covers."
    ]
