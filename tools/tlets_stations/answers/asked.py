"""The answers that go with an analysis, and how its report words things."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from datetime import datetime
from typing import Any

import numpy as np
import pandas as pd

from tlets._support.errors import InputError
from tlets.estimate.anomalies import Record
from tlets_stations.answers.agreement import Timing
from tlets_stations.answers.answerer import Answerer
from tlets_stations.answers.duration import Answer, answer, refusal_of
from tlets_stations.answers.question import (
    PERIODS,
    Question,
    checked_periods,
    in_unit,
    listed,
    questions_of,
    show_zone,
)
from tlets_stations.answers.spells import Spells

MAX_LISTED_RATE = 5  # spells a season, which a list can show one by one


@dataclass(frozen=True)
class View:
    """The unit, the time zone and the return periods of the analyst's figures and tables."""

    unit: str = ""
    zone: str | None = None
    periods: tuple[float, ...] = PERIODS
    durations: tuple[float, ...] | None = (
        None  # for the return levels; None gives the default ones
    )

    def worded(self, record: Record) -> Record:
        """A copy of the record whose amounts are shown in this view's unit."""
        return replace(record, origin=in_unit(record.origin, self.unit))

    def times(self, record: Record, indices: np.ndarray) -> Any:
        """The record's stamps at `indices`, as a pandas index. A record with no dates gives step numbers."""
        if record.start is None:
            return pd.Index(record.offsets[indices])
        times = pd.DatetimeIndex(record.stamps[indices])
        return (
            times.tz_localize("UTC").tz_convert(self.zone or "UTC")
            if record.in_utc
            else times
        )

    def clock(self, record: Record) -> str:
        """The name of the zone of `times`, if they have one."""
        return (self.zone or "UTC") if record.start and record.in_utc else ""

    def hours(self, record: Record, timing: Timing) -> Timing:
        """`timing` shifted to the zone's standard time, in which the daily cycle keeps its place all year."""
        keys = (timing.keys + self._standard_offset(record)) % 24
        order = np.argsort(keys)
        return Timing(keys[order], timing.observed[order], timing.expected[order])

    def standard_clock(self, record: Record) -> str:
        """The UTC offset that `hours` uses, as a label such as " (UTC-8)", or "" if the times have no zone."""
        offset = self._standard_offset(record)
        return (
            ""
            if not self.clock(record)
            else f" (UTC{offset:+d})"
            if offset
            else " (UTC)"
        )

    def _standard_offset(self, record: Record) -> int:
        """The zone's standard offset from UTC in whole hours, in the record's last year."""
        if not (self.zone and self.clock(record)):
            return 0
        year, zone = int(record.seasons[-1]), show_zone(self.zone)
        offsets = [
            datetime(year, month, 1, tzinfo=zone).utcoffset() for month in (1, 7)
        ]
        return int(
            min(offset.total_seconds() for offset in offsets if offset is not None)
            // 3600
        )


@dataclass(frozen=True, eq=False)
class Asked:
    """The answers so far, and the `view` that shows them. The latest comes first, and sets the view's unit."""

    answers: list[Answer] = field(default_factory=list)
    view: View = View()

    @property
    def lead(self) -> Answer | None:
        return self.answers[0] if self.answers else None

    def with_answers(self, new: list[Answer]) -> "Asked":
        """A copy with the `new` answers first. Each replaces any older one to the same question by that family."""
        every: dict[tuple[str, str], Answer] = {}
        for one in new + self.answers:
            every.setdefault((one.question, one.family), one)
        return Asked(
            list(every.values()),
            replace(self.view, unit=new[0].worded_in) if new else self.view,
        )

    def as_in(self, study: Mapping[str, Any]) -> "Asked":
        """A copy with the study's zone and periods. With no threshold, its durations are for the return levels."""
        periods = tuple(checked_periods(study.get("periods", self.view.periods)))
        durations = (
            not listed(study.get("threshold")) and tuple(listed(study.get("duration")))
        ) or self.view.durations
        return replace(
            self,
            view=View(
                self.view.unit,
                study.get("show_zone", self.view.zone),
                periods,
                durations,
            ),
        )


def ask(answerer: Answerer, study: Mapping[str, Any]) -> Asked:
    """The answers to a study's questions, if it has any."""
    record = answerer.basis.sound
    asked = Asked([], View(record.origin.user_unit)).as_in(study)
    questions = questions_of(record, study)
    for one in questions:
        if refusal := refusal_of(answerer, one):
            raise InputError(refusal)
    answers = [
        answer(answerer, one, asked.view.periods, monthly=i == 0)
        for i, one in enumerate(questions)
    ]
    return asked.with_answers(answers)


def question_to_list(record: Record, asked: Asked, spells: Spells) -> Question:
    """The question whose spells the report lists: the latest, or else the mildest tabled threshold with few."""
    if asked.lead:
        return asked.lead.asked
    passed = [
        i for i in np.argsort(record.sign * spells.thresholds) if spells.counts[i]
    ] or [0]
    chosen = next(
        (i for i in passed if spells.rate.estimate[i] <= MAX_LISTED_RATE), passed[-1]
    )
    return Question(
        float(spells.thresholds[chosen]), below=record.below, unit=asked.view.unit
    )
