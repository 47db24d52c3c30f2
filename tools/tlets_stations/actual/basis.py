"""The record behind the answers. See docs/faults.md."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from tlets._support.errors import InputError
from tlets._support.settings import Settings
from tlets.estimate.anomalies import Record
from tlets_stations.actual.counting import just_above
from tlets_stations.actual.law import natural_limit
from tlets_stations.actual.rounding import find_rounding
from tlets_stations.record.change import Drift, find_drift
from tlets_stations.record.screened import Screened
from tlets_stations.record.screening import screen

KEEP = "--faults keep"


@dataclass(frozen=True, eq=False)
class Basis:
    screened: Screened
    settings: Settings

    @property
    def sound(self) -> Record:
        return self.screened.observed

    @cached_property
    def drift(self) -> Drift | None:
        return find_drift(self.sound) if self.settings.as_of == "present" else None

    @property
    def ceiling(self) -> float:
        """The signed threshold from which answers are refused."""
        return min(self.screened.bars.values(), default=math.inf)

    def refusal(self, threshold: float = math.inf) -> str:
        """The reason why no answer is given at this signed threshold, or "" if one is given."""
        causes = [
            cause
            for cause, start in self.screened.bars.items()
            if just_above(threshold) >= start
        ]
        return (
            f"{causes[0]}; or add {KEEP} to answer from the record as it stands"
            if causes
            else ""
        )

    def check(self, threshold: float) -> None:
        if refusal := self.refusal(threshold):
            raise InputError(refusal)


def basis_of(record: Record, settings: Settings, odd_seasons: bool = True) -> Basis:
    """Screen a record. If `odd_seasons` is false, no whole season is treated as a fault."""
    return Basis(
        Screened(record, screen(record, odd_seasons), settings.faults), settings
    )


def at_present(record: Record, drift: Drift, cap: float | None) -> Record:
    """Adjust the values to today's level, and round them like the latest. Calms, dry days and capped values stay."""
    x = record.values
    latest = x[record.seasons >= drift.years[-3:][0]]
    upper = latest[record.sign * latest >= np.median(record.sign * latest)]
    rounding = find_rounding(
        *np.unique(upper, return_counts=True), min(latest.std() / 4, upper.std() / 2)
    )
    # Equal neighbours share their random rounding error, or a smooth record would flicker across a threshold.
    errors = np.random.default_rng(0).uniform(-0.5, 0.5, len(x))[
        np.cumsum(np.diff(x, prepend=x[0]) != 0)
    ]
    unrounded = x + rounding.resolution * errors
    moved = rounding.rounded(drift.to_present(unrounded, record.seasons))
    is_floor = (
        record.origin.floored
        or x.min() == 0
        or natural_limit(replace(record, below=True)) == 0
    )
    lowest = (
        min(x.min(), max(drift.to_present(x, record.seasons).min(), 0))
        if is_floor
        else -math.inf
    )
    highest = natural_limit(replace(record, below=False)) if cap is None else cap
    highest = math.inf if highest is None else highest
    stays = (x == lowest) | (x == highest)
    return replace(record, values=np.where(stays, x, np.clip(moved, lowest, highest)))
