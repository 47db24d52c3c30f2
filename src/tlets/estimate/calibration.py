"""The calibrated fit, which is ours: it allows for the bias of the TPDF's estimate.

The estimate is biased upward, by about 0.07 at every lag for independent values,
and least squares takes that for long memory. The bias depends on the model, so it is
found by simulation. The general method is called indirect inference.
"""

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from tlets._support.arrays import FloatArray
from tlets._support.ranks import by_rank, rank_order
from tlets.estimate.least_squares import FitResult, fit, sum_of_squares
from tlets.theory.algebra import frechet_noise, unchecked_preimage
from tlets.theory.arma import ARMA

# From a series on the Frechet scale to the estimate of its TPDF.
Estimator = Callable[[FloatArray], FloatArray]

SIMULATED_VALUES = 400_000  # for each model that is tried
MOST_RECORDS = 10
ROUNDS = 8
TOLERANCE = 0.001
EVIDENCE = 3  # standard errors by which a model must beat a simpler one


def calibrate(x: FloatArray, order: tuple[int, int], estimator: Estimator) -> FitResult:
    """Fit an ARMA(p, q) to `x`, which is on the Frechet scale with NaN for a gap.

    The result's `target` is the TPDF with its bias removed.
    """
    estimate = estimator(x)
    simulated = SimulatedRecords(x, estimator)

    # Independent values give the floor of the estimate, and its variance there.
    shuffled = simulated.estimates(ARMA())[:, 1:]
    floor = shuffled.mean()
    by_chance = EVIDENCE**2 * shuffled.var()
    less_floor = (estimate - floor) / (1 - floor)
    no_dependence = ARMA().tpdf(len(estimate) - 1)
    result = _fit(less_floor, order, by_chance)
    if sum_of_squares(no_dependence, less_floor) - result.ss <= by_chance:
        # Every phi = -theta gives independent values, so they cannot be told apart.
        model = ARMA(np.zeros(order[0]), np.zeros(order[1]))
        target = np.append(1, estimate[1:] - floor)
        ss = float(sum_of_squares(no_dependence, target))
        return FitResult(model, ss, target, no_dependence)

    # Each round finds the bias under the latest model, and fits the next model to the
    # estimate less that bias.
    rounds = []
    for _ in range(ROUNDS):
        expected = simulated.estimates(result.model).mean(axis=0)
        target = estimate - (expected - result.fitted)
        ss = float(sum_of_squares(expected, estimate))
        rounds.append(replace(result, target=target, ss=ss))
        result = _fit(target, order, by_chance, start=result)
        if abs(result.fitted - rounds[-1].fitted).max() < TOLERANCE:
            break
    return min(rounds, key=lambda one: one.ss)


def _fit(
    target: FloatArray,
    order: tuple[int, int],
    by_chance: float,
    start: FitResult | None = None,
) -> FitResult:
    """Least squares, where a negative phi must beat an MA(1) by over `by_chance`.

    A small negative phi leaves the TPDF of an MA(1) almost as it is, so noise alone
    would often carry the fit there.
    """
    result = fit(target, order, start=start)
    if order == (1, 1) and result.model.ar[0] < 0:
        ma1 = fit(target, (0, 1))
        if ma1.ss - result.ss <= by_chance:
            return replace(ma1, model=ARMA([0], ma1.model.ma))
    return result


class SimulatedRecords:
    """Series with the gaps and the values of `x`, in the order that a model gives."""

    def __init__(self, x: FloatArray, estimator: Estimator) -> None:
        self.estimator = estimator
        self.positions = np.flatnonzero(~np.isnan(x))
        values = x[self.positions]
        self.ordered = np.sort(values)
        self.count = min(math.ceil(SIMULATED_VALUES / len(values)), MOST_RECORDS)
        # Every model gets the same noise, or the rounds would never settle. Its seed is
        # the times of the highest values, so a record always gives the same fit, and
        # two records do not share one error of simulation.
        rng = np.random.default_rng(rank_order(values)[-10:])
        self.noise = unchecked_preimage(frechet_noise(self.count * len(x), rng))

    def estimates(self, model: ARMA) -> FloatArray:
        """The TPDF estimates of the series simulated from `model`, one in each row."""
        n = len(self.noise)

        def noise(size: int) -> FloatArray:
            # The burn-in wraps to the end, so a step has one noise under every model.
            return self.noise.take(np.arange(n - size, n), mode="wrap")

        estimates = []
        for series in model.drive(noise, n).reshape(self.count, -1):
            record = by_rank(series, self.ordered, self.positions)
            estimates.append(self.estimator(record))
        return np.array(estimates)
