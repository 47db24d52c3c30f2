"""Choosing the order (p, q) by the TPDF of seasons that the fit has not seen."""

from dataclasses import dataclass
from itertools import product

import numpy as np

from tlets._support.display import brief, prints_summary
from tlets._support.errors import InputError, naming
from tlets._support.settings import Settings
from tlets._support.table import Table
from tlets.estimate.anomalies import Record
from tlets.estimate.families import Sample
from tlets.estimate.least_squares import fit
from tlets_stations.blocks import blocks_to_hold_out

WORTH = 0.02  # the share of the error that one more parameter must save


@prints_summary
@brief("order orders errors")
@dataclass(frozen=True, eq=False)
class OrderChoice:
    """For each of `orders`, simplest first: the held-out sum of squares, as a mean of both folds."""

    orders: list[tuple[int, int]]
    errors: list[float]

    @property
    def order(self) -> tuple[int, int]:
        penalised = [
            error * (1 + WORTH) ** sum(order) for order, error in zip(self.orders, self.errors, strict=True)
        ]
        return self.orders[int(np.argmin(penalised))]

    def summary(self) -> Table:
        rows = [
            ["({},{})".format(*o), f"{error:.5f}"] for o, error in zip(self.orders, self.errors, strict=True)
        ]
        chosen = {"Chosen": "ARMA({},{})".format(*self.order)}
        return Table("Order by held-out TPDF error", ["order", "sum of squares"], rows, facts=chosen)


def compare_orders(record: Record, settings: Settings, max_order: int = 2) -> OrderChoice:
    blocks = blocks_to_hold_out(record)
    if len(blocks) < 2:
        raise InputError("the record is too short to split; use more data")
    with naming("in half of the record"):
        halves = [Sample(blocks.half(parity, settings.reach), settings).tpdf for parity in (0, 1)]

    def error(order: tuple[int, int]) -> float:
        fitted = np.array([fit(sigma, order).fitted for sigma in halves])
        return float(np.sum((fitted - halves[::-1]) ** 2) / 2)

    orders = sorted(((p, q) for p, q in product(range(max_order + 1), repeat=2) if p + q), key=sum)
    return OrderChoice(orders, [error(order) for order in orders])
