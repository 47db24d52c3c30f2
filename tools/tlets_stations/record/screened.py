"""A record with what the screening found, and the versions of it that follow."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from tlets._support.arrays import IntArray
from tlets.estimate.anomalies import Record
from tlets_files.spikes import stretches
from tlets_stations.record.gaps import fill, outages, share_cut
from tlets_stations.record.layout import part_of
from tlets_stations.record.screening import (
    CERTAIN,
    ODD_SEASON,
    OTHER_UNIT,
    Findings,
    plateau,
)

FEW_CUT = 0.05  # outages are ignored if they cut off a smaller share of the storms
MANY_CUT = 0.4  # with more, too few whole storms are left to fill the others from
SATURATED = 95  # a percentage that piles up from here to 100 is at its own limit
OUTAGE = "outage in a storm"
AS_READ = "as_read"  # the choice that leaves nothing out, not even a certain fault


@dataclass(frozen=True)
class Fault:
    """A stretch of values of one `kind`, from index `first` to `last` as read."""

    kind: str
    first: int
    last: int
    count: int
    lowest: float
    highest: float


@dataclass(frozen=True, eq=False)
class Screened:
    """`choice` is the setting `faults`, by which the user settles doubtful values."""

    as_read: Record
    findings: Findings
    choice: str

    @cached_property
    def observed(self) -> Record:
        """The values that are counted and listed."""
        return self._without([kind for kind in self.findings if self._drops(kind)])

    @cached_property
    def used(self) -> Record:
        """The record from which the answers come."""
        if self.choice == "drop" and self.cut > FEW_CUT:
            return fill(self.observed, outages(self.observed))
        return self.observed

    @property
    def left_out(self) -> list[Fault]:
        return [fault for fault in self.faults if self._drops(fault.kind)]

    @property
    def doubtful(self) -> list[Fault]:
        """What looks odd, stays in, and has not been settled by the user."""
        if self.choice == "keep":
            return []
        return [fault for fault in self.faults if not self._drops(fault.kind)]

    def settled(self, choice: str) -> "Screened":
        return replace(self, choice=choice)

    @cached_property
    def cut(self) -> float:
        """The share of the storms that outages cut off."""
        if self.choice == "keep":
            return 0.0
        return share_cut(self._without_any)

    @cached_property
    def cap(self) -> float | None:
        """A plateau of the values that may be a limit of the sensor."""
        top, origin = plateau(self._without_any), self.as_read.origin
        if top is None or origin.is_wind:
            return top
        if top in (0, 1, 360) or SATURATED <= top <= 100:  # the quantity's own limit
            return None
        return top

    @cached_property
    def bars(self) -> dict[str, float]:
        """Each reason to refuse answers, with the signed level from which it holds."""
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

    def refusal(self, threshold: float) -> str:
        """Why nothing can be said of spells above this signed threshold, if so."""
        for cause, start in self.bars.items():
            if threshold >= start:
                return (
                    f"{cause}; or add --faults keep to answer from the record as it "
                    "stands"
                )
        return ""

    @cached_property
    def faults(self) -> list[Fault]:
        """Each stretch of faulty or doubtful values, and each outage, in time order."""
        record = self.as_read
        faults = []
        for kind, places in self.findings.items():
            steps = record.offsets[places]
            if kind in (ODD_SEASON, OTHER_UNIT):  # one stretch, whatever its gaps
                steps = places
            every = np.ones(len(places), dtype=bool)
            for first, last in zip(*stretches(steps, every), strict=True):
                faults.append(self._fault(kind, places[first : last + 1]))
        if self.cut > FEW_CUT:
            before = self._without_any.offsets[outages(self._without_any)]
            for place in np.searchsorted(record.offsets, before):
                faults.append(self._fault(OUTAGE, place[None]))
        return sorted(faults, key=lambda fault: fault.first)

    def _fault(self, kind: str, places: IntArray) -> Fault:
        values = self.as_read.values[places]
        first, last = int(places[0]), int(places[-1])
        return Fault(kind, first, last, len(places), values.min(), values.max())

    def _drops(self, kind: str) -> bool:
        return self.choice == "drop" or (kind in CERTAIN and self.choice != AS_READ)

    @cached_property
    def _without_any(self) -> Record:
        return self._without(list(self.findings))

    def _without(self, kinds: list[str]) -> Record:
        if not kinds:
            return self.as_read
        kept = np.ones(len(self.as_read.values), dtype=bool)
        for kind in kinds:
            kept[self.findings[kind]] = False
        return part_of(self.as_read, kept)
