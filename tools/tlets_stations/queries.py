"""The questions that a user asks in Python."""

import warnings
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from tlets._support.arrays import Seed
from tlets._support.errors import DataWarning, InputError
from tlets.figures.style import Picture, drawing_on
from tlets_stations.answer import Answer
from tlets_stations.question import (
    PERIODS,
    Numbers,
    Question,
    Threshold,
    View,
    checked_periods,
    duration_steps,
    listed,
    make_question,
    parse_threshold,
    worded_like,
)
from tlets_stations.report import rows
from tlets_stations.station import Station

# These are slow to load, and a further `tlets ask` needs none of them.
if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes

    from tlets_stations.asking.forecast import Forecast
    from tlets_stations.estimate.predictor import Predictor


class Queries(Station):
    def duration(
        self,
        threshold: Threshold,
        duration: float | None = None,
        *,
        lull: float = 0,
        below: bool | None = None,
    ) -> Answer:
        """How often the value stays beyond a threshold for a given time.

        Parameters
        ----------
        threshold
            A number in the unit of the series, which for wind is m/s, or text with a
            unit, such as "25mph".
        duration
            The least length of a spell, in hours, or in days for a daily record. By
            default, one step.
        lull
            The hours (or days) on the other side of the threshold that a spell
            survives. A missing step ends it.
        below
            Whether the spells are low ones. By default, as in `analyse`. The other side
            needs a fit of its own, which is made on first use.

        Returns
        -------
        Answer
            The `rate` per season, the `chance` of any, the `hours` in them and their
            `mean_length`, each with its 95% interval, and the `observed` spells.
        """
        asked = self._question(threshold, duration, lull, below)
        return self.answer_to(self.checked(asked))

    @property
    def answer(self) -> Answer | None:
        """What the report opens with. A new one joins the others; None removes all."""
        return self.answers[0] if self.questions else None

    @answer.setter
    def answer(self, new: Answer | None) -> None:
        if new is None:
            self.questions = []
        else:
            self.keep([new.asked])

    def by_month(
        self,
        threshold: Threshold,
        duration: float | None = None,
        lull: float = 0,
        below: bool | None = None,
    ) -> "pd.DataFrame":
        """When the spells come, and the wait for one. The arguments are `duration`'s.

        Returns
        -------
        DataFrame
            For each month, 1 to 12: the `rate` of spells that start in it, the `share`
            of its time that lies in one, and `wait_mean`, `wait_median` and `wait_p90`,
            the hours until that long a stretch can start. `observed_...` are the
            record's own, and `..._lower` and `..._upper` are 95% limits.
        """
        import pandas as pd

        asked = self.checked(self._question(threshold, duration, lull, below))
        answer = self.answer_to(asked, monthly=True)
        if not answer.trusted:
            warnings.warn(answer.notes[0], DataWarning, stacklevel=2)
        frame = pd.DataFrame(rows.month_rows(answer)).set_index("month")
        frame.attrs["notes"] = answer.notes
        return frame

    def events(
        self,
        threshold: Threshold,
        duration: float | None = None,
        lull: float = 0,
        below: bool | None = None,
        zone: str | None = None,
    ) -> "pd.DataFrame":
        """The observed spells. The arguments are `duration`'s, and the `zone` to show.

        Returns
        -------
        DataFrame
            The stamps of each spell's first and last value as `start` and `end`, its
            length in `hours`, and its `peak`, or lowest value. `attrs["unit"]` names
            the peak's unit, which is the threshold's if it has one.
        """
        import pandas as pd

        asked = self._question(threshold, duration, lull, below)
        origin = worded_like(threshold, self.record.origin)
        found = rows.event_rows(self, asked, origin, zone)
        frame = pd.DataFrame(found, columns=["start", "end", "hours", "peak"])
        frame.attrs["unit"] = origin.user_unit
        return frame.astype({"hours": int, "peak": float})

    def return_levels(
        self,
        periods: Numbers = PERIODS,
        durations: Numbers | None = None,
        unit: str | None = None,
        *,
        below: bool | None = None,
    ) -> "pd.DataFrame":
        """The level that is sustained for each duration once in each period.

        Parameters
        ----------
        periods
            In seasons, each above 1. The level of period T has the chance 1/T.
        durations
            In hours, or in days for a daily record. By default 1, 3, 6, 12 and 24.
        unit
            A unit of speed for the levels. By default, that of the series.
        below
            As for `duration`.

        Returns
        -------
        DataFrame
            `period`, `duration`, and the `level` with its 95% limits `lower` and
            `upper`; the record's own level as `observed`; and whether the level lies
            `beyond` the record. Where it is for the end of a changed record, `whole`
            has the whole record's. A refused level is NaN, and a warning says why.
        """
        import pandas as pd

        origin = worded_like(f"1 {unit or ''}", self.record.origin)
        lengths = None if durations is None else tuple(listed(durations))
        view = View(origin.user_unit, None, checked_periods(periods), lengths)
        found = self.levels(below, view, strict=True)
        for text in found.notes:
            warnings.warn(text, DataWarning, stacklevel=2)
        record = self.side(below).record
        frame = pd.DataFrame(rows.level_rows(record, origin, found))
        frame.attrs["unit"] = origin.user_unit
        frame.attrs["highest"] = found.highest / origin.user_factor
        frame.attrs["notes"] = found.notes
        frame.attrs["year_start"] = None if record.season else record.year_start
        return frame.drop(columns=["unit", "duration_unit"])

    def simulate(self, seasons: int = 10, seed: Seed = None) -> "pd.Series":
        """So many seasons of values, in the unit of the series, dated after its end.

        `seed` is a whole number or a NumPy generator. By default each call differs.
        `attrs["at_end"]` is true if they are for the end of a record that has changed.
        """
        from tlets_stations.asking.synthetic import synthetic_seasons

        side = self.side()
        refusal = side.screened.refusal(np.quantile(side.record.signed, 0.9))
        if side.without_doubtful and not refusal:
            refusal = self.levels(view=View(self.view.unit, periods=(10,))).refusal
        if refusal:
            raise InputError(refusal)
        high = side.record.sign * np.quantile(side.record.signed, 0.98)
        source = side.source(Question(high, below=side.record.below))
        series = synthetic_seasons(side.record, source, seasons, seed)
        series.attrs["at_end"] = source is side.present
        return series

    def outlook(self, history: "pd.Series", horizon: int = 6) -> "Forecast":
        """Equally likely paths, as `outcomes`, with their `chance_to_last`."""
        from tlets_stations.asking.forecast import forecast

        side = self.side()
        refusal = side.screened.refusal(side.record.signed.min())
        if refusal:
            raise InputError(refusal)
        climate = side.whole.model.climate
        return forecast(side.record, climate, self._predictor, history, horizon)

    def forecast(
        self,
        history: "pd.Series",
        horizon: int = 6,
        level: float = 0.9,
        threshold: Threshold | None = None,
    ) -> "pd.DataFrame":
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
            As for `duration`. It adds `probability`, the chance of a value beyond it.

        Returns
        -------
        DataFrame
            `lower`, `median` and `upper` for each step. `attrs["unit"]` names their
            unit, which is the threshold's if it has one.
        """
        from tlets_stations.report.forecast import frame

        origin = worded_like(threshold or 0, self.record.origin)
        value = None if threshold is None else parse_threshold(threshold, origin)[0]
        return frame(self.outlook(history, horizon), origin, level, value)

    def plot_forecast(
        self,
        history: "pd.Series",
        horizon: int = 6,
        level: float = 0.9,
        threshold: Threshold | None = None,
        ax: "Axes | None" = None,
    ) -> Picture:
        """The fan chart of `forecast`, in the threshold's unit or else the file's."""
        from tlets_stations.report.forecast import fan_chart

        value, origin = None, self.record.origin
        if threshold is not None:
            value, origin = parse_threshold(threshold, origin)
        with drawing_on(ax):
            return fan_chart(self.outlook(history, horizon), origin, level, value)

    def chance_to_last(
        self, history: "pd.Series", threshold: Threshold, duration: float = 6
    ) -> float:
        """The chance that the next hours (or days) all stay beyond a threshold."""
        from tlets_stations.estimate.predictor import HORIZON

        steps = duration_steps(self.record, duration, HORIZON)
        return self.outlook(history, steps).chance_to_last(threshold, steps)

    @cached_property
    def _predictor(self) -> "Predictor":
        from tlets_stations.estimate.predictor import Predictor

        side = self.side()
        return Predictor(side.screened.used, side.whole.model.climate)

    def _question(
        self,
        threshold: Threshold,
        duration: float | None,
        lull: float,
        below: bool | None,
    ) -> Question:
        return make_question(self.side(below).record, threshold, duration, lull)
