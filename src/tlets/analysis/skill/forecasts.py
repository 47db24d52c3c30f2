"""Forecasts from high values in unseen seasons, beside persistence and the Gaussian ARMA."""

from collections.abc import Callable, Collection
from dataclasses import dataclass, replace

import numpy as np
from scipy.special import ndtr, ndtri

from tlets.analysis.answers.predictor import MEMORY, Predictor
from tlets.analysis.blocks import blocks_to_hold_out
from tlets.core.settings import Settings
from tlets.maths.arma import ARMA
from tlets.maths.arrays import FloatArray, upper_quantiles
from tlets.maths.prediction import pasts, project
from tlets.models import gaussian, transformed_linear
from tlets.models.sample import Sample
from tlets.records.record import Record

LEADS = (1, 6, 24)
QUANTILES = np.array([0.05, 0.5, 0.95])
START = 0.95
METHODS = {
    "transformed_linear": "Transformed-linear",
    "persistence": "Persistence",
    "gaussian_acf": "Gaussian, by autocorrelation",
    "gaussian_mle": "Gaussian, by likelihood",
}

# From a series, origins in it and a lead, to a row of QUANTILES for each origin.
Method = Callable[[FloatArray, np.ndarray, int], FloatArray]


@dataclass(frozen=True)
class Skill:
    """Totals over `count` forecasts, so that records can be pooled. `loss` is the quantile loss, averaged
    over `QUANTILES`, and `covered` counts the outcomes in the 90% interval."""

    method: str
    lead: int
    count: int
    covered: int
    loss: float


def forecast_skill(record: Record, settings: Settings, methods: Collection[str] = METHODS) -> list[Skill]:
    """One entry for each method, lead and fold."""
    blocks, scores = blocks_to_hold_out(record), []
    for parity in (0, 1):
        seen, unseen = (
            Sample(blocks.half(parity, settings.reach), settings),
            blocks.half(1 - parity, settings.reach),
        )
        actual = blocks.half(1 - parity, settings.reach, record.values)
        for name in methods:
            method = _TRAINERS[name](seen)
            for lead in LEADS:
                origins = _high_origins(unseen, lead)
                if len(origins) == 0:
                    continue
                outcome = actual[origins + lead, None]
                cycle = outcome - unseen[origins + lead, None]
                misses = outcome - np.maximum(method(unseen, origins, lead) + cycle, record.floor)
                covered = int(np.sum((misses[:, 0] >= 0) & (misses[:, -1] <= 0)))
                loss = float(np.sum(misses * (QUANTILES - (misses < 0)))) / len(QUANTILES)
                scores.append(Skill(name, lead, len(origins), covered, loss))
    return scores


def _high_origins(steps: FloatArray, lead: int) -> np.ndarray:
    high = steps > upper_quantiles(steps[~np.isnan(steps)], [START])[0]
    return np.flatnonzero(high[:-lead] & ~np.isnan(steps[lead:]))


def _ours(seen: Sample) -> Method:
    predictor = Predictor(seen, transformed_linear.fit(seen))
    predictor.train(np.array(LEADS))

    def method(steps: FloatArray, origins: np.ndarray, lead: int) -> FloatArray:
        predicted = predictor.predict(steps, origins, np.array([lead]))[:, 0]
        return np.array([np.quantile(predictor.outcomes(value, lead), QUANTILES) for value in predicted])

    return method


def _persistence(seen: Sample) -> Method:
    """The last anomaly as the median, with the spread of the changes that followed high values in training."""

    def method(steps: FloatArray, origins: np.ndarray, lead: int) -> FloatArray:
        starts = _high_origins(seen.steps, lead)
        changes = seen.steps[starts + lead] - seen.steps[starts] if len(starts) else np.zeros(1)
        lower, upper = np.quantile(changes, QUANTILES[[0, -1]])
        return steps[origins, None] + [min(lower, 0), 0, max(upper, 0)]

    return method


def _gaussian(seen: Sample, fit: str) -> Method:
    """The conditional law of the normal scores, given the same recent steps."""
    sample = Sample(seen.steps, replace(seen.settings, gaussian_fit=fit), seen.marginal.gpd)
    gamma = ARMA.from_parameters(gaussian.fit(sample).parameters).gamma(MEMORY + max(LEADS))
    rho = gamma / gamma[0]

    def method(steps: FloatArray, origins: np.ndarray, lead: int) -> FloatArray:
        past, ahead = pasts(ndtri(seen.marginal.cdf(steps)), MEMORY)[origins], np.array([lead])
        explained = project(past * 0 + rho[lead : lead + MEMORY], rho, ahead)  # with each row's own gaps
        scores = project(past, rho, ahead) + np.sqrt(np.maximum(1 - explained, 0)) * ndtri(QUANTILES)
        return seen.marginal.quantile(ndtr(scores))

    return method


_TRAINERS: dict[str, Callable[[Sample], Method]] = {
    "transformed_linear": _ours,
    "persistence": _persistence,
    "gaussian_acf": lambda seen: _gaussian(seen, "acf"),
    "gaussian_mle": lambda seen: _gaussian(seen, "mle"),
}
