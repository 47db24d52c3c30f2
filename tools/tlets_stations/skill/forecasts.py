"""Forecasts from high values in unseen seasons, beside persistence and the Gaussian ARMA."""

from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass, replace

import numpy as np
from scipy.special import ndtr, ndtri

from tlets._support.arrays import FloatArray, IntArray
from tlets._support.ranks import upper_quantiles
from tlets._support.settings import Settings
from tlets.estimate.anomalies import Record
from tlets.estimate.families import Sample, fit_gaussian, fit_transformed_linear
from tlets.theory.arma import ARMA
from tlets.theory.prediction import pasts, project
from tlets_stations.actual.climate import fit_climate
from tlets_stations.actual.layout import record_layout
from tlets_stations.answers.predictor import MEMORY, Predictor
from tlets_stations.blocks import blocks_to_hold_out

LEADS = (1, 6, 24)
SCORED_LEADS = np.array([*range(1, 13), 24])  # the predictor judges a situation by its first twelve
QUANTILES = np.array([0.05, 0.5, 0.95])
START = 0.95
OURS = "transformed_linear"
METHODS = {
    OURS: "Ours: transformed-linear and classical, blended",
    "persistence": "Persistence",
    "gaussian_acf": "Gaussian, by autocorrelation",
    "gaussian_mle": "Gaussian, by likelihood",
}

# From a series, origins in it and a lead, to a row of QUANTILES for each origin.
Method = Callable[[FloatArray, np.ndarray, int], FloatArray]


@dataclass(frozen=True)
class Skill:
    """Totals over `count` forecasts, so that records can be pooled. `loss` is the quantile loss, averaged
    over `QUANTILES`, and `covered` counts the outcomes in the 90% interval or at one of its limits. `tied`
    counts the latter."""

    method: str
    lead: int
    count: int
    covered: int
    loss: float
    tied: int = 0


class HeldOut:
    """Our forecasts of one half of a record, with the climate and all else fitted to the half of this `parity`.

    `values`, `cells` and `scores` are the unseen half's, step by step. A gap has NaN for its value and score.
    Values are signed, so that low spells are high ones.
    """

    def __init__(self, record: Record, settings: Settings, parity: int, leads: IntArray) -> None:
        blocks, layout = blocks_to_hold_out(record), record_layout(record)
        seen = np.repeat(np.arange(len(blocks)) % 2, np.diff(blocks.edges)) == parity
        self.seen, known = record.signed[seen], layout.part(seen)
        self.climate = fit_climate(self.seen, known, record.step_hours, settings)
        estimate = fit_transformed_linear(Sample(blocks.half(parity, settings.reach), settings))
        self.predictor = Predictor(self.seen, known, record.step_hours, self.climate, estimate, leads)
        self.values = blocks.half(1 - parity, settings.reach, record.signed)
        cells = blocks.half(1 - parity, settings.reach, layout.cells.astype(float))
        self.cells = np.nan_to_num(cells).astype(np.int64)
        self.scores = self.climate.scores(self.values, self.cells)

    def paths(self, origins: IntArray) -> Iterator[tuple[IntArray, FloatArray]]:
        """Some of `origins` and their paths of conditional scores, in pieces to bound the memory."""
        for piece in np.array_split(origins, len(origins) // 2000 + 1):
            yield piece, self.predictor.paths(self.scores, piece, self.cells[piece])[0]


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
            if name == OURS:
                ours = _our_quantiles(HeldOut(record, settings, parity, SCORED_LEADS), unseen)
            else:
                rival = _RIVALS[name](seen)
            for lead in LEADS:
                origins = _high_origins(unseen, lead)
                if len(origins) == 0:
                    continue
                outcome = actual[origins + lead, None]
                if name == OURS:
                    quantiles = np.sort(record.sign * ours[lead], axis=1)
                else:
                    cycle = outcome - unseen[origins + lead, None]
                    quantiles = np.maximum(rival(unseen, origins, lead) + cycle, record.floor)
                misses = outcome - quantiles
                inside = (misses[:, 0] >= 0) & (misses[:, -1] <= 0)
                tied = inside & ((misses[:, 0] == 0) | (misses[:, -1] == 0))
                loss = float(np.sum(misses * (QUANTILES - (misses < 0)))) / len(QUANTILES)
                scores.append(Skill(name, lead, len(origins), int(inside.sum()), loss, int(tied.sum())))
    return scores


def _high_origins(steps: FloatArray, lead: int) -> np.ndarray:
    high = steps > upper_quantiles(steps, [START])[0]
    return np.flatnonzero(high[:-lead] & ~np.isnan(steps[lead:]))


def _our_quantiles(half: HeldOut, anomalies: FloatArray) -> dict[int, FloatArray]:
    """For each lead, a row of QUANTILES for each high origin. Values rise with scores, so few need converting."""
    starts = {lead: _high_origins(anomalies, lead) for lead in LEADS}
    every = np.unique(np.concatenate(list(starts.values())))
    if len(every) == 0:
        return {}
    columns = np.searchsorted(SCORED_LEADS, LEADS)
    pieces = [
        np.quantile(z[..., columns], QUANTILES, axis=1, method="inverted_cdf") for _, z in half.paths(every)
    ]
    z = np.concatenate(pieces, axis=1, dtype=float)
    return {
        lead: half.climate.values(z[:, np.searchsorted(every, origins), i], half.cells[origins + lead]).T
        for i, (lead, origins) in enumerate(starts.items())
    }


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
    gamma = ARMA.from_parameters(fit_gaussian(sample).parameters).gamma(MEMORY + max(LEADS))
    rho = gamma / gamma[0]

    def method(steps: FloatArray, origins: np.ndarray, lead: int) -> FloatArray:
        past, ahead = pasts(ndtri(seen.marginal.cdf(steps)), MEMORY)[origins], np.array([lead])
        explained = project(past * 0 + rho[lead : lead + MEMORY], rho, ahead)  # with each row's own gaps
        scores = project(past, rho, ahead) + np.sqrt(np.maximum(1 - explained, 0)) * ndtri(QUANTILES)
        return seen.marginal.quantile(ndtr(scores))

    return method


_RIVALS: dict[str, Callable[[Sample], Method]] = {
    "persistence": _persistence,
    "gaussian_acf": lambda seen: _gaussian(seen, "acf"),
    "gaussian_mle": lambda seen: _gaussian(seen, "mle"),
}
