"""The paper's fit and the calibrated fit, over a grid of true ARMA(1,1) models."""

from dataclasses import dataclass

import numpy as np

from tlets._support.arrays import FloatArray
from tlets._support.replicates import replicate
from tlets._support.settings import Settings
from tlets.estimate.families import Sample
from tlets.estimate.least_squares import fit
from tlets.theory.arma import ARMA

NEGATIVE_THETA = [(0.3, -0.1), (0.5, -0.3), (0.7, -0.3), (0.85, -0.7), (0.95, -0.5)]
GRID = [*NEGATIVE_THETA, (0, 0.5), (0.3, 0.5), (0.5, 0.2), (0.7, 0.3), (0.95, 0.2)]
LENGTHS = (10_000, 100_000)


@dataclass(frozen=True, eq=False)
class GridFits:
    """`paper` and `calibrated` are indexed by length, model, series and parameter."""

    lengths: tuple[int, ...]
    truths: FloatArray
    paper: FloatArray
    calibrated: FloatArray


def fit_grid(seed: int, replicates: int) -> GridFits:
    """Fit series both ways. That is slow, so there is one per ten `replicates`."""
    series = max(replicates // 10, 1)

    def fits_of(model: ARMA, n: int) -> list[FloatArray]:
        def both_fits(rng: np.random.Generator) -> FloatArray:
            sample = Sample(model.simulate_preimage(n, rng), Settings())
            papers = fit(sample.tpdf).model
            calibrated = sample.calibrated((1, 1)).model
            return np.array([papers.ar + papers.ma, calibrated.ar + calibrated.ma])

        return replicate(both_fits, series, seed, f"{model} {n}")

    fits = np.array([[fits_of(ARMA(*truth), n) for truth in GRID] for n in LENGTHS])
    return GridFits(LENGTHS, np.array(GRID), fits[..., 0, :], fits[..., 1, :])
