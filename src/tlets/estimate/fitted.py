"""A fitted model of any family, together with the marginal law of its data."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np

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
from tlets._support.ranks import by_rank
from tlets._support.settings import Settings
from tlets._support.table import Table
from tlets.estimate.catalogue import find_family, with_own
from tlets.estimate.families import Estimate, Family, Sample
from tlets.estimate.marginal import Marginal


@dataclass(frozen=True, eq=False)
class FittedModel(PrintsSummary):
    """A fitted model. `family` and `estimate` give its dependence, and `sample` gives its marginal distribution."""

    family: Family = field(repr=False)
    estimate: Estimate
    sample: Sample = field(repr=False)

    @property
    def marginal(self) -> Marginal:
        return self.sample.marginal

    @property
    def tpdf(self) -> FloatArray:
        """The data's TPDF from lag 0, less the bias that the calibrated transformed-linear model gives it."""
        return self.sample.calibrated(self.sample.settings.order).target

    @property
    def parameters(self) -> dict[str, float]:
        return self.estimate.parameters

    def simulate(self, n: int, seed: Seed = None) -> FloatArray:
        """`n` consecutive steps, in the unit of the data."""
        # Simulate at least the record's length. A short series ranked alone would always hold some extremes.
        length = max(whole(n, "n", 1), self.marginal.n)
        series = self.family.draw(self.estimate, length, generator(seed))
        return by_rank(series, self.marginal.order_statistics(length))[:n]

    def summary(self) -> Table:
        """The estimates of the tail, with standard errors, and of the dependence."""
        gpd, estimate = self.marginal.gpd, self.estimate
        facts = {
            "Method": estimate.method,
            "Values": f"{self.marginal.n:,}",
            "Tail": f"GPD above {gpd.threshold:.4g}, scale {gpd.scale:.4g}, shape {gpd.shape:.3f}",
        }
        tail = gpd.summary()
        rows = [
            [name, x, "n/a", mark]
            for name, x, mark in parameter_rows(self.parameters, estimate.on_bound)
        ]
        rows += [[f"GPD {name}", *numbers, ""] for name, *numbers in tail.rows]
        data = [
            {"parameter": k, "estimate": x, "standard error": np.nan}
            for k, x in self.parameters.items()
        ]
        data += [row | {"parameter": f"GPD {row['parameter']}"} for row in tail.data]
        note = f"{tail.note}\nThe other estimates have none here; analyse(series).conf_int() resamples the data."
        return Table(
            f"{self.family.title or self.family.name} model",
            [*tail.header, ""],
            rows,
            data,
            note,
            facts,
        )


def fit_model(family: str | Family, anomalies: Any, **settings: Any) -> FittedModel:
    """Fit one family to stationary anomalies.

    Parameters
    ----------
    family
        The name of one of ours, such as "transformed_linear", or a `Family` of your own.
    anomalies
        An array with NaN for a missing step, or a dated Series, in any unit.
    **settings
        The fields of `Settings`. A daily Series gets `daily_max_lag` lags, as in `analyse`.

    Returns
    -------
    FittedModel
        With `parameters`, `simulate` and `summary`.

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
    places = shorten_gaps(
        positions, 0 if chosen.gaps == "concatenate" else chosen.reach
    )
    sample = Sample(spread(steps[positions], places), chosen)
    return FittedModel(family, family.estimate(sample), sample)


def _step_hours(series: Any) -> int:
    """The commonest interval of a dated Series. A plain array counts as hourly."""
    if not is_dated(series) or len(series) < 2:
        return 1
    index = (
        series.index.to_timestamp()
        if hasattr(series.index, "to_timestamp")
        else series.index
    )
    return most_common(np.diff(np.sort(index.as_unit("s").asi8))) // 3600
