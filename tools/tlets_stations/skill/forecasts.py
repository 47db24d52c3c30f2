"""Forecasts from high values in unseen seasons, beside persistence and the Gaussian ARMA."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any

import numpy as np
from scipy.special import ndtr, ndtri

from tlets._support.arrays import FloatArray, IntArray
from tlets._support.ranks import upper_quantiles
from tlets._support.settings import Settings
from tlets.estimate.anomalies import Record
from tlets.estimate.blocks import steps_in
from tlets.estimate.families import Sample, fit_gaussian, fit_transformed_linear
from tlets.theory.arma import ARMA
from tlets.theory.prediction import pasts, project
from tlets_stations.actual.climate import describe_climate
from tlets_stations.answers.predictor import MEMORY, Predictor
from tlets_stations.record.layout import part_of, record_layout

LEADS = (1, 6, 24)
SCORED_LEADS = np.array(
    [*range(1, 13), 24]
)  # the predictor judges a situation by its first twelve
QUANTILES = np.array([0.05, 0.5, 0.95])
START = 0.95
OURS = "transformed_linear"
METHODS = {
    OURS: "Ours: transformed-linear and classical, blended",
    "persistence": "Persistence",
    "gaussian_acf": "Gaussian, by autocorrelation",
    "gaussian_mle": "Gaussian, by likelihood",
}

# A method maps a series, origins in it and a lead to a row of QUANTILES for each origin.
Method = Callable[[FloatArray, np.ndarray, int], FloatArray]


class HeldOut:
    """Our forecasts of the `unseen` values of a record, with the climate and all else fitted to the `seen` ones.

    `values`, `cells` and `scores` are the unseen half's, step by step. A gap has NaN for its value and score.
    Values are signed, so that low spells are high ones.
    """

    def __init__(
        self, record: Record, settings: Settings, seen: np.ndarray, unseen: np.ndarray
    ) -> None:
        part, reach = part_of(record, seen), settings.reach
        self.record, self.climate = record, describe_climate(part)
        self.sample, self.anomalies = (
            Sample(steps_in(record, seen, reach), settings),
            steps_in(record, unseen, reach),
        )
        self.predictor = Predictor(
            part, self.climate, fit_transformed_linear(self.sample), SCORED_LEADS
        )
        self.seen, self.values = (
            steps_in(record, kept, reach, record.signed) for kept in (seen, unseen)
        )
        cells = steps_in(
            record, unseen, reach, record_layout(record).cells.astype(float)
        )
        self.cells = np.nan_to_num(cells).astype(np.int64)
        self.scores = self.climate.scores(self.values, self.cells)

    def paths(self, origins: IntArray) -> Iterator[tuple[IntArray, FloatArray]]:
        """Yield batches of `origins` with their paths of conditional scores. Batches bound the memory."""
        for piece in np.array_split(origins, len(origins) // 2000 + 1):
            yield piece, self.predictor.paths(self.scores, piece, self.cells[piece])[0]


def forecast_skill(half: HeldOut) -> Iterator[dict[str, Any]]:
    """For each method and lead, totals over its `forecasts`, so that records can be pooled.

    `loss` is the quantile loss, averaged over `QUANTILES`. `covered` counts the outcomes in the 90% interval or at
    one of its limits, and `tied` counts the latter.
    """
    record, rivals = (
        half.record,
        {name: rival(half.sample) for name, rival in _RIVALS.items()},
    )
    for lead in LEADS:
        if len(origins := _high_origins(half.anomalies, lead)) == 0:
            continue
        outcome = record.sign * half.values[origins + lead, None]
        cycle = outcome - half.anomalies[origins + lead, None]
        told = {
            OURS: np.sort(record.sign * _our_quantiles(half, origins, lead), axis=1)
        }
        told |= {
            name: np.maximum(rival(half.anomalies, origins, lead) + cycle, record.floor)
            for name, rival in rivals.items()
        }
        for name, quantiles in told.items():
            misses = outcome - quantiles
            inside = (misses[:, 0] >= 0) & (misses[:, -1] <= 0)
            yield {
                "lead_hours": lead * record.step_hours,
                "method": name,
                "unit": record.origin.unit,
                "forecasts": len(origins),
                "covered": inside.sum(),
                "tied": np.sum(inside & ((misses[:, 0] == 0) | (misses[:, -1] == 0))),
                "loss": np.sum(misses * (QUANTILES - (misses < 0))) / len(QUANTILES),
            }


def _high_origins(steps: FloatArray, lead: int) -> np.ndarray:
    high = steps > upper_quantiles(steps, [START])[0]
    return np.flatnonzero(high[:-lead] & ~np.isnan(steps[lead:]))


def _our_quantiles(half: HeldOut, origins: IntArray, lead: int) -> FloatArray:
    """A row of QUANTILES for each origin. Values rise with scores, so only the scores' quantiles are converted."""
    column = np.searchsorted(SCORED_LEADS, lead)
    pieces = [
        np.quantile(z[..., column], QUANTILES, axis=1, method="inverted_cdf")
        for _, z in half.paths(origins)
    ]
    return half.climate.values(
        np.concatenate(pieces, axis=1, dtype=float), half.cells[origins + lead]
    ).T


def _persistence(seen: Sample) -> Method:
    """The persistence forecast: the last anomaly, with limits from the changes after high values in training."""

    def method(steps: FloatArray, origins: np.ndarray, lead: int) -> FloatArray:
        starts = _high_origins(seen.steps, lead)
        changes = (
            seen.steps[starts + lead] - seen.steps[starts]
            if len(starts)
            else np.zeros(1)
        )
        lower, upper = np.quantile(changes, QUANTILES[[0, -1]])
        return steps[origins, None] + [min(lower, 0), 0, max(upper, 0)]

    return method


def _gaussian(seen: Sample, fit: str) -> Method:
    """The Gaussian ARMA forecast: the conditional law of the normal scores, given the last `MEMORY` steps."""
    sample = Sample(
        seen.steps, replace(seen.settings, gaussian_fit=fit), seen.marginal.gpd
    )
    gamma = ARMA.from_parameters(fit_gaussian(sample).parameters).gamma(
        MEMORY + max(LEADS)
    )
    rho = gamma / gamma[0]

    def method(steps: FloatArray, origins: np.ndarray, lead: int) -> FloatArray:
        past, ahead = (
            pasts(ndtri(seen.marginal.cdf(steps)), MEMORY)[origins],
            np.array([lead]),
        )
        explained = project(
            past * 0 + rho[lead : lead + MEMORY], rho, ahead
        )  # with each row's own gaps
        scores = project(past, rho, ahead) + np.sqrt(
            np.maximum(1 - explained, 0)
        ) * ndtri(QUANTILES)
        return seen.marginal.quantile(ndtr(scores))

    return method


_RIVALS: dict[str, Callable[[Sample], Method]] = {
    "persistence": _persistence,
    "gaussian_acf": lambda seen: _gaussian(seen, "acf"),
    "gaussian_mle": lambda seen: _gaussian(seen, "mle"),
}
