"""The paper's claims, checked by computation. Here are a claim and its verdict."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from tlets._support.replicates import Band

HOLDS, FAILS, BORDERLINE, REMARK = "holds", "does not hold", "borderline", "remark"


@dataclass(frozen=True)
class Claim:
    where: str
    statement: str
    computed: float
    expected: float
    tolerance: str
    holds: bool
    nuance: str = ""  # BORDERLINE or REMARK, where yes or no would mislead

    @property
    def verdict(self) -> str:
        return self.nuance or (HOLDS if self.holds else FAILS)


@dataclass(frozen=True)
class Checked:
    claims: list[Claim]


def equal(
    where: str,
    statement: str,
    computed: ArrayLike,
    expected: ArrayLike,
    tolerance: float = 1e-10,
) -> Claim:
    """The claim that `computed` equals `expected`. Of arrays, it shows the worst."""
    found, wanted = np.broadcast_arrays(computed, expected)
    errors = abs(found - wanted).ravel()
    worst = np.argmax(errors)  # a NaN wins, and then fails the comparison
    return Claim(
        where,
        statement,
        float(found.flat[worst]),
        float(wanted.flat[worst]),
        f"{tolerance:.2g}",
        bool(errors[worst] <= tolerance),
    )


def at_most(where: str, statement: str, computed: float, limit: float) -> Claim:
    holds = bool(computed <= limit)
    return Claim(where, statement, float(computed), float(limit), "at most", holds)


def at_least(where: str, statement: str, computed: float, limit: float) -> Claim:
    holds = bool(computed >= limit)
    return Claim(where, statement, float(computed), float(limit), "at least", holds)


def in_band(where: str, statement: str, band: Band, i: int, published: float) -> Claim:
    """The claim that the published value lies in entry `i` of `band`."""
    tolerance = f"99% band {band.lower[i]:.3f} to {band.upper[i]:.3f}"
    holds = bool(band[i].holds(published))
    return Claim(where, statement, float(band.mean[i]), published, tolerance, holds)
