"""Choosing the order (p, q) by the TPDF of seasons that the fit has not seen."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import product
from typing import Any

import numpy as np

from tlets.analysis.blocks import blocks_to_hold_out
from tlets.core.errors import InputError, naming
from tlets.core.settings import Settings
from tlets.core.table import Summarised, Table
from tlets.maths import least_squares
from tlets.maths.arrays import whole
from tlets.models.sample import Sample
from tlets.records.preprocess import prepare
from tlets.records.record import Record

WORTH = 0.02  # the share of the error that one more parameter must save


@dataclass(frozen=True, eq=False)
class OrderChoice(Summarised, shown="order orders errors"):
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


def choose_order(
    series: Any,
    season: str | Sequence[str] | None = None,
    years: str | Sequence[int] | None = None,
    *,
    max_order: int = 2,
    **settings: Any,
) -> OrderChoice:
    """Compare every ARMA(p, q) with p and q up to `max_order`, by the TPDF of unseen seasons.

    Parameters
    ----------
    series
        A dated Series, as `read` gives it, or a plain array of hourly anomalies.
    season, years
        The part to keep, such as ("09-22", "12-22") and (1973, 2019). By default, all of it.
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
    return compare_orders(
        prepare(series, season, years, chosen.gaps), chosen, whole(max_order, "max_order", 1)
    )


def compare_orders(record: Record, settings: Settings, max_order: int = 2) -> OrderChoice:
    blocks, settings = blocks_to_hold_out(record), settings.for_step(record.step_hours)
    if len(blocks) < 2:
        raise InputError("the record is too short to split; use more data")
    with naming("in half of the record"):
        halves = [Sample(blocks.half(parity, settings.reach), settings).tpdf for parity in (0, 1)]

    def error(order: tuple[int, int]) -> float:
        fitted = np.array([least_squares.fit(sigma, order).fitted for sigma in halves])
        return float(np.sum((fitted - halves[::-1]) ** 2) / 2)

    orders = sorted(((p, q) for p, q in product(range(max_order + 1), repeat=2) if p + q), key=sum)
    return OrderChoice(orders, [error(order) for order in orders])
