"""Choosing the order (p, q) by the TPDF of seasons that the fit has not seen."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import product
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from tlets._support.arrays import FloatArray, whole
from tlets._support.display import PrintsSummary
from tlets._support.errors import naming
from tlets._support.settings import Settings
from tlets._support.table import Table
from tlets.estimate.anomalies import Record
from tlets.estimate.blocks import halves, steps_in
from tlets.estimate.families import Sample
from tlets.estimate.least_squares import fit, sum_of_squares
from tlets.estimate.series import series_record

# A simpler order is preferred if its error exceeds the least by at most this share.
MARGIN = 0.25


@dataclass(frozen=True, eq=False)
class OrderChoice(PrintsSummary):
    """For each of `orders`, simplest first, the mean held-out sum of squares."""

    orders: list[tuple[int, int]]
    errors: list[float]

    @property
    def order(self) -> tuple[int, int]:
        """The simplest order within `MARGIN` of the best. The error breaks a tie."""
        errors = dict(zip(self.orders, self.errors, strict=True))
        limit = (1 + MARGIN) * min(self.errors)
        close = [order for order in self.orders if errors[order] <= limit]
        return min(close, key=lambda order: (sum(order), errors[order]))

    def summary(self) -> Table:
        rows = []
        for (p, q), error in zip(self.orders, self.errors, strict=True):
            rows.append([f"({p},{q})", f"{error:.5f}"])
        p, q = self.order
        return Table(
            "Order by held-out TPDF error",
            ["order", "sum of squares"],
            rows,
            facts={"Chosen": f"ARMA({p},{q})"},
        )


def choose_order(
    series: ArrayLike,
    season: str | Sequence[str] | None = None,
    years: str | Sequence[int] | None = None,
    *,
    max_order: int = 2,
    **settings: Any,
) -> OrderChoice:
    """Compare every ARMA(p, q) up to `max_order`, by the TPDF of unseen seasons.

    Parameters
    ----------
    series
        A dated Series in any unit, whose mean cycle is removed. Or an array of
        anomalies, with NaN for a missing step.
    season, years
        The part of a dated Series to keep, such as ("09-22", "12-22") and (1973, 2019).
    max_order
        The highest p and q to try.
    **settings
        The fields of `Settings`.

    Returns
    -------
    OrderChoice
        The chosen `order`, and the held-out `errors` of all `orders`.
    """
    chosen = Settings.given(**settings)
    record = series_record(series, season, years, chosen.gaps)
    chosen = chosen.for_step(record.step_hours)
    return compare_orders(record, chosen, whole(max_order, "max_order", 1))


def compare_orders(
    record: Record,
    settings: Settings,
    max_order: int = 2,
) -> OrderChoice:
    """Fit each order to each half of the record, and score it on the other half."""
    samples = []
    with naming("in half of the record"):
        for seen, _ in halves(record).checked():
            samples.append(Sample(steps_in(record, seen, settings.reach), settings))
        unseen = np.array([sample.tpdf for sample in reversed(samples)])

    orders = list(product(range(max_order + 1), range(max_order + 1)))
    orders.sort(key=sum)
    errors = []
    for order in orders:
        expected = np.array([_expected_tpdf(sample, order) for sample in samples])
        errors.append(float(np.mean(sum_of_squares(expected, unseen))))
    return OrderChoice(orders, errors)


def _expected_tpdf(half: Sample, order: tuple[int, int]) -> FloatArray:
    """The TPDF estimate that the model fitted to this half predicts for the other."""
    if half.settings.estimator == "paper" and order != (0, 0):
        return fit(half.tpdf, order).fitted
    found = half.calibrated(order)
    return found.fitted + half.tpdf - found.target
