"""Return levels: the value that is sustained for a given time once in so many seasons."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.special import bdtrc

from tlets._support.arrays import FloatArray
from tlets._support.errors import InputError
from tlets.estimate.anomalies import Record
from tlets_stations.actual.counting import just_above
from tlets_stations.actual.maxima import sustained_maxima
from tlets_stations.answers.answerer import Answerer, much_the_same
from tlets_stations.answers.cautions import about_season
from tlets_stations.answers.question import (
    DURATIONS,
    checked_periods,
    duration_steps,
    listed,
)
from tlets_stations.answers.spells import once_in
from tlets_stations.record import words
from tlets_stations.record.layout import full_seasons, record_layout, whole_season


@dataclass(frozen=True, eq=False)
class ReturnLevels:
    """A row for each of `steps` and a column for each of `periods`, in the unit of the series.

    A season's sustained maximum is the highest value that `steps` consecutive values all reach; for low spells, the
    lowest that none exceeds. `maxima` has those of the record's full seasons, and `observed` their quantiles.
    A level is `beyond` the record if its period is longer than the record, or if no season has reached it.
    `highest` is the record's most extreme value, and `notes` say where the record speaks against the levels.
    If the record has changed, the levels are for its end, and `whole` has those of the whole record's climate.
    A level that a fault of the record hides is NaN.
    """

    family: str
    steps: list[int]
    periods: list[float]
    level: FloatArray
    lower: FloatArray
    upper: FloatArray
    observed: FloatArray
    maxima: list[FloatArray]
    beyond: list[list[bool]]
    highest: float
    notes: list[str]
    whole: FloatArray | None = None


def return_levels(
    answerer: Answerer, periods: Any, steps: Sequence[int]
) -> ReturnLevels:
    basis, periods, steps = answerer.basis, checked_periods(periods), sorted(set(steps))
    record, limits = basis.sound, answerer.chosen_law().level(periods, steps)
    whole = answerer.law().level(periods, steps)[0]
    is_changed = not np.allclose(whole, limits[0])
    (own, full), modelled = (
        _maxima(record, steps),
        _maxima(
            (is_changed and answerer.present)
            and answerer.present.record
            or answerer.record,
            steps,
        )[1],
    )
    observed = np.array([once_in(row, periods) for row in full])
    beyond = np.isnan(observed) | (limits[0] > own.max(axis=1, keepdims=True))
    notes = about_season(record)

    def amount(value: float) -> str:
        return record.origin.amount(record.sign * value + 0.0)

    def cell(i: int, j: int) -> str:
        return f"the level of period {periods[j]:g} for {record.span(steps[i])}"

    if text := words.left_out(basis.screened):
        if answerer.as_read:
            as_read = answerer.as_read.chosen_law().level(periods, steps)[0]
            text += f" The record as it was read gives {amount(as_read[0, -1])} for {cell(0, -1)}."
        notes.append(text)
    if answerer.other:
        dropped = answerer.other.chosen_law().level(periods, steps)
        if (in_doubt := ~much_the_same(limits[0], *dropped)).any():
            i, j = np.argwhere(in_doubt)[0]
            kept = f"{amount(limits[0, i, j])} for {cell(i, j)}"
            why = words.doubt(
                basis.screened, record.origin, kept, amount(dropped[0, i, j])
            )
            notes.insert(0, f"Some return levels cannot be given, because {why}.")
            limits = np.where(in_doubt, np.nan, limits)
    # A level at a sensor's cap could really be any higher one, so it counts as unknown.
    unknown = just_above(limits) >= basis.ceiling
    limits = np.where(unknown | unknown[0], np.nan, limits)
    if unknown[0].any():
        notes.insert(
            0, f"Some return levels cannot be given, because {basis.refusal()}."
        )
    notes += _against_record(answerer.record, steps, periods, limits[0], modelled)
    level, lower, upper = (
        record.sign * limits[[0, 2, 1] if record.below else [0, 1, 2]] + 0.0
    )
    whole = record.sign * whole if is_changed else None
    maxima, highest = (
        [record.sign * row for row in full],
        float(record.values[record.signed.argmax()]),
    )
    figures = level, lower, upper, record.sign * observed + 0.0
    return ReturnLevels(
        answerer.family,
        steps,
        periods,
        *figures,
        maxima,
        beyond.tolist(),
        highest,
        notes,
        whole,
    )


def _maxima(record: Record, steps: list[int]) -> tuple[FloatArray, list[FloatArray]]:
    """The signed maxima of every season, and those of the full ones."""
    own = sustained_maxima(record.signed[None], record_layout(record), steps)[:, 0]
    return own, [row[np.isfinite(row)] for row in own[:, full_seasons(record)]]


def _against_record(
    record: Record,
    steps: list[int],
    periods: list[float],
    level: FloatArray,
    maxima: list[FloatArray],
) -> list[str]:
    """Notes on any level that the record's seasons exceed too often for chance, or the rarest if it is exceeded."""
    notes, passes = [], "fall below" if record.below else "pass"
    bars = (
        level + 0.05 * record.values.std()
    )  # a level is unrounded, so the record must pass it clearly
    passed = np.array(
        [
            np.sum(row[:, None] > bar, axis=0)
            for row, bar in zip(maxima, bars, strict=True)
        ]
    )
    seasons = np.array([[len(row)] for row in maxima])
    chances = bdtrc(
        passed - 1, seasons, 1 / np.array(periods)
    )  # the chance of at least so many exceedances
    i, j = np.unravel_index(np.argmin(chances), chances.shape)
    if chances[i, j] < 0.01:
        notes.append(
            f"The record disagrees with these levels: {passed[i, j]} of its {seasons[i, 0]} full seasons {passes} the "
            f"level of period {periods[j]:g} for {record.span(steps[i])}. Treat the levels as too mild."
        )
    if (
        steps[0] == 1
        and periods[-1] > seasons[0, 0]
        and record.signed.max() > bars[0, -1]
    ):
        notes.append(
            f"The record's most extreme value lies beyond the level of period {periods[-1]:g}. That happens by "
            f"chance in {1 - (1 - 1 / periods[-1]) ** max(seasons[0, 0], 1):.0%} of records this long; it may also be "
            "a fault, or a rarer kind of storm than the levels allow for."
        )
    return notes[::-1]


def steps_of(record: Record, durations: Any) -> list[int]:
    """The durations in steps. None gives the default durations that fit into a season."""
    if durations is None:
        durations = [
            d
            for d in DURATIONS
            if d <= len(whole_season(record)) * record.time_per_step
        ]
    if not listed(durations):
        raise InputError("durations is empty; give at least one")
    return [duration_steps(record, duration) for duration in listed(durations)]
