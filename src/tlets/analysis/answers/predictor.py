"""The transformed-linear predictor of anomalies, and the spread of what followed like predictions."""

import numpy as np

from tlets.maths.algebra import transform, unchecked_preimage
from tlets.maths.arma import ARMA
from tlets.maths.arrays import FloatArray
from tlets.maths.marginal import frechet_quantile
from tlets.maths.prediction import pasts, project
from tlets.models.family import Estimate
from tlets.models.sample import Sample

MEMORY = 24  # the steps that a prediction looks back on
HORIZON = 24


class Predictor:
    """Trained on `sample`, whose gaps between seasons must last `MEMORY + HORIZON` steps."""

    def __init__(self, sample: Sample, estimate: Estimate) -> None:
        self.steps, self.marginal = sample.steps, sample.marginal
        model = ARMA.from_parameters(estimate.parameters)
        self.sigma = model.tpdf(2 * MEMORY + HORIZON)
        self.centre = float(np.nanmean(self._preimages(self.steps)))
        self.size = int(np.clip(self.marginal.n / 50, 100, 1000))
        self._trained: dict[int, tuple[FloatArray, FloatArray]] = {}

    def predict(self, steps: FloatArray, origins: np.ndarray, ahead: np.ndarray) -> FloatArray:
        """On the scale of the anomalies: a row for each origin in `steps`, a column for each lead in `ahead`."""
        past = pasts(self._preimages(steps) - self.centre, MEMORY)[origins]
        x = transform(self.centre + project(past, self.sigma, ahead))
        return self.marginal.quantile(np.exp(-(np.maximum(x, 0.1) ** -2.0)))

    def outcomes(self, prediction: float, lead: int) -> FloatArray:
        """What followed the training predictions that rank nearest to this one, shifted along their trend.

        The theory gives a point and no law. These stand in for the law, at the user's level and with their noise.
        """
        if lead not in self._trained:
            self.train(np.array([lead]))
        predicted, followed = self._trained[lead]
        first = np.clip(
            np.searchsorted(predicted, prediction) - self.size // 2, 0, max(len(predicted) - self.size, 0)
        )
        predicted, followed = predicted[first : first + self.size], followed[first : first + self.size]
        centred = predicted - predicted.mean()
        slope = np.clip(centred @ followed / (centred @ centred), 0, 1.5) if np.ptp(predicted) > 0 else 0
        return followed + slope * (prediction - predicted)

    def train(self, ahead: np.ndarray) -> None:
        """Prepare these leads together, which costs little more than one."""
        ahead = np.array([lead for lead in ahead if lead not in self._trained], dtype=int)
        if len(ahead) == 0:
            return
        origins = np.flatnonzero(~np.isnan(self.steps))
        padded = np.append(self.steps, np.full(ahead.max(), np.nan))
        for lead, predicted in zip(ahead.tolist(), self.predict(self.steps, origins, ahead).T, strict=True):
            known = np.flatnonzero(~np.isnan(padded[origins + lead]))
            order = known[np.argsort(predicted[known], kind="stable")]
            self._trained[lead] = predicted[order], padded[origins[order] + lead]

    def _preimages(self, steps: FloatArray) -> FloatArray:
        # A value past the GPD's end point would be infinite on this scale, and swamp a day of forecasts.
        p = np.minimum(self.marginal.cdf(steps), 1 - 0.1 / self.marginal.n)
        return unchecked_preimage(frechet_quantile(p))
