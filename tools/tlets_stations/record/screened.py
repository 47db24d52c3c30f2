"""A record with what the screening found, and the versions of it that follow."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from tlets._support.arrays import IntArray
from tlets.estimate.anomalies import Record
from tlets_files.spikes import stretches
from tlets_stations.record.gaps import fill, outages, share_cut
from tlets_stations.record.screening import (
    CERTAIN,
    ODD_SEASON,
    OTHER_UNIT,
    Findings,
    part_of,
    plateau,
)

FEW_CUT = 0.05  # outages are ignored if they cut off a smaller share of the storms
MANY_CUT = 0.4  # with more, too few whole storms are left to fill the others from
SATURATED = 95  # a percentage that piles up from here to 100 is at its own limit
OUTAGE = "outage in a storm"


@dataclass(frozen=True)
class Fault:
    """A stretch of values of one `kind`, from index `first` to `last` as read."""

    kind: str
    first: int
    last: int
    count: int
    lowest: float
    highest: float
    is_left_out: bool


@dataclass(frozen=True, eq=False)
class Screened:
    """`choice` is the setting `faults`, by which the user settles doubtful values."""

    as_read: Record
    findings: Findings
    choice: str

    @cached_property
    def observed(self) -> Record:
        """The values that are counted and listed."""
        return self._without_any if self.choice == "drop" else self._without_certain

    @cached_property
    def used(self) -> Record:
        """The record from which the answers come."""
        return self._mended if self.choice == "drop" else self._without_certain

    @cached_property
    def other(self) -> Record | None:
        """The record as it would be if what is doubtful and unsettled were faulty."""
        is_doubtful = self.cut > FEW_CUT or set(self.findings) - set(CERTAIN)
        if self.choice in ("keep", "drop") or not is_doubtful:
            return None
        return self._mended

    @cached_property
    def cut(self) -> float:
        """The share of the storms that outages cut off."""
        return 0.0 if self.choice == "keep" else share_cut(self._without_any)

    @cached_property
    def cap(self) -> float | None:
        """A plateau of the values that may be a limit of the sensor."""
        top, origin = plateau(self._without_any), self.as_read.origin
        if top is None or origin.is_wind:
            return top
        is_natural = top in (0, 1, 360) or SATURATED <= top <= 100
        return None if is_natural else top

    @cached_property
    def bars(self) -> dict[str, float]:
        """Each reason for refusing answers, with the signed level from which it holds."""
        record, bars = self.as_read, {}
        if self.choice == "keep":
            return {}
        if flags := record.origin.unknown_flags.get(record.side):
            bars[f"the most extreme values are flagged, and {flags}"] = -math.inf
        if self.cut > MANY_CUT:
            cause = (
                f"outages cut off {self.cut:.0%} of the most extreme spells, and hide "
                "how far they went. Fill the gaps from another source, or keep to "
                "--years without them"
            )
            bars[cause] = np.quantile(self.used.signed, 0.85)
        if self.cap is not None and not record.below:
            cause = (
                f"the values are capped at {record.origin.amount(self.cap)}, and if "
                "that is the sensor's limit, it says nothing of higher ones. Ask about "
                "a lower threshold or a shorter period"
            )
            bars[cause] = self.cap
        return bars

    @cached_property
    def faults(self) -> list[Fault]:
        """Each stretch of faulty or doubtful values, and each outage, in time order."""
        record, faults = self.as_read, []
        for kind, places in self.findings.items():
            steps = record.offsets[places]
            if kind in (ODD_SEASON, OTHER_UNIT):  # one stretch, whatever its gaps
                steps = np.arange(len(places)) + record.seasons[places]
            is_left_out = kind in CERTAIN or self.choice == "drop"
            every = np.ones(len(places), dtype=bool)
            for first, last in zip(*stretches(steps, every), strict=True):
                faults.append(self._fault(kind, places[first : last + 1], is_left_out))
        if self.cut > FEW_CUT:
            before = self._without_any.offsets[outages(self._without_any)]
            for place in np.searchsorted(record.offsets, before):
                faults.append(self._fault(OUTAGE, place[None], self.choice == "drop"))
        return sorted(faults, key=lambda fault: fault.first)

    def _fault(self, kind: str, places: IntArray, is_left_out: bool) -> Fault:
        values = self.as_read.values[places]
        ends = int(places[0]), int(places[-1])
        extremes = float(values.min()), float(values.max())
        return Fault(kind, *ends, len(places), *extremes, is_left_out)

    @cached_property
    def _without_certain(self) -> Record:
        return self._without([kind for kind in self.findings if kind in CERTAIN])

    @cached_property
    def _without_any(self) -> Record:
        if set(self.findings) <= set(CERTAIN):
            return self._without_certain
        return self._without(list(self.findings))

    @cached_property
    def _mended(self) -> Record:
        if self.cut <= FEW_CUT:
            return self._without_any
        return fill(self._without_any, outages(self._without_any))

    def _without(self, kinds: list[str]) -> Record:
        if not kinds:
            return self.as_read
        kept = np.ones(len(self.as_read.values), dtype=bool)
        for kind in kinds:
            kept[self.findings[kind]] = False
        return part_of(self.as_read, kept)
