"""The two rivals that the journal version of the paper adds.

The Markov chain's consecutive values follow the logistic extreme-value law. On the
scale e = -log F, a pair has P(E1 > a, E2 > b) = exp(-v), with
v = (a^(1/alpha) + b^(1/alpha))^alpha. alpha = 1 is independence, and alpha near 0 is
complete dependence.

Davis and Resnick's max-ARMA(1,1) is X(t) = max(phi X(t-1), Z(t), theta Z(t-1)), with
Frechet(2) noise. Its weights are 1 and then max(phi, theta) phi^(j-1), so a theta
below phi has no effect.
"""

import math

import numpy as np

from tlets._support.arrays import FloatArray
from tlets._support.errors import InputError
from tlets.estimate.families import Estimate, Sample
from tlets.estimate.least_squares import fit

BOUNDS = (0.05, 1.0)  # of alpha
TOLERANCE = 1e-4  # two paths whose logarithms differ by less than this have met


def fit_markov_logistic(sample: Sample) -> Estimate:
    """Maximum likelihood over consecutive pairs, censored at the GPD's threshold."""
    from scipy.optimize import minimize_scalar

    marginal = sample.marginal
    censor = -math.log1p(-marginal.tail_mass)
    e = np.minimum(-np.log(sample.probabilities), censor)
    high = sample.steps > marginal.gpd.threshold
    complete = ~np.isnan(e[:-1] + e[1:])
    seen = np.flatnonzero(complete & (high[:-1] | high[1:]))
    if len(seen) == 0:
        problem = "no value above the threshold has a neighbour"
        raise InputError(f"{problem}; check the record's time step")
    quiet = np.count_nonzero(complete) - len(seen)  # these all have the same likelihood
    logs = np.log([e[seen], e[seen + 1]])
    above = np.array([high[seen], high[seen + 1]])
    both = above.all(axis=0)

    def cost(alpha: float) -> float:
        log_v = alpha * np.logaddexp(*(logs / alpha))
        v = np.exp(log_v)
        exponents = quiet * 2**alpha * censor + v.sum()
        # Each value above the threshold adds log dv/de, and a pair of them one more.
        slopes = (1 / alpha - 1) * (logs - log_v)[above].sum()
        joint = np.log1p((1 / alpha - 1) / v[both]).sum()
        return exponents - slopes - joint

    alpha = float(minimize_scalar(cost, bounds=BOUNDS, options={"xatol": 1e-6}).x)
    on_bound: tuple[str, ...] = ()
    if min(abs(alpha - bound) for bound in BOUNDS) < 1e-4:
        on_bound = ("alpha",)
    parameters = {"alpha": alpha}
    return Estimate("markov_logistic", parameters, "censored likelihood", on_bound)


def simulate_markov_logistic(
    parameters: dict[str, float],
    n: int,
    rng: np.random.Generator,
) -> FloatArray:
    """Simulate the chain in pieces that advance side by side, which is far quicker.

    Each piece starts from a guess, and is rerun from the end of the one before until
    none changes. The chain forgets its start, so a rerun soon meets its old path.
    """
    alpha = min(parameters["alpha"], 1 - 1e-9)
    length = max(math.isqrt(n // 8), 1)
    n_pieces = math.ceil(n / length)
    added, stretch = rng.standard_exponential((2, length, n_pieces))
    stretch *= alpha / (1 - alpha)
    starts = np.log(rng.standard_exponential(n_pieces))

    log_e = np.empty((length, n_pieces))
    state = starts
    for t in range(length):
        state = _step(state, alpha, added[t], stretch[t])
        log_e[t] = state

    while True:
        moving = 1 + np.flatnonzero(abs(starts[1:] - log_e[-1, :-1]) > TOLERANCE)
        if len(moving) == 0:
            return -log_e.T.ravel()[:n]
        state = log_e[-1, moving - 1]
        starts[moving] = state
        for t in range(length):
            state = _step(state, alpha, added[t][moving], stretch[t][moving])
            apart = abs(state - log_e[t][moving]) > TOLERANCE
            log_e[t][moving] = state
            moving = moving[apart]
            state = state[apart]
            if len(moving) == 0:
                break


def _step(
    log_e: FloatArray,
    alpha: float,
    added: FloatArray,
    stretch: FloatArray,
) -> FloatArray:
    # Given e, v has the survival function exp(e - v) (e / v)^(1/alpha - 1). That is a
    # product, so v is the lesser of e plus an exponential and e times a Pareto.
    rise = np.minimum(np.log1p(added * np.exp(-log_e)), stretch)
    return log_e + rise + alpha * np.log(-np.expm1(-rise / alpha))


def fit_max_arma(sample: Sample) -> Estimate:
    """Fit the TPDF: that of a positive ARMA(1,1) with MA coefficient theta - phi."""
    found = fit(sample.tpdf, (1, 1), positive=True)
    phi, excess = found.model.parameters.values()
    parameters = {"phi": phi, "theta": phi + excess}
    return Estimate("max_arma", parameters, "least squares on the TPDF", found.on_bound)


def simulate_max_arma(
    parameters: dict[str, float],
    n: int,
    rng: np.random.Generator,
) -> FloatArray:
    """Simulate the series' logarithm. Without its decay, it is a running maximum."""
    phi = max(parameters["phi"], 1e-12)
    theta = max(parameters["theta"], phi)
    log_z = -np.log(rng.standard_exponential(n + 1)) / 2
    # The first value stands for all the past, so that no burn-in is needed.
    log_z[0] -= math.log1p(-(phi**2)) / 2
    shocks = np.maximum(log_z[1:], log_z[:-1] + math.log(theta))
    decay = math.log(phi) * np.arange(n)
    return np.maximum.accumulate(shocks - decay) + decay


def max_arma_index(parameters: dict[str, float]) -> float:
    """The extremal index: the largest squared weight's share of their sum."""
    second = max(parameters["phi"], parameters["theta"]) ** 2
    total = 1 + second / (1 - parameters["phi"] ** 2)
    return max(1, second) / total
