"""The transformed-linear ARMA(p, q) model, which also serves as MA(q) and AR(p)."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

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
        for name, given in (("ar", ar), ("ma", ma)):
            values = np.atleast_1d(np.asarray(given, dtype=object))
            checked = vector(values.tolist(), name).tolist() if values.size else []
            object.__setattr__(self, name, tuple(checked))

    @classmethod
    def from_parameters(cls, parameters: Mapping[str, float]) -> "ARMA":
        """The model whose `parameters` these are: phi, or phi1, phi2, ... in order, and likewise theta."""
        ar, ma = (
            [x for name, x in parameters.items() if name.startswith(stem)]
            for stem in ("phi", "theta")
        )
        return cls(ar, ma)

    @property
    def order(self) -> tuple[int, int]:
        return len(self.ar), len(self.ma)

    @property
    def parameters(self) -> dict[str, float]:
        """The coefficients as phi and theta, numbered where there are several."""
        return {
            f"{name}{i}" if len(values) > 1 else name: value
            for name, values in (("phi", self.ar), ("theta", self.ma))
            for i, value in enumerate(values, 1)
        }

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
        """Whether the two polynomials share a root, so that a lower order gives the same process."""
        return polynomials.share_root(self.ar_polynomial, self.ma_polynomial)

    def causal_equivalent(self) -> "ARMA":
        """The causal, invertible model with the same gamma(h) up to scale. Its TPDF may differ."""
        self._require_stationary()
        self._require_no_ma_unit_root()
        ar, ma = map(
            polynomials.with_roots_outside, (self.ar_polynomial, self.ma_polynomial)
        )
        return ARMA(-ar[1:], ma[1:])

    def psi(self, max_lag: int) -> FloatArray:
        """The weights of Z(t), ..., Z(t - max_lag) in X(t), for a causal model."""
        self._require_stationary()
        if not self.is_causal:
            raise InputError(
                f"ar={list(self.ar)} is not causal, so it has weights on future noise; use two_sided_psi"
            )
        return self._reaching(max_lag)[: max_lag + 1]

    def pi(self, max_lag: int) -> FloatArray:
        """The weights of X(t), ..., X(t - max_lag) in Z(t), for an invertible model."""
        return self._inverse().psi(max_lag)

    def two_sided_psi(self, extra: int = 0) -> tuple[IntArray, FloatArray]:
        """Lags j, and the weights of Z(t - j): all that exceed rounding, and `extra` more on each side.

        A causal model has no negative lags.
        """
        run, past, future = self._solution()
        past += whole(extra, "extra")
        future += extra if future else 0
        impulse = np.zeros(future + 1 + past + len(self.ar))
        impulse[future] = 1
        return np.arange(-future, past + 1), run(impulse)[: future + 1 + past]

    def tail_ratio(self) -> float:
        """Limit of P(X > x) / P(Z > x)."""
        return weights.tail_ratio(self.two_sided_psi()[1])

    def extremal_index(self) -> float:
        """The largest positive weight's share of the tail ratio: one over the mean size of a cluster of extremes."""
        ratio = self.tail_ratio()
        return (
            float(self.two_sided_psi()[1].max() ** 2 / ratio) if ratio else float("nan")
        )

    def tpdf(self, max_lag: int, *, normalise: bool = True) -> FloatArray:
        """The TPDF at lags 0 to `max_lag`. It is 1 at lag 0 if normalised, and the tail ratio if not."""
        return weights.weights_tpdf(
            self._reaching(max_lag), max_lag, normalise=normalise
        )

    def gamma(self, max_lag: int) -> FloatArray:
        """The inner product of X(t) and X(t + h): the autocovariance of the classical model."""
        return weights.gamma(self._reaching(max_lag), max_lag)

    def chi(self, max_lag: int) -> FloatArray:
        """The limit of P(X(t + h) > x | X(t) > x) at lags 0 to `max_lag`."""
        return weights.weights_chi(self._reaching(max_lag), max_lag)

    def angular_measure(self, length: int) -> AngularMeasure:
        """The angular measure of `length` consecutive values."""
        return AngularMeasure.of_stretch(self.two_sided_psi()[1], length)

    def apply(self, z: Any) -> FloatArray:
        """The process that the positive noise `z` drives. Noise outside `z` counts as the zero, log 2."""
        y = preimage(vector(as_steps(z, "z"), "z"), "z")
        run, _, future = self._solution()
        return transform(
            run(np.concatenate([y, np.zeros(future + len(self.ar))]))[: len(y)]
        )

    def recover_noise(self, x: Any) -> FloatArray:
        """The noise behind `x`, for an invertible model. The error from its unknown past dies out as `pi` does."""
        y, inverse = preimage(vector(as_steps(x, "x"), "x"), "x"), self._inverse()
        return transform(
            polynomials.divide(inverse.ma_polynomial, inverse.ar_polynomial, y)
        )

    def simulate(self, n: int, seed: Seed = None) -> FloatArray:
        """`n` steps of the stationary process. They are positive but not Frechet: see `to_frechet`."""
        return transform(self.simulate_preimage(n, seed))

    def simulate_preimage(self, n: int, seed: Seed = None) -> FloatArray:
        """`simulate` before the last transform. It has the same ranks, and cannot underflow to ties at 0."""
        rng = generator(seed)
        return self.drive(lambda size: unchecked_preimage(frechet_noise(size, rng)), n)

    def drive(self, noise: Callable[[int], FloatArray], n: int) -> FloatArray:
        """`n` stationary steps of the classical ARMA, where `noise(size)` draws the noise."""
        run, past, future = self._solution()
        return run(noise(past + whole(n, "n", 1) + future))[past : past + n]

    def _reaching(self, max_lag: int) -> FloatArray:
        return self.two_sided_psi(whole(max_lag, "max_lag"))[1]

    def _require_stationary(self) -> None:
        if not self.is_stationary:
            raise InputError(
                f"ar={list(self.ar)} has a root on the unit circle, so the model has no stationary "
                "solution; move the root off the circle"
            )

    def _require_no_ma_unit_root(self) -> None:
        if polynomials.has_unit_root(self.ma_polynomial):
            raise InputError(
                f"ma={list(self.ma)} has a root on the unit circle, so no summable weights give back the "
                "noise; move the root off the circle"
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
        """The stationary filter, and how far it reaches into the past and into the future."""
        self._require_stationary()
        roots = polynomials.inverse_roots(self.ar_polynomial)
        stable, explosive = roots[abs(roots) < 1], 1 / roots[abs(roots) > 1]
        forward = (
            polynomials.from_inverse_roots(stable)
            if len(explosive)
            else self.ar_polynomial
        )
        # 1 / (1 - B/b) = -b F / (1 - b F), with F the forward shift: run that part against time.
        backward = polynomials.from_inverse_roots(explosive)
        shift = np.append(np.zeros(len(explosive)), backward[-1])

        def run(y: FloatArray) -> FloatArray:
            y = polynomials.divide(self.ma_polynomial, forward, y)
            return (
                polynomials.divide(shift, backward, y[::-1])[::-1]
                if len(explosive)
                else y
            )

        return (
            run,
            polynomials.memory(stable) + len(self.ma),
            polynomials.memory(explosive),
        )
