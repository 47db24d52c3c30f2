"""Whether forecast chances come true as often as they say, in unseen seasons."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np

from tlets._support.arrays import FloatArray, IntArray
from tlets._support.settings import Settings
from tlets.estimate.anomalies import Record
from tlets_stations.actual.counting import just_above
from tlets_stations.blocks import blocks_to_hold_out
from tlets_stations.skill.forecasts import LEADS, SCORED_LEADS, HeldOut

THRESHOLDS = (0.95, 0.98)  # quantiles of the fitted half
EVENTS = [*(("pass", lead) for lead in LEADS), *(("last", steps) for steps in (3, 6, 12))]
EDGES = (0.0, 0.2, 0.4, 0.6, 0.8, 1.0)  # of the bins of forecast chance
WELL_FILLED = 500  # forecasts in a bin; they come in storms, so they are worth far fewer independent ones
STRIDE = 47  # between the ordinary steps that are forecast from; a prime, so that they fall at every hour


@dataclass(frozen=True)
class Calibration:
    """Totals over one fold, so that records can be pooled. The lists have an entry for each bin.

    The `event` "pass" is to be above the threshold after `hours`, from any high step and a sample of the rest.
    "last" is to stay above it throughout them, from a step above it. `squares` are the squared errors of our
    chances, and `squares_of_share` those of the fitted half's plain share of the event. For low spells
    the `quantile` is a low one, and the events are below it.
    """

    event: str
    hours: int
    quantile: float
    counts: list[int]
    chances: list[float]
    happened: list[float]
    squares: list[float]
    squares_of_share: list[float]


def forecast_calibration(record: Record, settings: Settings) -> list[Calibration]:
    """One entry for each fold, threshold and event."""
    entries, quantiles = [], [round(1 - q, 2) if record.below else q for q in THRESHOLDS]
    for parity in (0, 1):
        half = HeldOut(record, settings, parity, SCORED_LEADS)
        seen = blocks_to_hold_out(record).half(parity, settings.reach, record.signed)
        limits = [just_above(float(value)) for value in np.quantile(half.seen, THRESHOLDS)]
        origins, seen_origins = _origins(half.values, limits[0]), _origins(seen, limits[0])
        if len(origins) == 0:
            continue
        for quantile, limit, chances in zip(quantiles, limits, _chances(half, origins, limits), strict=True):
            for (event, steps), chance in zip(EVENTS, chances, strict=True):
                before = _happened(seen, seen_origins, limit, event, steps)
                share = float(np.nansum(before)) / max(int(np.sum(~np.isnan(before))), 1)
                totals = _totals(chance, _happened(half.values, origins, limit, event, steps), share)
                entries.append(Calibration(event, steps * record.step_hours, quantile, *totals))
    return entries


def _origins(values: FloatArray, limit: float) -> IntArray:
    sampled = (np.arange(len(values)) % STRIDE == 0) & ~np.isnan(values)
    return np.flatnonzero(((values > limit) | sampled)[: -max(LEADS)])


def _happened(values: FloatArray, origins: IntArray, limit: float, event: str, steps: int) -> FloatArray:
    """1 or 0 for each origin, or NaN if it is not scored. Any gap rules it out, whatever the other steps say."""
    ahead = np.array([steps]) if event == "pass" else np.arange(1, steps + 1)
    least = values[origins[:, None] + ahead].min(axis=1)
    scored = ~np.isnan(least) & ((values[origins] > limit) | (event == "pass"))
    return np.where(scored, least > limit, np.nan)


def _chances(half: HeldOut, origins: IntArray, limits: list[float]) -> FloatArray:
    """By limit, event and origin. The limits become conditional scores, which is far quicker than the reverse."""
    climate, pieces = half.climate, []
    needed = climate.cycle.needed(half.cells)
    bars = [climate.cycle.conditional(climate.level_of(limit), needed) for limit in limits]
    for piece, z in half.paths(origins):
        chances = np.empty((len(limits), len(EVENTS), len(piece)))
        for i, bar in enumerate(bars):
            above = z > bar[piece[:, None] + SCORED_LEADS][:, None, :]
            for j, (event, steps) in enumerate(EVENTS):
                column = int(np.searchsorted(SCORED_LEADS, steps))
                paths = above[..., column] if event == "pass" else above[..., :steps].all(axis=2)
                chances[i, j] = paths.mean(axis=1)
        pieces.append(chances)
    return np.concatenate(pieces, axis=2)


def _totals(chance: FloatArray, happened: FloatArray, share: float) -> list[list[Any]]:
    chance, happened = chance[~np.isnan(happened)], happened[~np.isnan(happened)]
    bins = np.digitize(chance, EDGES[1:-1])
    summed = (None, chance, happened, (chance - happened) ** 2, (share - happened) ** 2)
    return [np.bincount(bins, weights, len(EDGES) - 1).tolist() for weights in summed]


def pooled_calibration(entries: Sequence[Calibration]) -> list[dict[str, Any]]:
    """For each event, its hours and threshold: the means over "all" its forecasts, then over each bin with any."""
    totals: dict[tuple[str, int, float], np.ndarray] = {}
    for e in entries:
        key = e.event, e.hours, e.quantile
        totals[key] = totals.get(key, 0) + np.array(
            [e.counts, e.chances, e.happened, e.squares, e.squares_of_share]
        )
    bins = ["all", *(f"{low:g} to {high:g}" for low, high in pairwise(EDGES))]
    return [
        {"event": event, "hours": hours, "quantile": quantile, "bin": name, "forecasts": int(sums[0])}
        | dict(
            zip(
                ("forecast", "observed", "brier", "brier_of_share"),
                (sums[1:] / sums[0]).tolist(),
                strict=True,
            )
        )
        for (event, hours, quantile), table in sorted(totals.items())
        for name, sums in zip(bins, [table.sum(axis=1), *table.T], strict=True)
        if sums[0]
    ]
