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
class FittedModel(Summarised):
    """Dependence from `estimate`, values from `marginal`."""

    estimate: Estimate
    marginal: Marginal

    @property
    def parameters(self) -> dict[str, float]:
        return self.estimate.parameters

    def simulate(self, n: int, seed: Seed = None) -> FloatArray:
        """`n` consecutive steps, in the unit of the data."""
        # Ranking a short series among itself would give it the record's share of storms every time.
        length = max(whole(n, "n", 1), self.marginal.n)
        series = simulate_ranks(self.estimate, length, generator(seed))
        return by_rank(series, self.marginal.order_statistics(length))[:n]

    def summary(self) -> Table:
        gpd, estimate = self.marginal.gpd, self.estimate
        facts = {
            "Method": estimate.method,
            "Values": f"{self.marginal.n:,}",
            "Tail": f"GPD above {gpd.threshold:.4g}, scale {gpd.scale:.4g}, shape {gpd.shape:.3f}",
        }
        rows = parameter_rows(estimate.parameters, estimate.on_bound)
        return Table(f"{title(estimate.family)} model", ["", "estimate", ""], rows, facts=facts)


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
    """
    chosen, steps = Settings(**settings), as_steps(anomalies, "anomalies")
    definition = find_family(family)
    positions = np.flatnonzero(~np.isnan(steps))
    places = shorten_gaps(positions, 0 if chosen.gaps == "concatenate" else chosen.reach)
    sample = Sample(spread(steps[positions], places), chosen)
    return FittedModel(definition.estimate(sample), sample.marginal)
