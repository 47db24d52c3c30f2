"""An analysis, and what a user can ask of it."""

import warnings
from collections.abc import Iterable, Sequence
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

from tlets.analysis.actual.layout import record_layout
from tlets.analysis.answers.forecast import Forecast, forecast, steps_to_last
from tlets.analysis.answers.predictor import Predictor
from tlets.analysis.answers.seasons import synthetic_seasons
from tlets.analysis.paper.fits import CurveFit
from tlets.analysis.paper.simulation import Simulation
from tlets.core.errors import DataWarning
from tlets.core.files import PathLike
from tlets.core.folder import check_free
from tlets.core.settings import Settings
from tlets.core.storage import load_part, plain
from tlets.core.table import Summarised, Table
from tlets.maths.arrays import Seed
from tlets.maths.marginal import Marginal
from tlets.models import PAPER_MODEL
from tlets.models.family import Estimate, Family
from tlets.models.fitted import FittedModel
from tlets.outputs.figures.forecast import fan_chart
from tlets.outputs.figures.style import drawing_on
from tlets.records.preprocess import prepare
from tlets.records.record import Record
from tlets.study.asking import Asking
from tlets.study.declaration import select
from tlets.study.overview import overview
from tlets.study.saving import RECORD, read_summary, report, restore, saved_figures, subject, write_outputs
from tlets.study.summary import SUMMARY_INPUTS, summarise

if TYPE_CHECKING:
    import pandas as pd

PAPER_STEPS = ("curves", "observed", "estimates", "diagnostics")


class Analysis(Asking, Summarised):
    """The result of `analyse` or `load`. Values are in the unit of the series, which for wind is m/s.

    `fits` and `simulated` hold each family's `Estimate` and simulated statistics by its name.
    """

    def __repr__(self) -> str:
        return (
            f"<Analysis: {self.record.origin.name}, {self.record.period}, {len(self.record.values):,} values>"
        )

    @property
    def curves(self) -> list[CurveFit]:
        """The rows of Table 1."""
        return list(self.curve_fits.values())

    @property
    def estimates(self) -> list[Estimate]:
        """Those of `fits` that are the paper's."""
        return [self.fits[name] for name in select(self.family_names, "paper")]

    @property
    def our_estimates(self) -> list[Estimate]:
        """The rest of `fits`."""
        return [self.fits[name] for name in select(self.family_names, "added")]

    @property
    def simulations(self) -> list[Simulation]:
        return [self.simulated[estimate.family] for estimate in self.estimates]

    @property
    def our_simulations(self) -> list[Simulation]:
        return [self.simulated[estimate.family] for estimate in self.our_estimates]

    def to_dict(self) -> dict[str, Any]:
        """The content of summary.json."""
        return plain(self.call(summarise, SUMMARY_INPUTS))

    def plot(self, name: str = "figure2", ax: Any = None) -> Any:
        """Draw one of the analysis's figures.

        Parameters
        ----------
        name
            Such as "return_levels", "events", "tpdf" (the paper's "figure2"), "series" ("figure1") or
            "simulated" ("figure3"). docs/outputs.md lists them all.
        ax
            A matplotlib Axes to draw on, or one for each panel. By default a new figure is made.

        Returns
        -------
        matplotlib.figure.Figure
        """
        with drawing_on(ax):
            return self.make("figure", name)

    def plot_return_levels(self, ax: Any = None) -> Any:
        """The return levels, with the observed maxima. `ax` is as for `plot`."""
        return self.plot("return_levels", ax)

    def plot_tpdf(self, ax: Any = None) -> Any:
        """The tail pairwise dependence function and three fits to it. `ax` is as for `plot`."""
        return self.plot("tpdf", ax)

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
        return self.make("table", name)

    def conf_int(self) -> "pd.DataFrame":
        """The `estimate`, `lower` and `upper` of each quantity, and the `kind` of its interval."""
        import pandas as pd

        return pd.DataFrame(self.table("intervals").data).set_index("quantity")

    def model(self, family: str | None = None) -> FittedModel:
        """One family's model of the anomalies; by default the recommended family's."""
        return FittedModel(self._of_family(self.fits, family), Marginal(self.record.anomalies, self.gpd))

    def simulate(self, seasons: int = 10, seed: Seed = None, family: str | None = None) -> "pd.Series":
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
        return synthetic_seasons(self.record, self._actual_model(family), seasons, seed)

    def forecast(
        self, history: Any, horizon: int = 6, level: float = 0.9, threshold: float | str | None = None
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

    def chance_to_last(self, history: Any, threshold: float | str, duration: float = 6) -> float:
        """The chance that the next hours all stay above a threshold, or below it in an analysis of low spells.

        Parameters
        ----------
        history
            A dated Series that ends with the latest values, in the unit of the series.
        threshold
            A number in the unit of the series, or text with a unit, such as "25mph".
        duration
            In hours, or days for a daily record. It is rounded up to whole steps, of which 48 is the most.
        """
        steps = steps_to_last(self.record, duration)
        return self.outlook(history, steps).chance_to_last(threshold, steps)

    def save(self, folder: PathLike, force: bool = False) -> None:
        """Write a study's outputs and report.html. A folder that holds other work needs `force`."""
        check_free(folder, subject(self.record), force)
        write_outputs(self, folder, force)

    def summary(self) -> Table:
        """The parameters with their standard errors. Those from resampling appear once `conf_int` has run."""
        return overview(self.record, self.gpd, self.fits, vars(self).get("uncertainty"))

    def outlook(self, history: Any, horizon: int = 6) -> Forecast:
        """Equally likely paths, as `outcomes` for each step ahead, and their `chance_to_last` above a threshold."""
        return forecast(self.record, self._predictor, history, horizon)

    @cached_property
    def _predictor(self) -> Predictor:
        record, layout = self.record, record_layout(self.record)
        return Predictor(record.signed, layout, record.step_hours, self.climate, self.fits[PAPER_MODEL])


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
    result = Analysis(prepare(series, season, years, chosen.gaps, below), chosen, threads, families)
    for text in result.record.origin.warnings:
        warnings.warn(text, DataWarning, stacklevel=2)
    for step in PAPER_STEPS:
        getattr(result, step)
    return result


def load(folder: PathLike, threads: int = 1, families: Iterable[Family] = ()) -> Analysis:
    """The analysis that `save`, `tlets analyse` or the workflow wrote to `folder`.

    The results of a family of your own load as they are. To simulate from it again, name it in `families`.
    """
    root = Path(folder)
    summary, settings = read_summary(root)
    result = Analysis(load_part(root / RECORD, Record)[0], settings, threads, families)
    restore(result, root, summary)
    return result


def saved_report(file: str) -> str:
    """The report of the saved analysis whose summary.json is `file`."""
    result = load(Path(file).parent)
    return report(result, saved_figures(result, Path(file).parent))
