"""A fitted model of any family, together with the marginal law of its data."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from tlets.core.settings import Settings
from tlets.core.table import Summarised, Table, parameter_rows
from tlets.maths.arrays import FloatArray, Seed, as_steps, generator, shorten_gaps, spread, whole
from tlets.maths.marginal import Marginal
from tlets.maths.ranking import by_rank
from tlets.models import find_family, simulate_ranks, title
from tlets.models.family import Estimate, Family
from tlets.models.sample import Sample


@dataclass(frozen=True, eq=False)
class FittedModel(Summarised, shown="estimate marginal"):
    """Dependence from `estimate`, values from `marginal`.

    Parameters
    ----------
    estimate
        The family and its parameters.
    marginal
        The law of the values, in the unit of the data.
    """

    estimate: Estimate
    marginal: Marginal

    @property
    def parameters(self) -> dict[str, float]:
        return self.estimate.parameters

    def simulate(self, n: int, seed: Seed = None) -> FloatArray:
        """`n` consecutive steps, in the unit of the data.

        Parameters
        ----------
        n
            The number of steps.
        seed
            A whole number or a NumPy generator. None gives new values each time.

        Returns
        -------
        ndarray
            `n` anomalies.
        """
        # Ranking a short series among itself would give it the record's share of storms every time.
        length = max(whole(n, "n", 1), self.marginal.n)
        series = simulate_ranks(self.estimate, length, generator(seed))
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
            [name, x, "n/a", mark] for name, x, mark in parameter_rows(self.parameters, estimate.on_bound)
        ]
        rows += [[f"GPD {name}", *numbers, ""] for name, *numbers in tail.rows]
        data = [{"parameter": k, "estimate": x, "standard error": np.nan} for k, x in self.parameters.items()]
        data += [row | {"parameter": f"GPD {row['parameter']}"} for row in tail.data]
        note = (
            f"{tail.note}\nThe other estimates have none here; analyse(series).conf_int() resamples the data."
        )
        return Table(f"{title(estimate.family)} model", [*tail.header, ""], rows, data, note, facts)


def fit_model(family: str | Family, anomalies: Any, **settings: Any) -> FittedModel:
    """Fit one family to stationary anomalies.

    Parameters
    ----------
    family
        The name of one of ours, such as "transformed_linear", or a `Family` of your own.
    anomalies
        An array with NaN for a missing step, or a dated Series, in any unit.
    **settings
        The fields of `Settings`.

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
    chosen, steps = Settings(**settings), as_steps(anomalies, "anomalies")
    definition = find_family(family)
    positions = np.flatnonzero(~np.isnan(steps))
    places = shorten_gaps(positions, 0 if chosen.gaps == "concatenate" else chosen.reach)
    sample = Sample(spread(steps[positions], places), chosen)
    return FittedModel(definition.estimate(sample), sample.marginal)
