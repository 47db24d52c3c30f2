"""Choosing the order (p, q) by the TPDF of seasons that the fit has not seen."""

from dataclasses import dataclass
from itertools import product

import numpy as np

from tlets._support.arrays import FloatArray
from tlets._support.display import prints_summary
from tlets._support.errors import naming
from tlets._support.settings import Settings
from tlets._support.table import Table
from tlets.estimate.anomalies import Record
from tlets.estimate.families import Sample
from tlets.estimate.least_squares import fit, sum_of_squares
from tlets_stations.skill import splits
from tlets_stations.skill.splits import steps_in

MARGIN = 0.25  # a simpler order is preferred if its error exceeds the least by at most this share


@prints_summary
@dataclass(frozen=True, eq=False)
class OrderChoice:
    """For each of `orders`, simplest first: the held-out sum of squares, as a mean of both folds."""

    orders: list[tuple[int, int]]
    errors: list[float]

    @property
    def order(self) -> tuple[int, int]:
        """The order with the fewest parameters, and then the least error, among those within `MARGIN` of the best."""
        pairs = zip(self.orders, self.errors, strict=True)
        return min(
            (p + q, error, (p, q)) for (p, q), error in pairs if error <= (1 + MARGIN) * min(self.errors)
        )[2]

    def summary(self) -> Table:
        rows = [
            ["({},{})".format(*o), f"{error:.5f}"] for o, error in zip(self.orders, self.errors, strict=True)
        ]
        chosen = {"Chosen": "ARMA({},{})".format(*self.order)}
        return Table("Order by held-out TPDF error", ["order", "sum of squares"], rows, facts=chosen)


def compare_orders(record: Record, settings: Settings, max_order: int = 2) -> OrderChoice:
    with naming("in half of the record"):
        halves = [
            Sample(steps_in(record, seen, settings.reach), settings)
            for seen, _ in splits.halves(record).checked()
        ]
        unseen = np.array([half.tpdf for half in halves[::-1]])

    def expected(half: Sample, order: tuple[int, int]) -> FloatArray:
        """The TPDF estimate that the model fitted to this half predicts for the other half."""
        if settings.estimator == "paper" and order != (0, 0):
            return fit(half.tpdf, order).fitted
        found = half.calibrated(order)
        return found.fitted + half.tpdf - found.target

    orders = sorted(product(range(max_order + 1), range(max_order + 1)), key=lambda o: o[0] + o[1])
    curves = np.array([[expected(half, order) for half in halves] for order in orders])
    return OrderChoice(orders, sum_of_squares(curves, unseen).mean(axis=1).tolist())
