"""The transformed-linear ARMA(p, q) model, which also serves as MA(q) and AR(p)."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike

from tlets._support.arrays import (
    FloatArray,
    IntArray,
    Seed,
    as_steps,
    generator,
    vector,
    whole,
)
from tlets._support.errors import InputError
from tlets.theory import polynomials, weights
from tlets.theory.algebra import frechet_noise, preimage, transform, unchecked_preimage
from tlets.theory.angular import AngularMeasure


@dataclass(frozen=True, init=False)
class ARMA:
    """The stationary solution of phi(B) o X = theta(B) o Z, with Frechet(2) noise Z.

    Parameters
    ----------
    ar
        phi(1), ..., phi(p) in phi(z) = 1 - phi(1) z - ... - phi(p) z^p.
    ma
        theta(1), ..., theta(q) in theta(z) = 1 + theta(1) z + ... + theta(q) z^q.

    Examples
    --------
    >>> ARMA(ar=[0.93], ma=[-0.51]).tpdf(2).round(4)
    array([1.    , 0.7088, 0.6592])
    """

    ar: tuple[float, ...]
    ma: tuple[float, ...]

    def __init__(self, ar: ArrayLike = (), ma: ArrayLike = ()) -> None:
        object.__setattr__(self, "ar", _coefficients(ar, "ar"))
        object.__setattr__(self, "ma", _coefficients(ma, "ma"))

    @classmethod
    def from_parameters(cls, parameters: Mapping[str, float]) -> "ARMA":
        """The model with these `parameters`, which are in the order of their lags."""
        ar = [x for name, x in parameters.items() if name.startswith("phi")]
        ma = [x for name, x in parameters.items() if name.startswith("theta")]
        return cls(ar, ma)

    @property
    def order(self) -> tuple[int, int]:
        return len(self.ar), len(self.ma)

    @property
    def parameters(self) -> dict[str, float]:
        """The coefficients as phi and theta, numbered where there are several."""
        return _named("phi", self.ar) | _named("theta", self.ma)

    @property
    def ar_polynomial(self) -> FloatArray:
        return np.concatenate([[1.0], np.negative(self.ar)])

    @property
    def ma_polynomial(self) -> FloatArray:
        return np.concatenate([[1.0], self.ma])

    @property
    def is_stationary(self) -> bool:
        """Whether no AR root lies on the unit circle."""
        return not polynomials.has_unit_root(self.ar_polynomial)

    @property
    def is_causal(self) -> bool:
        """Whether every AR root lies outside the unit circle."""
        return polynomials.roots_outside_circle(self.ar_polynomial)

    @property
    def is_invertible(self) -> bool:
        """Whether every MA root lies outside the unit circle."""
        return polynomials.roots_outside_circle(self.ma_polynomial)

    @property
    def has_common_factors(self) -> bool:
        """Whether the polynomials share a root, so that a lower order would do."""
        return polynomials.share_root(self.ar_polynomial, self.ma_polynomial)

    def causal_equivalent(self) -> "ARMA":
        """The causal, invertible model with the same gamma(h) up to scale.

        Its TPDF may differ.
        """
        self._require_stationary()
        self._require_no_ma_unit_root()
        ar = polynomials.with_roots_outside(self.ar_polynomial)
        ma = polynomials.with_roots_outside(self.ma_polynomial)
        return ARMA(-ar[1:], ma[1:])

    def psi(self, max_lag: int) -> FloatArray:
        """The weights of Z(t), ..., Z(t - max_lag) in X(t), for a causal model."""
        self._require_stationary()
        if not self.is_causal:
            raise InputError(
                f"ar={list(self.ar)} is not causal, so it has weights on future "
                "noise; use two_sided_psi"
            )
        return self._reaching(max_lag)[: max_lag + 1]

    def pi(self, max_lag: int) -> FloatArray:
        """The weights of X(t), ..., X(t - max_lag) in Z(t), for an invertible model."""
        return self._inverse().psi(max_lag)

    def two_sided_psi(self, extra: int = 0) -> tuple[IntArray, FloatArray]:
        """Lags j, and the weights of Z(t - j). A causal model has no negative lags.

        They are all that exceed rounding error, and `extra` more on each side.
        """
        run, past, future = self._solution()
        past += whole(extra, "extra")
        if future:
            future += extra
        impulse = np.zeros(future + 1 + past + len(self.ar))
        impulse[future] = 1
        return np.arange(-future, past + 1), run(impulse)[: future + 1 + past]

    def tail_ratio(self) -> float:
        """Limit of P(X > x) / P(Z > x)."""
        return weights.tail_ratio(self.two_sided_psi()[1])

    def extremal_index(self) -> float:
        """One over the mean size of a cluster of extremes.

        It is the largest positive weight's share of the tail ratio.
        """
        ratio = self.tail_ratio()
        if ratio == 0:
            return float("nan")
        _, psi = self.two_sided_psi()
        return float(psi.max() ** 2 / ratio)

    def tpdf(self, max_lag: int, *, normalise: bool = True) -> FloatArray:
        """The TPDF at lags 0 to `max_lag`.

        At lag 0 it is 1 if normalised, and the tail ratio if not.
        """
        return weights.weights_tpdf(
            self._reaching(max_lag), max_lag, normalise=normalise
        )

    def gamma(self, max_lag: int) -> FloatArray:
        """The inner product of X(t) and X(t + h): the classical autocovariance."""
        return weights.gamma(self._reaching(max_lag), max_lag)

    def chi(self, max_lag: int) -> FloatArray:
        """The limit of P(X(t + h) > x | X(t) > x) at lags 0 to `max_lag`."""
        return weights.weights_chi(self._reaching(max_lag), max_lag)

    def angular_measure(self, length: int) -> AngularMeasure:
        """The angular measure of `length` consecutive values."""
        return AngularMeasure.of_stretch(self.two_sided_psi()[1], length)

    def apply(self, z: ArrayLike) -> FloatArray:
        """The process that the positive noise `z` drives.

        Noise outside `z` counts as the zero, log 2.
        """
        y = preimage(vector(as_steps(z, "z"), "z"), "z")
        run, _, future = self._solution()
        padded = np.concatenate([y, np.zeros(future + len(self.ar))])
        return transform(run(padded)[: len(y)])

    def recover_noise(self, x: ArrayLike) -> FloatArray:
        """The noise behind `x`, for an invertible model.

        The error from its unknown past dies out as `pi` does.
        """
        y = preimage(vector(as_steps(x, "x"), "x"), "x")
        inverse = self._inverse()
        noise = polynomials.divide(inverse.ma_polynomial, inverse.ar_polynomial, y)
        return transform(noise)

    def simulate(self, n: int, seed: Seed = None) -> FloatArray:
        """`n` stationary steps. They are not Frechet: see `to_frechet`."""
        return transform(self.simulate_preimage(n, seed))

    def simulate_preimage(self, n: int, seed: Seed = None) -> FloatArray:
        """`simulate` before the last transform, which can underflow to ties at 0."""
        rng = generator(seed)
        return self.drive(lambda size: unchecked_preimage(frechet_noise(size, rng)), n)

    def drive(self, noise: Callable[[int], FloatArray], n: int) -> FloatArray:
        """`n` stationary steps of the classical ARMA. `noise(size)` draws its noise."""
        run, past, future = self._solution()
        size = past + whole(n, "n", 1) + future
        return run(noise(size))[past : past + n]

    def _reaching(self, max_lag: int) -> FloatArray:
        return self.two_sided_psi(whole(max_lag, "max_lag"))[1]

    def _require_stationary(self) -> None:
        if not self.is_stationary:
            raise InputError(
                f"ar={list(self.ar)} has a root on the unit circle, so the model has "
                "no stationary solution; move the root off the circle"
            )

    def _require_no_ma_unit_root(self) -> None:
        if polynomials.has_unit_root(self.ma_polynomial):
            raise InputError(
                f"ma={list(self.ma)} has a root on the unit circle, so no summable "
                "weights give back the noise; move the root off the circle"
            )

    def _inverse(self) -> "ARMA":
        self._require_stationary()
        self._require_no_ma_unit_root()
        if not self.is_invertible:
            raise InputError(
                f"ma={list(self.ma)} is not invertible; see causal_equivalent"
            )
        return ARMA(np.negative(self.ma), np.negative(self.ar))

    @lru_cache(maxsize=8)  # noqa: B019  # the replicates of one model all need it
    def _solution(self) -> tuple[Callable[[FloatArray], FloatArray], int, int]:
        """The stationary filter, and its reach into the past and into the future."""
        self._require_stationary()
        roots = polynomials.inverse_roots(self.ar_polynomial)
        stable = roots[abs(roots) < 1]
        explosive = 1 / roots[abs(roots) > 1]
        past = polynomials.memory(stable) + len(self.ma)

        def run(y: FloatArray) -> FloatArray:
            return polynomials.divide(self.ma_polynomial, self.ar_polynomial, y)

        if len(explosive) == 0:
            return run, past, 0

        # With F the forward shift, 1 / (1 - B/b) = -b F / (1 - b F). So the explosive
        # part runs against time.
        forward = polynomials.from_inverse_roots(stable)
        backward = polynomials.from_inverse_roots(explosive)
        shift = np.append(np.zeros(len(explosive)), backward[-1])

        def run_both_ways(y: FloatArray) -> FloatArray:
            y = polynomials.divide(self.ma_polynomial, forward, y)
            return polynomials.divide(shift, backward, y[::-1])[::-1]

        return run_both_ways, past, polynomials.memory(explosive)


def _coefficients(given: ArrayLike, name: str) -> tuple[float, ...]:
    """One number or any count of them, as a tuple."""
    values = np.atleast_1d(np.asarray(given, dtype=object))
    if values.size == 0:
        return ()
    return tuple(vector(values.tolist(), name).tolist())


def _named(stem: str, values: tuple[float, ...]) -> dict[str, float]:
    if len(values) == 1:
        return {stem: values[0]}
    return {f"{stem}{i}": value for i, value in enumerate(values, 1)}
