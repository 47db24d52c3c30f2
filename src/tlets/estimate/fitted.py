"""A fitted model of any family, together with the marginal law of its data."""

from dataclasses import asdict, dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from tlets._support.arrays import (
    FloatArray,
    Seed,
    as_steps,
    generator,
    is_dated,
    most_common,
    shorten_gaps,
    spread,
    whole,
)
from tlets._support.display import PrintsSummary, parameter_rows
from tlets._support.errors import InputError
from tlets._support.ranks import by_rank
from tlets._support.settings import Settings
from tlets._support.table import Row, Table
from tlets.estimate.catalogue import find_family, with_own
from tlets.estimate.check import check_fit
from tlets.estimate.families import Estimate, Family, Sample
from tlets.estimate.marginal import Marginal
from tlets.model_check import ModelCheck

NO_ERRORS = (
    "The other estimates have none here; analyse(series).conf_int() resamples the data."
)


@dataclass(frozen=True, eq=False)
class FittedModel(PrintsSummary):
    """`family` and `estimate` give the dependence, and `sample` the marginal law."""

    family: Family = field(repr=False)
    estimate: Estimate
    sample: Sample = field(repr=False)

    @property
    def title(self) -> str:
        return self.family.title or self.family.name

    @property
    def marginal(self) -> Marginal:
        return self.sample.marginal

    @property
    def tpdf(self) -> FloatArray:
        """The data's TPDF from lag 0, less the bias that the calibrated fit finds.

        It describes the extremes at the radial quantile. It is also their limit only
        if the transformed-linear model suits the series, which `check` examines.
        """
        return self.sample.calibrated(self.sample.settings.order).target

    @property
    def parameters(self) -> dict[str, float]:
        return self.estimate.parameters

    def simulate(self, n: int, seed: Seed = None) -> FloatArray:
        """`n` consecutive steps, in the unit of the data."""
        # A short series ranked alone would always hold some extremes.
        length = max(whole(n, "n", 1), self.marginal.n)
        series = self.family.draw(self.estimate, length, generator(seed))
        return by_rank(series, self.marginal.order_statistics(length))[:n]

    def check(self) -> ModelCheck:
        """Test whether the dependence of the extremes fades as the model says.

        The record is compared with 99 series that are simulated from the model, with
        the record's length and gaps. They follow the setting `seed`.

        Returns
        -------
        ModelCheck
            With `p_value`, `verdict`, `table`, `summary()` and `plot()`.

        Examples
        --------
        >>> noise = np.random.default_rng(1).normal(size=5000)
        >>> fit_model("transformed_linear", noise).check().rejected
        False
        """
        return self._check

    @cached_property
    def _check(self) -> ModelCheck:
        seed = self.sample.settings.seed
        found = check_fit(self.sample.steps, self.family, self.estimate, seed)
        return ModelCheck(**asdict(found), title=self.title)

    def summary(self) -> Table:
        """The estimates of the tail and of the dependence, and the check's verdict."""
        gpd = self.marginal.gpd
        facts = {
            "Method": self.estimate.method,
            "Values": f"{self.marginal.n:,}",
            "Tail": (
                f"GPD above {gpd.threshold:.4g}, scale {gpd.scale:.4g}, "
                f"shape {gpd.shape:.3f}"
            ),
        }
        rows = []
        for name, x, mark in parameter_rows(self.parameters, self.estimate.on_bound):
            rows.append([name, x, "n/a", mark])
        data: list[Row] = [
            {"parameter": name, "estimate": value, "standard error": np.nan}
            for name, value in self.parameters.items()
        ]
        tail = gpd.summary()
        rows += [[f"GPD {name}", *numbers, ""] for name, *numbers in tail.rows]
        data += [row | {"parameter": f"GPD {row['parameter']}"} for row in tail.data]
        note = "\n".join([tail.note, NO_ERRORS, *self._verdict_notes()])
        return Table(f"{self.title} model", [*tail.header, ""], rows, data, note, facts)

    def _verdict_notes(self) -> list[str]:
        try:
            check = self.check()
        except InputError as error:
            return [f"This model could not be checked: {error}."]
        if not check.rejected:
            return [check.verdict]
        level = self.sample.settings.radial_quantile
        reading = (
            f"The TPDF is that of the fitted level, the {level:g} radial quantile, "
            "and not a limit."
        )
        return [reading, check.verdict]


def fit_model(
    family: str | Family, anomalies: ArrayLike, **settings: Any
) -> FittedModel:
    """Fit one family to stationary anomalies.

    Parameters
    ----------
    family
        The name of one of ours, such as "transformed_linear", or a `Family`.
    anomalies
        An array with NaN for a missing step, or a dated Series, in any unit.
    **settings
        The fields of `Settings`. A daily Series gets `daily_max_lag` lags.

    Returns
    -------
    FittedModel
        With `parameters`, `simulate`, `check` and `summary`.

    Examples
    --------
    >>> model = fit_model("gaussian", np.random.default_rng(1).normal(size=5000))
    >>> model.simulate(48, seed=1).shape
    (48,)
    """
    if isinstance(family, Family):
        with_own([family])  # refuses a name that is taken
    else:
        family = find_family(family)
    steps = as_steps(anomalies, "anomalies")
    chosen = Settings.given(**settings).for_step(_step_hours(anomalies))
    positions = np.flatnonzero(~np.isnan(steps))
    longest_gap = 0 if chosen.gaps == "concatenate" else chosen.reach
    places = shorten_gaps(positions, longest_gap)
    sample = Sample(spread(steps[positions], places), chosen)
    return FittedModel(family, family.estimate(sample), sample)


def _step_hours(series: ArrayLike) -> int:
    """The commonest interval of a dated Series. A plain array counts as hourly."""
    if not is_dated(series) or len(series.index) < 2:
        return 1
    index = series.index
    if hasattr(index, "to_timestamp"):
        index = index.to_timestamp()
    seconds = np.sort(index.as_unit("s").asi8)
    return most_common(np.diff(seconds)) // 3600
