"""An analysis, and what a user can ask of it."""

import warnings
from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import cached_property
from pathlib import Path
from typing import Any, Self

import numpy as np
import pandas as pd

from tlets._support.arrays import Seed
from tlets._support.display import prints_summary
from tlets._support.errors import DataWarning, InputError
from tlets._support.files import PathLike
from tlets._support.settings import Settings
from tlets._support.storage import load_part, plain
from tlets._support.table import Table
from tlets.estimate.anomalies import Record
from tlets.estimate.catalogue import FAMILIES
from tlets.estimate.families import PAPER_MODEL, Family, Sample
from tlets.estimate.fitted import FittedModel
from tlets.figures.style import drawing_on
from tlets_files.preprocess import on_side, prepare
from tlets_files.provenance import parts_of
from tlets_stations.actual.model import synthetic_seasons
from tlets_stations.answers import duration as durations
from tlets_stations.answers import levels
from tlets_stations.answers.asked import Asked, View
from tlets_stations.answers.forecast import Forecast, forecast, steps_to_last
from tlets_stations.answers.predictor import Predictor
from tlets_stations.answers.question import (
    Question,
    checked_periods,
    parse_threshold,
    question,
    show_zone,
)
from tlets_stations.families import family_of
from tlets_stations.folder import check_free
from tlets_stations.outputs.figures.forecast import fan_chart
from tlets_stations.outputs.tables.events import event_frame
from tlets_stations.outputs.tables.levels import level_rows
from tlets_stations.outputs.tables.months import month_frame
from tlets_stations.record import words
from tlets_stations.record.parts import note_faulty_parts
from tlets_stations.study import pipeline
from tlets_stations.study.loading import read_summary, restore, saved_questions
from tlets_stations.study.overview import overview
from tlets_stations.study.parts import RECORD
from tlets_stations.study.saving import subject, write_outputs
from tlets_stations.study.steps import Steps
from tlets_stations.study.summary import summarise

Threshold = float | str


@prints_summary
class Analysis(Steps):
    """The result of `analyse` or `load`. Values are in the unit of the series, which for wind is m/s.

    `fits` and `simulated` hold each family's `Estimate` and simulated statistics by its name.
    """

    def __repr__(self) -> str:
        return f"<Analysis: {self.record.origin.name}, {self.record.period}, {len(self.record.values):,} values>"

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
            The `rate` per season, the `chance` of any, the `hours` in them and their `mean_length`, each with its
            95% interval; the `longest`; the model's own `model_rate`; and the `observed` spells.
        """
        side = self.on_side(below)
        return side.answer_to(question(side.sound, threshold, duration, lull), family)

    def answer_to(
        self,
        asked: Question,
        family: str | None = None,
        monthly: bool = False,
        is_saved: bool = False,
    ) -> durations.Answer:
        """Like `duration`, for a question that is already parsed. `monthly` adds the answer's `months`.

        A question that `is_saved` must not be lost, so it is marked as not trusted where another would be refused.
        """
        side = self.on_side(asked.below)
        if not is_saved:
            if refusal := durations.refusal_of(side.answerer(family), asked):
                raise InputError(refusal)
        return durations.answer(
            side.answerer(family), asked, self.view.periods, monthly
        )

    def with_rivals(self, answer: durations.Answer) -> durations.Answer:
        return Steps.with_rivals(self.on_side(answer.below), answer)

    def by_month(
        self,
        threshold: Threshold,
        duration: float | None = None,
        lull: float = 0,
        below: bool | None = None,
    ) -> pd.DataFrame:
        """In which month the spells come, and how long the wait for one is.

        Parameters
        ----------
        threshold, duration, lull, below
            As for `duration`.

        Returns
        -------
        DataFrame
            A row for each month of the season, 1 to 12: the `rate` of spells that start in it, the `share` of its
            time that lies in one, and `wait_mean`, `wait_median` and `wait_p90`, the hours until that long a stretch
            can start. `observed_...` are the record's own, and `..._lower` and `..._upper` are 95% limits.
        """
        found = self.answer_to(
            question(self.on_side(below).record, threshold, duration, lull),
            monthly=True,
        )
        if not found.trusted:
            warnings.warn(found.notes[0], DataWarning, stacklevel=2)
        return month_frame(found).set_index("month")

    def events(
        self,
        threshold: Threshold,
        duration: float | None = None,
        lull: float = 0,
        below: bool | None = None,
        zone: str | None = None,
    ) -> pd.DataFrame:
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
        record = self.on_side(below).sound
        show_zone(zone)
        view = View(self._unit_of(threshold), zone or self.view.zone)
        frame = event_frame(record, question(record, threshold, duration, lull), view)
        frame.attrs["unit"] = view.unit
        return frame

    def return_levels(
        self,
        periods: Sequence[float] | float = (2, 5, 10, 20, 50),
        durations: Sequence[float] | float | None = None,
        unit: str | None = None,
        family: str | None = None,
        below: bool | None = None,
    ) -> pd.DataFrame:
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
            If the record has changed, the level is for its end, and `whole` is that of the whole record's climate.
            `attrs["highest"]` is the record's most extreme value. A warning says if the record contradicts the levels.
        """
        side = self.on_side(below)
        view = View(self._unit_of(f"1 {unit or ''}"))
        periods, steps = (
            checked_periods(periods),
            levels.steps_of(side.record, durations),
        )
        found = levels.return_levels(side.answerer(family), periods, steps)
        if np.isnan(found.level).all():
            raise InputError(found.notes[0].partition("because ")[2].removesuffix("."))
        frame = pd.DataFrame(level_rows(view.worded(side.record), found)).drop(
            columns=["unit", "duration_unit"]
        )
        highest = found.highest / view.worded(side.record).origin.user_factor
        frame.attrs |= {"unit": view.unit, "highest": highest, "notes": found.notes}
        for text in found.notes:
            warnings.warn(text, DataWarning, stacklevel=2)
        return frame

    @property
    def answer(self) -> durations.Answer | None:
        """The answer that the report opens with. Setting it keeps the earlier ones, and None removes them all."""
        return (
            self.asked.lead
            if "asked" in vars(self) or "threshold" in self.study
            else None
        )

    @answer.setter
    def answer(self, new: durations.Answer | None) -> None:
        if new and not new.months and self.record.start and new.family in self.families:
            new = replace(
                new,
                months=self.answer_to(
                    new.asked, new.family, monthly=True, is_saved=True
                ).months,
            )
        self.keep(
            self.asked.with_answers([new]) if new else replace(self.asked, answers=[])
        )

    def keep(self, asked: Asked) -> None:
        """Make these the answers that are saved and reported."""
        if (
            asked.view != self.view
        ):  # the return levels and the grid follow its periods and its unit
            vars(self).pop("sustained", None)
            vars(self).pop("grid", None)
        self.asked = asked

    def on_side(self, below: bool | None) -> Self:
        """This analysis, or its twin for spells on the other side of a threshold."""
        return self if below is None or bool(below) == self.record.below else self._twin

    def to_dict(self) -> dict[str, Any]:
        """The content of a full summary.json."""
        return plain(summarise(self, full=not self.paper_problem))

    def plot(self, name: str = "figure2", ax: Any = None) -> Any:
        """Draw one of the analysis's figures.

        Parameters
        ----------
        name
            Such as "return_levels", "events", "tpdf" (the paper's "figure2"), "series" ("figure1") or
            "simulated" ("figure3"). docs/outputs.md lists them all.
        ax
            The matplotlib Axes to draw on, one for each panel. By default a new figure is made.

        Returns
        -------
        matplotlib.figure.Figure
        """
        with drawing_on(ax):
            return pipeline.make(self, "figure", name)

    def plot_return_levels(self, ax: Any = None) -> Any:
        """The return levels, with the observed maxima. `ax` is as for `plot`."""
        return self.plot("return_levels", ax)

    def table(self, name: str = "table2") -> Any:
        """Make one of the analysis's tables.

        Parameters
        ----------
        name
            Such as "return_levels", "events", "fits" (the paper's "table1"), "run_lengths" ("table2") or
            "sums" ("table3"). docs/outputs.md lists them all.

        Returns
        -------
        Table
            It prints as text, and `.data` has its rows at full precision.
        """
        return pipeline.make(self, "table", name)

    def conf_int(self) -> pd.DataFrame:
        """The `estimate`, `lower` and `upper` of each quantity, and the `kind` of its interval."""
        return pd.DataFrame(self.table("intervals").data).set_index("quantity")

    def model(self, family: str | None = None) -> FittedModel:
        """One family's model of the anomalies; by default the recommended family's."""
        estimate = self.fit(family or self.spell_score.recommended)
        return FittedModel(
            family_of(estimate),
            estimate,
            Sample(self.record.steps(self.settings.reach), self.settings, self.gpd),
        )

    def simulate(
        self, seasons: int = 10, seed: Seed = None, family: str | None = None
    ) -> pd.Series:
        """Simulate seasons of actual values.

        Parameters
        ----------
        seasons
            How many.
        seed
            A whole number or a NumPy generator. By default each call differs.
        family
            The model family. By default, the recommended one.

        Returns
        -------
        Series
            In the unit of the series, dated in the years after the record.
        """
        self.basis.check(self.record.signed.min())
        return synthetic_seasons(self.sound, self.actual_model(family), seasons, seed)

    def forecast(
        self,
        history: Any,
        horizon: int = 6,
        level: float = 0.9,
        threshold: float | str | None = None,
    ) -> pd.DataFrame:
        """Forecast the next steps.

        Parameters
        ----------
        history
            A dated Series that ends with the latest values, in the unit of the series.
        horizon
            The steps ahead, 1 to 48.
        level
            The chance that the interval covers.
        threshold
            A number in the unit of the series, or text with a unit, such as "25mph".

        Returns
        -------
        DataFrame
            `lower`, `median` and `upper` for each step, in the threshold's unit if it has one, or else in that
            of the series; `attrs["unit"]` names it. With a threshold, `probability` is the chance that the
            value at that step is above it, or below it in an analysis of low spells.
        """
        return self.outlook(history, horizon).frame(level, threshold)

    def plot_forecast(
        self,
        history: Any,
        horizon: int = 6,
        level: float = 0.9,
        threshold: float | str | None = None,
        ax: Any = None,
    ) -> Any:
        """Draw the fan chart of a forecast, in the threshold's unit if it has one, or else in the file's.

        Parameters
        ----------
        history, horizon, level, threshold
            As for `forecast`.
        ax
            As for `plot`.
        """
        with drawing_on(ax):
            return fan_chart(self.outlook(history, horizon), level, threshold)

    def chance_to_last(
        self, history: Any, threshold: float | str, duration: float = 6
    ) -> float:
        """The chance that the next hours all stay above a threshold, or below it in an analysis of low spells.

        Parameters
        ----------
        history
            A dated Series that ends with the latest values, in the unit of the series.
        threshold
            A number in the unit of the series, or text with a unit, such as "25mph".
        duration
            In hours, or days for a daily record. It is rounded up to whole steps, of which 48 is the most.

        Returns
        -------
        float
            From 0 to 1.
        """
        steps = steps_to_last(self.record, duration)
        return self.outlook(history, steps).chance_to_last(threshold, steps)

    def save(self, folder: PathLike, force: bool = False, full: bool = True) -> None:
        """Write the outputs and report.html. A folder that holds other work needs `force`.

        If `full` is false, only the outputs that `tlets analyse` writes by default are written.
        """
        check_free(folder, subject(self.record), force)
        write_outputs(self, folder, full, force)

    def summary(self) -> Table:
        """The parameters with their standard errors. Those from resampling appear once `conf_int` has run."""
        return overview(
            self.record,
            self.gpd,
            self.fits,
            vars(self).get("uncertainty"),
            self.settings.estimator,
        )

    def outlook(self, history: Any, horizon: int = 6) -> Forecast:
        """Equally likely paths, as `outcomes` for each step ahead, and their `chance_to_last` above a threshold."""
        self.basis.check(self.record.signed.min())
        return forecast(self.sound, self._predictor, history, horizon)

    @cached_property
    def _predictor(self) -> Predictor:
        return Predictor(self.basis.screened.used, self.climate, self.fit(PAPER_MODEL))

    @cached_property
    def _twin(self) -> Self:
        own = [family for name, family in self.families.items() if name not in FAMILIES]
        twin = type(self)(
            on_side(self.record, not self.record.below),
            self.settings,
            self.threads,
            own,
        )
        vars(twin)["_twin"] = self
        return twin

    def _unit_of(self, threshold: Threshold) -> str:
        origin = self.record.origin
        return parse_threshold(threshold, replace(origin, file_unit=origin.unit), 1.0)[
            1
        ].user_unit


def analyse(
    series: Any,
    season: str | Sequence[str] | None = None,
    years: str | Sequence[int] | None = None,
    *,
    threads: int = 1,
    families: Iterable[Family] = (),
    below: bool = False,
    **settings: Any,
) -> Analysis:
    """Fit the paper's models. Their simulations, and all that goes past the paper, run when they are first used.

    Parameters
    ----------
    series
        A dated Series, as `read` gives it, or a plain array of hourly anomalies.
    season, years
        The part to keep, such as ("09-22", "12-22") and (1973, 2019). By default, all of it.
    threads
        The cores to use. The numbers do not depend on it.
    families
        Model families of your own, to be fitted, simulated and scored beside ours.
    below
        Whether the spells of interest are low ones, such as calms. The paper's steps always look at high values.
    **settings
        The fields of `Settings`, such as `replicates=1000` or `order=(2, 1)`.
    """
    chosen = Settings.given(**settings)
    record = prepare(series, season, years, chosen.gaps, below)
    note_faulty_parts(record, parts_of(series))
    result = Analysis(record, chosen, threads, families)
    found = words.findings(result.basis.screened)
    for text in filter(None, [*record.origin.warnings, *found, result.paper_problem]):
        warnings.warn(text, DataWarning, stacklevel=2)
    return result


def load(
    folder: PathLike, threads: int = 1, families: Iterable[Family] = ()
) -> Analysis:
    """The analysis that `save`, `tlets analyse` or the workflow wrote to `folder`.

    The results of a family of your own load as they are. To simulate from it again, name it in `families`.
    """
    root = Path(folder)
    summary, settings = read_summary(root)
    result = Analysis(load_part(root / RECORD, Record)[0], settings, threads, families)
    restore(result, root, summary)
    if summary["format_version"] < 4:
        questions, view = saved_questions(root, summary)
        result.asked = Asked([], view or result.view)
        answers = [
            result.answer_to(one, name if name in FAMILIES else None, True, True)
            for one, name in questions
        ]
        result.asked = Asked(answers, result.view)
    return result
