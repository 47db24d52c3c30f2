"""Whether forecast chances come true as often as they say, in unseen seasons."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from tlets._support.arrays import FloatArray, IntArray
from tlets_stations.actual.counting import just_above
from tlets_stations.skill.forecasts import LEADS, SCORED_LEADS, HeldOut

THRESHOLDS = (0.95, 0.98)  # quantiles of the fitted half
EVENTS = [
    *(("pass", lead) for lead in LEADS),
    *(("last", steps) for steps in (3, 6, 12)),
]
EDGES = (0.0, 0.2, 0.4, 0.6, 0.8, 1.0)  # of the bins of forecast chance
STRIDE = 47  # steps between the sampled forecast origins; a prime, so that they fall at every hour of the day


def forecast_calibration(half: HeldOut) -> Iterator[dict[str, Any]]:
    """Yield totals for each threshold, event and bin of forecast chance, so that records can be pooled.

    The `event` "pass" is being above the threshold after `hours`, forecast from every high step and a sample of the
    rest. "last" is staying above it throughout, from a step above it. `brier` sums the squared errors of our chances,
    and `brier_of_share` those of the event's frequency in the fitted half. Low spells have a low `quantile`.
    """
    quantiles = [round(1 - q, 2) if half.record.below else q for q in THRESHOLDS]
    limits = [
        just_above(float(value)) for value in np.nanquantile(half.seen, THRESHOLDS)
    ]
    origins, seen_origins = (
        _origins(half.values, limits[0]),
        _origins(half.seen, limits[0]),
    )
    if len(origins) == 0:
        return
    for quantile, limit, chances in zip(
        quantiles, limits, _chances(half, origins, limits), strict=True
    ):
        for (event, steps), chance in zip(EVENTS, chances, strict=True):
            before = _happened(half.seen, seen_origins, limit, event, steps)
            share = np.nansum(before) / max(int(np.sum(~np.isnan(before))), 1)
            happened, bins = (
                _happened(half.values, origins, limit, event, steps),
                np.digitize(chance, EDGES[1:-1]),
            )
            for i in np.unique(bins[~np.isnan(happened)]):
                told, seen = (
                    x[(bins == i) & ~np.isnan(happened)] for x in (chance, happened)
                )
                yield {
                    "event": event,
                    "hours": steps * half.record.step_hours,
                    "quantile": quantile,
                    "bin": f"{EDGES[i]:g} to {EDGES[i + 1]:g}",
                    "forecasts": len(told),
                    "forecast": told.sum(),
                    "observed": seen.sum(),
                    "brier": np.sum((told - seen) ** 2),
                    "brier_of_share": np.sum((share - seen) ** 2),
                }


def _origins(values: FloatArray, limit: float) -> IntArray:
    sampled = (np.arange(len(values)) % STRIDE == 0) & ~np.isnan(values)
    return np.flatnonzero(((values > limit) | sampled)[: -max(LEADS)])


def _happened(
    values: FloatArray, origins: IntArray, limit: float, event: str, steps: int
) -> FloatArray:
    """For each origin, 1 if the event happened and 0 if not; NaN if it is not scored, as when a step is missing."""
    ahead = np.array([steps]) if event == "pass" else np.arange(1, steps + 1)
    least = values[origins[:, None] + ahead].min(axis=1)
    scored = ~np.isnan(least) & ((values[origins] > limit) | (event == "pass"))
    return np.where(scored, least > limit, np.nan)


def _chances(half: HeldOut, origins: IntArray, limits: list[float]) -> FloatArray:
    """Forecast chances by limit, event and origin. The limits are converted to scores, not each path to values."""
    climate, pieces = half.climate, []
    needed = climate.cycle.needed(half.cells)
    bars = [
        climate.cycle.conditional(climate.level_of(limit), needed) for limit in limits
    ]
    for piece, z in half.paths(origins):
        chances = np.empty((len(limits), len(EVENTS), len(piece)))
        for i, bar in enumerate(bars):
            above = z > bar[piece[:, None] + SCORED_LEADS][:, None, :]
            for j, (event, steps) in enumerate(EVENTS):
                column = int(np.searchsorted(SCORED_LEADS, steps))
                paths = (
                    above[..., column]
                    if event == "pass"
                    else above[..., :steps].all(axis=2)
                )
                chances[i, j] = paths.mean(axis=1)
        pieces.append(chances)
    return np.concatenate(pieces, axis=2)
