"""Forecast paths of conditional scores: a prediction, plus the errors that followed similar past situations.

The prediction is a regression on two projections of the last `MEMORY` scores: the paper's transformed-linear
one, which follows the extremes, and the classical one, which follows the rest. docs/answers.md has the method.
"""

from collections.abc import Iterator

import numpy as np
from scipy.linalg import toeplitz
from scipy.special import ndtr, ndtri

from tlets._support.arrays import FloatArray, IntArray, spread
from tlets.estimate.anomalies import Record
from tlets.estimate.families import Estimate
from tlets.estimate.marginal import frechet_quantile
from tlets.theory.algebra import transform, unchecked_preimage
from tlets.theory.arma import ARMA
from tlets.theory.prediction import pasts, project
from tlets_stations.actual.climate import Climate
from tlets_stations.record.layout import CELLS, record_layout

MEMORY = 24  # the steps that a prediction looks back on
HORIZON = 48
EVERY_LEAD = np.arange(
    1, MEMORY + HORIZON
)  # a history's last value may itself be nearly a memory old
PATHS = 400
MAX_ORIGINS, HIGH = (
    40_000,
    1.5,
)  # a longer record is thinned, except at scores above HIGH
RIDGE = 20.0  # in values; it pulls the regression toward the classical projection
# In the distance between situations, the hour and the date lie on circles of these radii, in units of score.
HOUR_WEIGHT, DATE_WEIGHT = 0.3, 0.2
# After large changes a high value is less likely to last. Each older change counts DISCOUNT times as much.
DISCOUNT = 0.75
# Errors in unseen seasons are larger than in the fitted ones, and more so at high scores, which few storms reach.
INFLATION, INFLATION_PER_SCORE, HIGHEST = (
    1.02,
    0.12,
    3.0,
)  # the second applies from HIGH to HIGHEST


class Predictor:
    """A forecaster that is trained on a record and its `climate`, for the steps ahead in `leads`.

    `estimate` is the paper's model. It only supplies one term of the regression, so it serves for low spells too.
    """

    def __init__(
        self,
        record: Record,
        climate: Climate,
        estimate: Estimate,
        leads: IntArray = EVERY_LEAD,
    ) -> None:
        from scipy.spatial import KDTree

        values, layout, step_hours = (
            record.signed,
            record_layout(record),
            record.step_hours,
        )
        z = spread(climate.scores(values, layout.cells), layout.positions)
        self.climate, self.leads, self.rarest = climate, leads, 0.1 / len(values)
        self.cells_ahead = (
            leads * step_hours if layout.cells.any() else 0 * leads
        )  # no dates, one cell
        self.needed = climate.cycle.needed(np.arange(CELLS))
        self.sigma = ARMA.from_parameters(estimate.parameters).tpdf(
            MEMORY + int(leads[-1])
        )
        self.mean, self.centre = (
            float(np.nanmean(z)),
            float(np.nanmean(self._preimages(z))),
        )
        changes = abs(np.diff(z))
        self.usual_change = max(
            float(np.nansum(changes)) / max(int(np.sum(changes >= 0)), 1), 1e-3
        )
        self.gamma = _autocovariance(z - self.mean, MEMORY + int(leads[-1]))

        padded = np.append(z, np.full(max(int(leads[-1]), MEMORY), np.nan))
        chosen = _usable(padded, layout.positions)
        origins, cells = layout.positions[chosen], layout.cells[chosen]
        followed = (self.mean + _filled(padded - self.mean, self.gamma))[
            origins + leads[:, None]
        ]
        self.coefficients, predicted, rough = [], [], self._roughness(z, origins)
        self.rough_range = np.quantile(
            rough, [0.01, 0.99]
        )  # the regression is not to be trusted outside it
        rough = np.clip(rough, *self.rough_range)
        for (classical, terms), outcome in zip(
            self._terms(z, origins, cells, rough), followed, strict=True
        ):
            normal = terms @ terms.T + RIDGE * np.eye(len(terms))
            self.coefficients.append(
                np.linalg.solve(normal, terms @ (outcome - classical))
            )
            predicted.append(classical + self.coefficients[-1] @ terms)
        errors = followed - predicted
        self.powers = _powers(errors, rough)
        errors /= np.exp(self.powers[:, None] * rough)
        self.errors = np.ascontiguousarray(errors.T, dtype=np.float32)
        self.situations = KDTree(self._situations(np.transpose(predicted), cells))
        self.origins, self.size = origins, min(PATHS, max(len(origins) // 4, 2))

    def paths(
        self, z: FloatArray, origins: IntArray, cells: IntArray
    ) -> tuple[FloatArray, IntArray]:
        """Equally likely paths of scores after each of `origins` in `z`, and a step of the record for each path.

        A path has the errors that followed its step. The axes are the origin, the path and the lead. `cells` are those
        of the origins, whose scores must be known.
        """
        rough = np.clip(self._roughness(z, origins), *self.rough_range)
        fitted = zip(
            self._terms(z, origins, cells, rough), self.coefficients, strict=True
        )
        predicted = np.transpose(
            [classical + weights @ terms for (classical, terms), weights in fitted]
        )
        _, alike = self.situations.query(self._situations(predicted, cells), self.size)
        height = np.clip(predicted[:, 0], HIGH, HIGHEST) - HIGH
        scale = (
            INFLATION
            * (1 + INFLATION_PER_SCORE * height[:, None])
            * np.exp(rough[:, None] * self.powers)
        )
        paths = (
            predicted.astype(np.float32)[:, None]
            + scale.astype(np.float32)[:, None] * self.errors[alike]
        )
        return paths, self.origins[alike]

    def _roughness(self, z: FloatArray, origins: IntArray) -> FloatArray:
        """The log ratio of the latest absolute changes to their usual size. A missing change counts as usual."""
        changes = abs(np.diff(pasts(z, MEMORY)[origins], axis=1)) / self.usual_change
        mean = np.average(
            np.nan_to_num(changes, nan=1),
            axis=1,
            weights=DISCOUNT ** np.arange(MEMORY - 1),
        )
        return np.log(
            (mean + 0.3) / 1.3
        )  # a run of equal values does not make the future certain

    def _terms(
        self, z: FloatArray, origins: IntArray, cells: IntArray, rough: FloatArray
    ) -> Iterator[tuple[FloatArray, FloatArray]]:
        """For each lead: the classical projection, and a row for each term that may correct it."""
        classical = self.mean + project(
            pasts(z - self.mean, MEMORY)[origins], self.gamma, self.leads
        )
        past = pasts(self._preimages(z) - self.centre, MEMORY)[origins]
        x = transform(self.centre + project(past, self.sigma, self.leads))
        extreme = ndtri(np.exp(-(np.maximum(x, 0.3) ** -2.0)))
        cycle, now, (cos, sin) = self.climate.cycle, z[origins], _circle(cells, 24)
        marginal = cycle.marginal(now, self.needed[:, cells])
        storm = np.maximum(marginal - 1, 0)
        fixed = [
            np.ones(len(now)),
            cos,
            sin,
            now,
            now * cos,
            now * sin,
            np.maximum(now - 1, 0),
            storm,
        ]
        for ahead, linear, paper in zip(
            self.cells_ahead, classical.T.copy(), extreme.T, strict=True
        ):
            # How the score would move if the value stood still. A storm can override the daily cycle.
            drift = (
                cycle.conditional(marginal, self.needed[:, (cells + ahead) % CELLS])
                - now
            )
            high, higher = np.maximum(linear - 1, 0), np.maximum(linear - 2, 0)
            by_hour = [term * wave for term in (linear, high) for wave in (cos, sin)]
            by_roughness = [term * rough for term in (1, linear, high, storm)]
            terms = [
                *fixed,
                paper,
                linear,
                high,
                higher,
                drift,
                drift * storm,
                *by_hour,
                *by_roughness,
            ]
            yield linear, np.array(terms)

    def _situations(self, predicted: FloatArray, cells: IntArray) -> FloatArray:
        """Coordinates for the neighbour search: the predictions for the first steps, the hour and the date."""
        soon, later = predicted[:, 0], predicted[:, self.leads <= 12].mean(axis=1)
        return np.column_stack(
            [
                soon,
                later,
                *(HOUR_WEIGHT * _circle(cells, 24)),
                *(DATE_WEIGHT * _circle(cells, CELLS)),
            ]
        )

    def _preimages(self, z: FloatArray) -> FloatArray:
        # A score far past the record's highest would be huge on this scale, and swamp a day of forecasts.
        return unchecked_preimage(
            frechet_quantile(np.minimum(ndtr(z), 1 - self.rarest))
        )


def _powers(errors: FloatArray, rough: FloatArray) -> FloatArray:
    """For each lead's row of `errors`, the relative growth of their absolute size per unit of roughness."""
    sizes, centred = abs(errors), rough - rough.mean()
    return (
        sizes
        @ centred
        / (centred @ centred + RIDGE)
        / np.maximum(sizes.mean(axis=1), 1e-9)
    )


def _circle(cells: IntArray, period: int) -> FloatArray:
    angle = 2 * np.pi * cells / period
    return np.array([np.cos(angle), np.sin(angle)])


def _autocovariance(x: FloatArray, max_lag: int) -> FloatArray:
    """The autocovariance from the available pairs, made positive definite. A lag with no pairs is interpolated."""
    known, x = (
        np.append(a, np.zeros(max_lag)) for a in (~np.isnan(x), np.nan_to_num(x))
    )
    lags = np.arange(max_lag + 1)
    sums, pairs = (
        np.array([a[lag:] @ a[: len(a) - lag] for lag in lags]) for a in (x, known)
    )
    gamma = np.interp(lags, lags[pairs > 0], sums[pairs > 0] / pairs[pairs > 0])
    gamma[0] += max(1e-3 * gamma[0] - np.linalg.eigvalsh(toeplitz(gamma))[0], 0)
    return gamma


def _usable(z: FloatArray, positions: IntArray) -> IntArray:
    """Indices of the `positions` to train on: those followed by few gaps, thinned at random in a long record."""
    gaps = np.cumsum(np.isnan(z))
    missing = gaps[positions + MEMORY] - gaps[positions]
    usable = np.flatnonzero(missing <= max(np.median(missing), 3))
    share = MAX_ORIGINS / len(usable)
    return usable[
        (z[positions[usable]] > HIGH)
        | (np.random.default_rng(0).random(len(usable)) < share)
    ]


def _filled(x: FloatArray, gamma: FloatArray) -> FloatArray:
    """`x` with each missing step drawn from its normal law, given the step before it and the next known one."""
    x, rng = (
        x.copy(),
        np.random.default_rng(0),
    )  # the same record always gives the same forecast
    known, rho = np.flatnonzero(~np.isnan(x)), np.append(gamma / gamma[0], 0)
    after = np.append(known[1:], len(x))
    at, x = known + 1, np.append(x, 0)
    while (inside := at < after).any():
        at, after = at[inside], after[inside]
        near = (after - at < len(gamma) - 1) & (after < len(x) - 1)
        toward, across = (
            rho[np.where(near, after - at, -1)],
            rho[np.where(near, after - at + 1, -1)],
        )
        back, forth = np.array([rho[1] - across * toward, toward - across * rho[1]]) / (
            1 - across**2
        )
        sd = np.sqrt(gamma[0] * np.maximum(1 - back * rho[1] - forth * toward, 0))
        x[at] = back * x[at - 1] + forth * x[after] + sd * rng.normal(size=len(at))
        at = at + 1
    return x[:-1]
