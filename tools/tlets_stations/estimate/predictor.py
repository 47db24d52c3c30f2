"""Forecast paths: a prediction, plus the errors that followed similar situations."""

from collections.abc import Iterator

import numpy as np
from scipy.linalg import toeplitz
from scipy.spatial import KDTree

from tlets._support.arrays import FloatArray, IntArray, spread
from tlets.estimate.anomalies import Record
from tlets.theory.prediction import pasts, project
from tlets_stations.model.climate import Climate
from tlets_stations.record.layout import CELLS, record_layout

MEMORY = 24  # the steps that a prediction looks back on
HORIZON = 48
LEADS = np.arange(1, MEMORY + HORIZON)  # a history's last value may be nearly so old
PATHS = 400
MOST_ORIGINS = 40_000  # a longer record is thinned, except at high scores
HIGH, HIGHEST = 1.5, 3.0  # scores
RIDGE = 20.0  # in values; it pulls the regression toward the linear projection
HOUR_WEIGHT = 0.3  # the radius of the hour among the situations, in scores
# Errors are larger in unseen seasons, and more so for each score from HIGH to HIGHEST.
INFLATION, INFLATION_PER_SCORE = 1.02, 0.12


class Predictor:
    """A forecaster of conditional scores, trained on one record."""

    def __init__(self, record: Record, climate: Climate) -> None:
        layout = record_layout(record)
        z = spread(climate.scores(record.signed, layout.cells), layout.positions)
        self.cycle = climate.cycle
        self.needed = climate.cycle.needed(np.arange(CELLS))
        self.mean = float(np.nanmean(z))
        self.gamma = _autocovariance(z - self.mean, MEMORY + len(LEADS))
        changes = abs(np.diff(z))
        pairs = max(int(np.count_nonzero(changes >= 0)), 1)
        self.usual_change = max(float(np.nansum(changes) / pairs), 1e-3)

        padded = np.append(z - self.mean, np.full(len(LEADS), np.nan))
        chosen = _usable(padded, layout.positions)
        origins = layout.positions[chosen]
        cells = layout.cells[chosen]
        followed = self.mean + _filled(padded, self.gamma)[origins + LEADS[:, None]]
        past = pasts(z, MEMORY)[origins]
        rough = self._roughness(past)
        self.rough_range = np.quantile(rough, [0.01, 0.99])  # the regression's domain
        rough = np.clip(rough, *self.rough_range)

        self.coefficients = []
        predicted = np.empty_like(followed)
        for i, (linear, terms) in enumerate(self._terms(past, cells, rough)):
            normal = terms @ terms.T + RIDGE * np.eye(len(terms))
            weights = np.linalg.solve(normal, terms @ (followed[i] - linear))
            self.coefficients.append(weights)
            predicted[i] = linear + weights @ terms
        errors = followed - predicted
        # The relative growth of the errors' size for each unit of roughness, by lead.
        centred = rough - rough.mean()
        slopes = abs(errors) @ centred / (centred @ centred + RIDGE)
        self.powers = slopes / np.maximum(abs(errors).mean(axis=1), 1e-9)
        self.errors = (errors / np.exp(np.outer(self.powers, rough))).astype(np.float32)
        self.situations = KDTree(_situations(predicted, cells))
        self.size = min(PATHS, max(len(origins) // 4, 2))

    def paths(self, z: FloatArray, cell: int) -> FloatArray:
        """Equally likely paths (rows) after `z`, whose last score is in this `cell`."""
        past = pasts(z, MEMORY)[-1:]
        cells = np.array([cell])
        rough = np.clip(self._roughness(past), *self.rough_range)
        predicted = np.empty((len(LEADS), 1))
        for i, (linear, terms) in enumerate(self._terms(past, cells, rough)):
            predicted[i] = linear + self.coefficients[i] @ terms
        _, alike = self.situations.query(_situations(predicted, cells)[0], self.size)
        height = np.clip(predicted[0], HIGH, HIGHEST) - HIGH
        scale = INFLATION * (1 + INFLATION_PER_SCORE * height)
        scale = scale * np.exp(rough * self.powers)
        return predicted.T + scale * self.errors[:, alike].T

    def _roughness(self, past: FloatArray) -> FloatArray:
        """The log size of the latest changes. After large ones, highs last less."""
        changes = np.nan_to_num(abs(np.diff(past)) / self.usual_change, nan=1)
        mean = changes.mean(axis=1)
        return np.log((mean + 0.3) / 1.3)  # equal values do not make the future certain

    def _terms(
        self, past: FloatArray, cells: IntArray, rough: FloatArray
    ) -> Iterator[tuple[FloatArray, FloatArray]]:
        """For each lead: the linear projection, and the terms that may correct it."""
        projections = self.mean + project(past - self.mean, self.gamma, LEADS)
        now = past[:, 0]
        hour = _clock(cells)
        marginal = self.cycle.marginal(now, self.needed[:, cells])
        storm = np.maximum(marginal - 1, 0)
        fixed = [np.ones(len(now)), now, np.maximum(now - 1, 0), storm, *hour]
        fixed += [*(now * hour), rough, storm * rough]
        for linear in projections.T.copy():
            high = np.maximum(linear - 1, 0)
            terms = [*fixed, np.maximum(linear - 2, 0)]
            for term in (linear, high):
                terms += [term, term * rough, *(term * hour)]
            yield linear, np.array(terms)


def _situations(predicted: FloatArray, cells: IntArray) -> FloatArray:
    """Where neighbours are sought: by the first predictions and the hour."""
    hour = HOUR_WEIGHT * _clock(cells)
    return np.column_stack([predicted[0], predicted[:12].mean(axis=0), *hour])


def _clock(cells: IntArray) -> FloatArray:
    angle = 2 * np.pi * cells / 24
    return np.array([np.cos(angle), np.sin(angle)])


def _autocovariance(x: FloatArray, max_lag: int) -> FloatArray:
    """From the available pairs, made positive definite."""
    lags = np.arange(max_lag + 1)
    known = np.pad(1.0 * ~np.isnan(x), (0, max_lag))
    x = np.pad(np.nan_to_num(x), (0, max_lag))
    sums = np.array([x[lag:] @ x[: len(x) - lag] for lag in lags])
    pairs = np.array([known[lag:] @ known[: len(x) - lag] for lag in lags])
    gamma = np.interp(lags, lags[pairs > 0], sums[pairs > 0] / pairs[pairs > 0])
    gamma[0] += max(1e-3 * gamma[0] - np.linalg.eigvalsh(toeplitz(gamma))[0], 0)
    return gamma


def _usable(z: FloatArray, positions: IntArray) -> IntArray:
    """The indices of the `positions` to train on: those that few gaps follow."""
    gaps = np.cumsum(np.isnan(z))
    missing = gaps[positions + MEMORY] - gaps[positions]
    usable = np.flatnonzero(missing <= max(np.median(missing), 3))
    is_drawn = np.random.default_rng(0).random(len(usable)) < MOST_ORIGINS / len(usable)
    return usable[is_drawn | (z[positions[usable]] > HIGH)]


def _filled(x: FloatArray, gamma: FloatArray) -> FloatArray:
    """Draw each missing step, given the one before it and the next that is known."""
    rng = np.random.default_rng(0)  # the same record always gives the same forecast
    known = np.flatnonzero(~np.isnan(x))
    at = known + 1
    after = np.append(known[1:], len(x))
    rho = np.append(gamma / gamma[0], 0)
    x = np.append(x, 0)
    while np.any(at < after):
        at, after = at[at < after], after[at < after]
        is_near = (after - at < len(gamma) - 1) & (after < len(x) - 1)
        toward = rho[np.where(is_near, after - at, -1)]
        across = rho[np.where(is_near, after - at + 1, -1)]
        back = (rho[1] - across * toward) / (1 - across**2)
        forth = (toward - across * rho[1]) / (1 - across**2)
        sd = np.sqrt(gamma[0] * np.maximum(1 - back * rho[1] - forth * toward, 0))
        x[at] = back * x[at - 1] + forth * x[after] + sd * rng.normal(size=len(at))
        at = at + 1
    return x[:-1]
