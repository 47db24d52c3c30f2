"""One station's record, with its fit and the questions that were asked of it."""

from dataclasses import replace
from datetime import UTC, date, datetime

import numpy as np

from tlets._support.errors import InputError
from tlets._support.settings import Settings
from tlets.estimate.anomalies import Record
from tlets.estimate.origin import Origin
from tlets_files.preprocess import on_side
from tlets_stations.answer import Answer, ReturnLevels
from tlets_stations.asking import levels, spells
from tlets_stations.asking.answerer import Answerer, Fit
from tlets_stations.question import (
    Keys,
    Question,
    View,
    in_unit,
    level_steps,
    questions_of,
    zone_of,
)
from tlets_stations.record.screened import Screened
from tlets_stations.record.screening import screen
from tlets_stations.record.years import parse_day, with_years

FEWEST_VALUES = 300  # so that the top tenth of them has a tail to fit


class Station:
    """`record` is as it was read. `questions` are those to report, the latest first."""

    def __init__(
        self, record: Record, settings: Settings, fitted: Fit | None = None
    ) -> None:
        if len(record.values) < FEWEST_VALUES or np.ptp(record.values) == 0:
            raise InputError(
                f"the record has {len(record.values):,} values, of which "
                f"{len(np.unique(record.values)):,} are distinct, and a fit needs "
                f"{FEWEST_VALUES} that vary; use more data"
            )
        if settings.year_start:
            parse_day(settings.year_start)
            if record.season:
                record.origin.notice("A season is given, so --year-start is not used.")
        self.record = record
        self.settings = settings
        self.fitted = fitted or Fit(screen(record))
        self.questions: list[Question] = []
        self.view = View(record.origin.user_unit)
        self.remade = ""  # why the answers differ from those that were saved, if so
        self._sides: dict[bool, Answerer] = {}
        self._answers: dict[tuple[Question, tuple[float, ...]], Answer] = {}

    def side(self, below: bool | None = None) -> Answerer:
        """What answers on low spells, or on high ones. By default, as the record is."""
        below = self.record.below if below is None else bool(below)
        if below not in self._sides:
            record = with_years(on_side(self.record, below), self.settings.year_start)
            screened = Screened(record, self.fitted.findings, self.settings.faults)
            self._sides[below] = Answerer(screened, self.settings, self.fitted)
        return self._sides[below]

    def answer_to(self, asked: Question, monthly: bool = False) -> Answer:
        key = asked, self.view.periods
        if key not in self._answers or (monthly and not self._answers[key].months):
            side = self.side(asked.below)
            self._answers[key] = spells.answer(side, asked, self.view.periods, monthly)
        return self._answers[key]

    def checked(self, asked: Question) -> Question:
        refusal = self.side(asked.below).refusal(asked)
        if refusal:
            raise InputError(refusal)
        return asked

    def ask(self, keys: Keys, below: bool | None = None) -> list[Question]:
        """Take up a study's view and its questions, and give the new questions."""
        side = self.side(below)
        new = [self.checked(asked) for asked in questions_of(side.record, keys)]
        self.view = self.view.as_in(keys)
        self.keep(new)
        if not new:
            self.levels(below, strict=True)
        return new

    def keep(self, new: list[Question]) -> None:
        """Report these questions first, and in their unit."""
        by_words: dict[str, Question] = {}
        for asked in new + self.questions:
            by_words.setdefault(asked.words(self.record), asked)
        self.questions = list(by_words.values())
        if new:
            self.view = replace(self.view, unit=new[0].worded_in)

    @property
    def answers(self) -> list[Answer]:
        """The answers to `questions`. The first has its months."""
        return [self.answer_to(one, i == 0) for i, one in enumerate(self.questions)]

    def levels(
        self, below: bool | None = None, view: View | None = None, strict: bool = False
    ) -> ReturnLevels:
        """The view's return levels. If `strict`, to refuse them all is an error."""
        side = self.side(below)
        view = view or self.view
        steps = level_steps(side.record, view.durations)
        origin = in_unit(self.record.origin, view.unit)
        found = levels.return_levels(side, view.periods, steps, origin)
        if strict and np.isnan(found.level).all():
            raise InputError(found.refusal)
        return found

    @property
    def origin(self) -> Origin:
        """The record's origin, with its amounts in the unit of the report."""
        return in_unit(self.record.origin, self.view.unit)

    def times(
        self, record: Record, indices: np.ndarray, zone: str | None = None
    ) -> list[datetime] | list[date] | list[int]:
        """The stamps at `indices` in the zone shown, or step numbers with no dates."""
        if record.start is None:
            return record.offsets[indices].tolist()
        stamps = record.stamps[indices].tolist()
        if not record.in_utc:
            return stamps
        shown = zone_of(zone or self.view.zone) or UTC
        return [stamp.replace(tzinfo=UTC).astimezone(shown) for stamp in stamps]
