"""The questions that an analysis answers about the actual values."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING, Self, TypeVar

from tlets.analysis.actual.doubt import measure_doubt
from tlets.analysis.actual.model import ActualModel
from tlets.analysis.answers import duration as durations
from tlets.analysis.answers import levels
from tlets.analysis.answers.answerer import Answerer
from tlets.analysis.answers.asked import Asked, View
from tlets.analysis.answers.events import find_events
from tlets.analysis.answers.question import Question, checked_periods, parse_threshold, question, show_zone
from tlets.models import find_family
from tlets.outputs.tables.events import event_columns
from tlets.outputs.tables.levels import level_rows
from tlets.records.preprocess import on_side
from tlets.study.declaration import Results
from tlets.study.pipeline import Steps

if TYPE_CHECKING:
    import pandas as pd

T = TypeVar("T")
Threshold = float | str
LIST_STEPS = ("asked", "answer", "event_list")  # these follow the latest question
VIEW_STEPS = ("view", "sustained", "grid")  # ... and these its unit, the zone and the periods


class Asking(Steps):
    """The part of `Analysis` that answers questions."""

    def duration(
        self,
        threshold: Threshold,
        duration: float | None = None,
        family: str | None = None,
        lull: float = 0,
        below: bool | None = None,
    ) -> durations.Answer:
        """How often the actual value stays beyond a threshold for a given time.

        Parameters
        ----------
        threshold
            A number in the unit of the series, which for wind is m/s, or text with a unit, such as "25mph".
        duration
            The least length of a spell, in hours, or in days for a daily record. By default, one step.
        family
            The model family. By default, the recommended one.
        lull
            The hours (or days) on the other side of the threshold that a spell survives. A missing step ends it.
        below
            Whether the spells are low ones. By default, as in `analyse`. The other side needs a fit of its own,
            which is made on first use.

        Returns
        -------
        Answer
            The `rate` per season, the `chance` of any, the `hours` in them, their `mean_length` and the
            `longest`, each with its 95% interval, and the `observed` spells.
        """
        side = self.on_side(below)
        return side.answer_to(question(side.record, threshold, duration, lull), family)

    def answer_to(self, asked: Question, family: str | None = None) -> durations.Answer:
        """As `duration`, for a question that has been read already."""
        return durations.answer(self.on_side(asked.below)._answerer(family), asked, self._view.periods)

    def events(
        self,
        threshold: Threshold,
        duration: float | None = None,
        lull: float = 0,
        below: bool | None = None,
        zone: str | None = None,
    ) -> "pd.DataFrame":
        """The observed spells, one by one.

        Parameters
        ----------
        threshold, duration, lull, below
            As for `duration`.
        zone
            The time zone to show the stamps in, such as "America/Los_Angeles". By default, UTC.

        Returns
        -------
        DataFrame
            The stamps of each spell's first and last value as `start` and `end`, its length in `hours`, and its
            `peak`, which for a low spell is its lowest value. The peak is in the threshold's unit if it has one,
            or else in that of the series; `attrs["unit"]` names it.
        """
        import pandas as pd

        record = self.on_side(below).record
        show_zone(zone)
        found = find_events(record, question(record, threshold, duration, lull))
        view = View(self._unit_of(threshold), zone or self._view.zone)
        frame = pd.DataFrame(event_columns(record, found, view))
        frame.attrs["unit"] = view.unit
        return frame

    def return_levels(
        self,
        periods: Sequence[float] | float = (2, 5, 10, 20, 50),
        durations: Sequence[float] | float | None = None,
        unit: str | None = None,
        family: str | None = None,
        below: bool | None = None,
    ) -> "pd.DataFrame":
        """The level that is sustained for each duration once in each period.

        Parameters
        ----------
        periods
            In seasons, each above 1. The level of period T is reached in one season out of T.
        durations
            In hours, or in days for a daily record, rounded up to whole steps. By default 1, 3, 6, 12 and 24.
        unit
            A unit of speed for the levels, such as "mph". By default, that of the series.
        family, below
            As for `duration`.

        Returns
        -------
        DataFrame
            `period`, `duration`, and the `level` with its 95% limits `lower` and `upper`; the record's own level
            as `observed`, if it has that many full seasons; and whether the level lies `beyond` the record.
        """
        import pandas as pd

        side = self.on_side(below)
        view = View(self._unit_of(f"1 {unit or ''}"))
        periods, steps = checked_periods(periods), levels.steps_of(side.record, durations)
        found = levels.return_levels(side._answerer(family), periods, steps)
        frame = pd.DataFrame(level_rows(view.worded(side.record), found)).drop(
            columns=["unit", "duration_unit"]
        )
        frame.attrs["unit"] = view.unit
        return frame

    @property  # type: ignore[override]
    def answer(self) -> durations.Answer | None:
        """The answer that the report opens with. Setting it keeps the earlier ones, and None removes them all."""
        return self.asked.lead if "asked" in vars(self) or "threshold" in self.study else None

    @answer.setter
    def answer(self, new: durations.Answer | None) -> None:
        self.keep(self.asked.with_answers([new]) if new else replace(self.asked, answers=[]))

    def keep(self, asked: Asked) -> tuple[str, ...]:
        """Make these the answers that are saved and reported. Returns the steps that this changes."""
        changed = LIST_STEPS if asked.view == self.asked.view else LIST_STEPS + VIEW_STEPS
        for name in changed:
            vars(self).pop(name, None)
        self.asked = asked
        return changed

    def on_side(self, below: bool | None) -> Self:
        """This analysis, or its twin for spells on the other side of a threshold."""
        return self if below is None or bool(below) == self.record.below else self._twin

    @cached_property
    def _twin(self) -> Self:
        own = [family for family in self.families.values() if family.source == "yours"]
        twin = type(self)(on_side(self.record, not self.record.below), self.settings, self.threads, own)
        vars(twin)["_twin"] = self
        return twin

    @property
    def _view(self) -> View:
        """Without making the study's answers for it."""
        return (vars(self).get("asked") or Asked().as_in(self.study)).view

    def _unit_of(self, threshold: Threshold) -> str:
        origin = self.record.origin
        return parse_threshold(threshold, replace(origin, file_unit=origin.unit), 1.0)[1].user_unit

    def _of_family(self, results: Results[T], family: str | None) -> T:
        name = family or self.spell_score.recommended
        if name in results:
            return results[name]
        if name not in self.families:
            find_family(name)  # to word the error
        return results.compute(name)  # a family that came after this analysis was saved

    def _actual_model(self, family: str | None) -> ActualModel:
        return ActualModel(self.climate, self._of_family(self.persistence, family))

    def _answerer(self, family: str | None) -> Answerer:
        family = family or self.spell_score.recommended
        if family not in self._answerers:
            model, saved = self._actual_model(family), vars(self).get("spell_score")
            if saved and family == saved.recommended:
                doubt = self.doubt
            else:
                doubt = measure_doubt(self.record, model, self.settings, self.threads)
            rivals = {name: self.persistence[name] for name in self.family_names if name in self.families}
            every = rivals | {family: model.persistence}
            self._answerers[family] = Answerer(self.record, self.climate, every, doubt, self.settings.seed)
        return self._answerers[family]

    @cached_property
    def _answerers(self) -> dict[str, Answerer]:
        return {}
