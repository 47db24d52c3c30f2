"""The steps of docs/method.md, written directly in NumPy and SciPy, without tlets.

A series is an array with NaN for a missing hour. Seasons lie end to end with two days
of NaN between them, so the baseline does not pay for the months that it has no use for.
"""

import math

import numpy as np
from scipy import optimize, signal, special, stats

LEVELS = [0.95, 0.98, 0.99, 0.995, 0.999]
LAGS = np.arange(1, 31)
BOUND = 0.9999


def anomalies(speeds):
    values, hours = speeds.to_numpy(), speeds.index.hour.to_numpy()
    means = np.bincount(hours, values) / np.bincount(hours)
    strides = np.diff(speeds.index.to_numpy()) // np.timedelta64(1, "h")
    positions = np.append(0, np.cumsum(np.minimum(strides, 49)))
    series = np.full(positions[-1] + 1, np.nan)
    series[positions] = values - means[hours]
    return series


def marginal(series):
    """The GPD, F at each step, and the inverse of F."""
    values = np.sort(series[~np.isnan(series)])
    n, threshold = len(values), np.quantile(values, 0.975)
    excess = values[values > threshold] - threshold
    shape, _, scale = stats.genpareto.fit(excess, floc=0)
    tail, k = stats.genpareto(shape, threshold, scale), len(excess)
    p = np.where(
        np.isnan(series), np.nan, np.searchsorted(values, series, "right") / (n + 1)
    )
    p[series > threshold] = 1 - k / (n + 1) * tail.sf(series[series > threshold])

    def quantile(levels):
        ranks = np.rint(levels * (n + 1)).astype(int)
        x, high = values[ranks - 1], ranks > n - k
        x[high] = tail.isf((1 - levels[high]) * (n + 1) / k)
        return x

    return (threshold, scale, shape), p, quantile


def tpdf(x):
    x = np.sign(x) * np.maximum(abs(x) - np.nanmean(abs(x)), 0)
    sigma = []
    for h in LAGS:
        a, b = x[:-h], x[h:]
        complete = ~np.isnan(a + b)
        a, b = a[complete], b[complete]
        r = np.sqrt(a * a + b * b)
        above = r > np.quantile(r, 0.975)
        sigma.append(2 * np.mean(a[above] * b[above] / r[above] ** 2))
    return np.array(sigma)


def autocorrelation(x):
    x = x - np.nanmean(x)
    return np.array([np.nanmean(x[:-h] * x[h:]) for h in LAGS]) / np.nanmean(x * x)


def curve(phi, theta, positive_part):
    psi = np.append(1, (phi + theta) * phi ** np.arange(1000))
    if positive_part:
        psi = np.maximum(psi, 0)
    return np.array([psi[:-h] @ psi[h:] for h in LAGS]) / (psi @ psi)


def fit(target, order=(1, 1), positive_part=True, low=-BOUND):
    """phi and theta, of which `order` keeps one or both."""
    kept = np.array(order)
    starts = [(0.9, max(-0.5, low)), (0.5, 0.5), (0.2, 0.1)]
    fits = [
        optimize.least_squares(
            lambda x: curve(*x * kept, positive_part) - target,
            start,
            bounds=(low, BOUND),
        )
        for start in starts
    ]
    return min(fits, key=lambda found: found.cost).x * kept


def fit_all(p):
    sigma = tpdf((-np.log(p)) ** -0.5)
    with np.errstate(divide="ignore"):
        two_sided = tpdf(np.sign(p - 0.5) * (-np.log(abs(2 * p - 1))) ** -0.5)
    return {
        "ma1": fit(sigma, (0, 1)),
        "ar1": fit(sigma, (1, 0)),
        "transformed_linear": fit(sigma),
        "gaussian": fit(autocorrelation(special.ndtri(p)), positive_part=False),
        "linear_real": fit(two_sided, positive_part=False),
        "linear_positive": fit(sigma, low=0),
    }


def noise(family, n, rng):
    if family == "gaussian":
        return rng.standard_normal(n)
    z = 1 / np.sqrt(rng.standard_exponential(n))
    if family == "transformed_linear":
        return z + np.log(-np.expm1(-z))
    return (
        z * (2 * rng.integers(2, size=n, dtype=np.int8) - 1)
        if family == "linear_real"
        else z
    )


def statistics(series):
    """By level (columns): the mean run, its standard deviation, and sums of three."""
    runs = []
    for threshold in np.quantile(series[~np.isnan(series)], LEVELS):
        edges = np.flatnonzero(np.diff(series > threshold, prepend=False, append=False))
        runs.append(edges[1::2] - edges[::2])
    sums = series[:-2] + series[1:-1] + series[2:]
    quantiles = np.quantile(sums[~np.isnan(sums)], LEVELS)
    return np.array(
        [[r.mean() for r in runs], [r.std(ddof=1) for r in runs], quantiles]
    )


def simulate(family, parameters, series, quantile, generators):
    """`statistics` of one replicate for each generator.

    It takes two shortcuts that cannot change a result: it leaves out the last
    transform, and places values that were found once by `argsort`.
    """
    phi, theta = parameters
    burn_in = (
        math.ceil(43 / -math.log(abs(phi))) + 1
    )  # until the weights are lost in rounding
    there, found = ~np.isnan(series), []
    n = there.sum()
    ordered = quantile(np.arange(1, n + 1) / (n + 1))
    for rng in generators:
        y = signal.lfilter(
            [1, theta], [1, -phi], noise(family, burn_in + len(series), rng)
        )[burn_in:]
        values = np.empty(n)
        values[np.argsort(y[there])] = ordered
        simulated = series.copy()
        simulated[there] = values
        found.append(statistics(simulated))
    return np.array(found)


def analyse(speeds, replicates):
    series = anomalies(speeds)
    gpd, p, quantile = marginal(series)
    fits, rng = fit_all(p), np.random.default_rng(1)
    simulated = {
        family: simulate(family, fits[family], series, quantile, [rng] * replicates)
        for family in (
            "transformed_linear",
            "gaussian",
            "linear_real",
            "linear_positive",
        )
    }
    return {
        "gpd": gpd,
        "fits": fits,
        "observed": statistics(series),
        "simulated": simulated,
    }
