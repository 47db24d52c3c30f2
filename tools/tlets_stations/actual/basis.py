"""The record behind the answers: screened for faults, with outages filled, and detrended. See docs/faults.md."""

import math
from dataclasses import dataclass, replace

import numpy as np

from tlets._support.errors import InputError
from tlets._support.settings import Settings
from tlets.estimate.anomalies import Record
from tlets_files.drift import Drift, find_drift
from tlets_files.faults import Screening, screen, without_faults
from tlets_stations.actual.counting import just_above
from tlets_stations.actual.law import natural_limit
from tlets_stations.actual.outages import fill_outages, share_cut
from tlets_stations.actual.rounding import find_rounding

MIN_CUT, MAX_CUT = 0.05, 0.4  # outages are filled if they cut short a share of storms in this range
KEEP = "--faults keep"


@dataclass(frozen=True, eq=False)
class Basis:
    """A record at each stage of its preparation for the answers.

    `record` is as it was read, and `sound` has its faults removed; every observed figure comes from `sound`. `whole`
    also has its outages in storms filled. `present` is `whole` adjusted to today's level, if there is a `drift`.
    `refusals` maps each reason for refusing an answer to the signed threshold from which it applies.
    """

    record: Record
    screening: Screening
    sound: Record
    whole: Record
    present: Record
    drift: Drift | None
    refusals: dict[str, float]
    notes: list[str]

    @property
    def ceiling(self) -> float:
        """The signed threshold from which answers are refused."""
        return min(self.refusals.values(), default=math.inf)

    def refusal(self, threshold: float = math.inf) -> str:
        """The reason why no answer is given at this signed threshold, or "" if one is given."""
        causes = [cause for cause, start in self.refusals.items() if just_above(threshold) >= start]
        return f"{causes[0]}; or add {KEEP} to answer from the record as it stands" if causes else ""

    def check(self, threshold: float) -> None:
        if refusal := self.refusal(threshold):
            raise InputError(refusal)


def basis_of(record: Record, settings: Settings, odd_seasons: bool = True) -> Basis:
    """Screen, fill and detrend a record. If `odd_seasons` is false, no whole season is treated as a fault."""
    origin, is_screened = record.origin, settings.faults == "leave_out"
    screening = screen(record, odd_seasons) if is_screened else Screening({})
    sound = whole = without_faults(record, screening)
    notes = (
        [f"The answers leave out faults: {screening.summary}. {KEEP} puts them back."]
        if screening.faults
        else []
    )
    refusals = {}
    if is_screened and record.side in origin.unknown_flags:
        refusals[f"the most extreme values are flagged, and {origin.unknown_flags[record.side]}"] = -math.inf
    cut = share_cut(sound) if is_screened else 0
    if cut > MAX_CUT and (
        cut > 1.5 * MAX_CUT or share_cut(sound, 4) > MAX_CUT
    ):  # brief outages are easier to fill
        cause = (
            f"outages cut off {cut:.0%} of the most extreme spells, and hide how far they went. Fill the gaps"
        )
        refusals[f"{cause} from another source, or keep to --years without them"] = np.quantile(
            sound.signed, 0.85
        )
    elif cut > MIN_CUT:
        whole = fill_outages(sound)
        notes.append(
            f"Outages cut off {cut:.0%} of the most extreme spells. Each is filled from a similar spell."
        )
    if screening.cap is not None and not record.below:
        cause = f"the sensor is capped at {origin.amount(screening.cap)}, and says nothing of higher values"
        refusals[f"{cause}. Ask about a lower threshold or a shorter period"] = screening.cap
    drift = find_drift(sound) if settings.as_of == "present" else None
    present = _at_present(whole, drift, screening.cap) if drift else whole
    return Basis(record, screening, sound, whole, present, drift, refusals, notes)


def _at_present(record: Record, drift: Drift, cap: float | None) -> Record:
    """Adjust the values to today's level, and round them like the latest. Calms, dry days and capped values stay."""
    x = record.values
    latest = x[record.seasons >= drift.years[-3:][0]]
    upper = latest[record.sign * latest >= np.median(record.sign * latest)]
    rounding = find_rounding(*np.unique(upper, return_counts=True), min(latest.std() / 4, upper.std() / 2))
    # Equal neighbours share their random rounding error, or a smooth record would flicker across a threshold.
    errors = np.random.default_rng(0).uniform(-0.5, 0.5, len(x))[np.cumsum(np.diff(x, prepend=x[0]) != 0)]
    unrounded = x + rounding.resolution * errors
    moved = rounding.rounded(drift.to_present(unrounded, record.seasons))
    is_floor = record.origin.floored or x.min() == 0 or natural_limit(replace(record, below=True)) == 0
    lowest = min(x.min(), max(drift.to_present(x, record.seasons).min(), 0)) if is_floor else -math.inf
    highest = natural_limit(replace(record, below=False)) if cap is None else cap
    highest = math.inf if highest is None else highest
    stays = (x == lowest) | (x == highest)
    return replace(record, values=np.where(stays, x, np.clip(moved, lowest, highest)))
