"""The paper's claims, each checked by computation. This file says what a claim and its verdict are."""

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
    """The claim that `computed` equals `expected` within `tolerance`. For arrays, it shows the worst pair."""
    found, wanted = (
        np.ravel(x).astype(float) for x in np.broadcast_arrays(computed, expected)
    )
    worst = np.argmax(abs(found - wanted))  # a NaN wins, and then fails the comparison
    holds = bool(abs(found[worst] - wanted[worst]) <= tolerance)
    return Claim(
        where,
        statement,
        float(found[worst]),
        float(wanted[worst]),
        f"{tolerance:.2g}",
        holds,
    )


def at_most(where: str, statement: str, computed: float, limit: float) -> Claim:
    return Claim(
        where,
        statement,
        float(computed),
        float(limit),
        "at most",
        bool(computed <= limit),
    )


def at_least(where: str, statement: str, computed: float, limit: float) -> Claim:
    return Claim(
        where,
        statement,
        float(computed),
        float(limit),
        "at least",
        bool(computed >= limit),
    )


def in_band(where: str, statement: str, band: Band, i: int, published: float) -> Claim:
    """The claim that the published value lies in entry `i` of `band`, as one simulated series' value would."""
    low, high = band.lower[i], band.upper[i]
    tolerance = f"99% band {low:.3f} to {high:.3f}"
    return Claim(
        where,
        statement,
        float(band.mean[i]),
        published,
        tolerance,
        bool(low <= published <= high),
    )
