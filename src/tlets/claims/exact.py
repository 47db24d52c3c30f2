"""Claims that need no simulation study. Most hold to within rounding error."""

from collections.abc import Iterator

import numpy as np
from scipy.linalg import toeplitz

from tlets._support.arrays import FloatArray
from tlets.claims import Checked, Claim, at_least, at_most, equal
from tlets.theory import algebra, closed_forms, weights
from tlets.theory.algebra import frechet_noise
from tlets.theory.angular import AngularMeasure
from tlets.theory.arma import ARMA

PHI, THETA = 0.93, -0.51
MIXED = ARMA([0.5, -0.6], [0.7])  # its weights have both signs
IMAGINARY_ROOTS = ARMA([0, -1])  # 1 + z^2
LAGS = np.arange(31)
SHOCK = 40.0


def check_exact(seed: int) -> Checked:
    rng = np.random.default_rng(seed)
    groups = (
        _measures(),
        _convergence(),
        _vector_space(rng),
        _inner_product(rng),
        _arma(rng),
        _closed_forms(),
    )
    return Checked([claim for group in groups for claim in group])


def _closed_forms() -> Iterator[Claim]:
    for value in (0.9, -0.6):
        ar1 = closed_forms.ar1_tpdf(value, LAGS)
        ma1 = closed_forms.ma1_tpdf(value, LAGS)
        yield equal(
            "4.2",
            f"AR(1) TPDF equals the weight sum, φ = {value}",
            ar1,
            ARMA(ar=value).tpdf(30),
        )
        yield equal(
            "4.2",
            f"MA(1) TPDF equals the weight sum, θ = {value}",
            ma1,
            ARMA(ma=value).tpdf(30),
        )
    even, odd = LAGS[2::2], LAGS[1::2]
    for case, phi, theta, lags in [
        ("φ > 0, φ+θ > 0, corrected", PHI, THETA, LAGS[1:]),
        ("φ > 0, φ+θ < 0", 0.5, -0.7, LAGS[1:]),
        ("φ < 0, φ+θ > 0, even lags", -0.5, 0.8, even),
        ("φ < 0, φ+θ > 0, odd lags", -0.5, 0.8, odd),
        ("φ < 0, φ+θ < 0, even lags", -0.6, -0.4, even),
        ("φ < 0, φ+θ < 0, odd lags", -0.6, -0.4, odd),
    ]:
        found = closed_forms.arma11_tpdf(phi, theta, lags)
        yield equal(
            "4.2",
            f"ARMA(1,1) TPDF equals the weight sum: {case}",
            found,
            ARMA(phi, theta).tpdf(30)[lags],
        )
    printed = closed_forms.arma11_tpdf(PHI, THETA, LAGS, as_printed=True)
    statement = "ARMA(1,1) TPDF equals the weight sum: φ > 0, φ+θ > 0, as printed"
    yield equal("4.2", statement, printed, ARMA(PHI, THETA).tpdf(30))
    statement = "The printed form at (0.93, -0.51) is the right form at (0.93, -0.554)"
    yield equal("ours", statement, printed, ARMA(PHI, -0.554).tpdf(30), 0.001)


def _measures() -> Iterator[Claim]:
    measure = MIXED.angular_measure(6)
    raw = MIXED.tpdf(5, normalise=False)

    def masses_of_caps(m: AngularMeasure) -> list[float]:
        return [
            m.masses[m.points[:, i] >= edge].sum()
            for i in range(3)
            for edge in (0, 0.21, 0.52, 0.83)
        ]

    found = masses_of_caps(measure.marginal([2, 3, 4]))
    direct = masses_of_caps(MIXED.angular_measure(3))
    yield equal(
        "Prop. 1",
        "Three values' measure is the reweighted measure of six",
        found,
        direct,
    )
    pairs = [measure.marginal([0, h]).tpdf()[1] for h in range(1, 6)]
    yield equal(
        "Prop. 2",
        "The TPDF is the same from two dimensions and from six",
        pairs,
        measure.tpdf()[1:],
    )
    yield equal(
        "3.3",
        "The TPDF from the angular measure equals the weight sum",
        measure.tpdf(),
        raw,
    )
    models = (MIXED, ARMA(PHI, THETA), ARMA(-0.5, 0.8), ARMA(ma=1), ARMA(-2, 0.3))
    least = min(np.linalg.eigvalsh(toeplitz(model.tpdf(60)))[0] for model in models)
    yield at_least(
        "2.3",
        "The TPDF is non-negative definite: least eigenvalue, five models",
        least,
        0,
    )
    # If the factor had a negative entry, this would spoil the product below.
    factor = np.maximum(measure.factor(), 0)
    yield equal(
        "2.3",
        "The TPDF is completely positive: a non-negative B has BB' = TPDM",
        factor @ factor.T,
        toeplitz(raw),
    )


def _convergence() -> Iterator[Claim]:
    model, orders = ARMA(PHI, THETA), np.array([1, 10, 50, 200])
    psi = model.psi(2000)
    remainders = [weights.tail_ratio(psi[q + 1 :]) for q in orders]
    geometric = (PHI + THETA) ** 2 * PHI ** (2 * orders) / (1 - PHI**2)
    yield equal(
        "3.4",
        "The tail ratio of MA(infinity) minus MA(q) falls geometrically",
        remainders,
        geometric,
    )
    yield equal(
        "3.4",
        "MA(q) converges in tail ratio: the remainder at q = 200",
        remainders[-1],
        0,
    )
    yield equal(
        "3.4",
        "The TPDF of MA(200) is that of MA(infinity)",
        ARMA(ma=psi[1:201]).tpdf(30),
        model.tpdf(30),
    )
    ratio = (1 + 2 * PHI * THETA + THETA**2) / (1 - PHI**2)
    yield equal(
        "A.5", "The ARMA(1,1) tail ratio has its closed form", model.tail_ratio(), ratio
    )


def _vector_space(rng: np.random.Generator) -> Iterator[Claim]:
    add, scale = algebra.transformed_sum, algebra.transformed_scale
    z = frechet_noise(8 * 200, rng).reshape(8, 200)
    psi = rng.uniform(-0.5, 0.5, (3, 8))
    x, y, w = algebra.transformed_matmul(psi, z)
    a, b, zero = 0.7, -0.4, np.log(2)
    for law, left, right in [
        ("addition commutes", add(x, y), add(y, x)),
        ("addition associates", add(add(x, y), w), add(x, add(y, w))),
        ("log 2 is the zero", add(x, zero), x),
        ("-1 times X is its negative", add(x, scale(-1, x)), zero),
        ("1 times X is X", scale(1, x), x),
        ("scalar multiples associate", scale(a, scale(b, x)), scale(a * b, x)),
        (
            "scalars distribute over vectors",
            scale(a, add(x, y)),
            add(scale(a, x), scale(a, y)),
        ),
        (
            "vectors distribute over scalars",
            scale(a + b, x),
            add(scale(a, x), scale(b, x)),
        ),
        (
            "the map to weights is linear",
            add(scale(a, x), y),
            algebra.transformed_matmul(a * psi[0] + psi[1], z),
        ),
    ]:
        yield equal("3.5", f"Vector space: {law}", left, right)


def _inner_product(rng: np.random.Generator) -> Iterator[Claim]:
    """The inner product's properties, from the processes' tails and not weights."""
    add, scale = algebra.transformed_sum, algebra.transformed_scale
    psi = np.array([[2, -1, 1, -3], [1, 2, -2, -1], [-1, 1, 3, 2], [-1, -2, -1, -3]])
    # An extreme comes from one large noise term, so each term in turn takes two large
    # values. They are large enough for f to be straight, and small enough for a
    # negative weight not to underflow.
    shocks = algebra.transform(np.hstack([SHOCK * np.eye(4), 2 * SHOCK * np.eye(4)]))
    z = frechet_noise(4 * 50, rng).reshape(4, 50).clip(max=SHOCK)
    x, y, w, negative = algebra.transformed_matmul(psi, np.hstack([shocks, z]))

    def tail_ratio(u: FloatArray) -> float:
        """The sum of the squared slopes of `u` in response to each large term."""
        return float(np.sum(((u[4:8] - u[:4]) / SHOCK) ** 2))

    def both_tails(u: FloatArray) -> float:
        return tail_ratio(u) + tail_ratio(scale(-1, u))

    def inner(u: FloatArray, v: FloatArray) -> float:
        return (both_tails(add(u, v)) - both_tails(add(u, scale(-1, v)))) / 4

    def recovered(u: FloatArray) -> FloatArray:
        """The weights, by regressing the series on its Frechet noise."""
        noise = algebra.inverse_transform(z).T
        series = algebra.inverse_transform(u[8:])
        return np.linalg.lstsq(noise, series, rcond=None)[0]

    mixed = add(scale(-2, x), y)
    yield equal("3.5", "Inner product: symmetric", inner(x, y), inner(y, x))
    yield equal(
        "3.5", "Inner product: linear", inner(mixed, w), -2 * inner(x, w) + inner(y, w)
    )
    yield at_least(
        "3.5",
        "Inner product: positive, even if no weight is",
        inner(negative, negative),
        1e-10,
    )
    statement = (
        "Inner product: the tails give that of the weights recovered from the series"
    )
    yield equal(
        "3.5",
        statement,
        inner(mixed, w),
        weights.inner_product(recovered(mixed), recovered(w)),
    )
    statement = "The squared norm is the tail ratio of X plus that of -1 times X"
    yield equal("3.5", statement, weights.norm(recovered(x)) ** 2, both_tails(x))
    limit = weights.norm(recovered(x)) * weights.norm(recovered(w))
    yield at_most("3.5", "The Cauchy-Schwarz inequality", abs(inner(x, w)), limit)

    model, huge = ARMA(PHI, THETA), 1e15
    response = model.apply(np.append(huge, np.full(999, np.log(2)))) / huge
    tpdf = [response[: len(response) - h] @ response[h:] for h in LAGS]
    yield equal(
        "3.5", "gamma(h) is the TPDF if no weight is negative", model.gamma(30), tpdf
    )


def _late_weights(model: ARMA) -> float:
    """The sum of |psi(j)| over lags 1,001 to 2,000 of an AR model, by recursion."""
    psi = [1.0]
    for _ in range(2000):
        pairs = zip(model.ar, reversed(psi), strict=False)
        psi.append(sum(phi * earlier for phi, earlier in pairs))
    return sum(abs(weight) for weight in psi[1001:])


def _arma(rng: np.random.Generator) -> Iterator[Claim]:
    def shape(gamma: FloatArray) -> FloatArray:
        return gamma / gamma[0]

    j = np.arange(1, 21)
    yield equal("3.6", "AR(1) with φ = 2 has tail ratio 0", ARMA(2).tail_ratio(), 0)
    yield equal(
        "3.7",
        "Causal ARMA(1,1) weights",
        ARMA(PHI, THETA).psi(20)[1:],
        (PHI + THETA) * PHI ** (j - 1),
    )
    pi = -(PHI + THETA) * (-THETA) ** (j - 1)
    yield equal("3.7", "Invertible ARMA(1,1) weights", ARMA(PHI, THETA).pi(20)[1:], pi)
    phi, theta = -2.0, 0.3
    noncausal = ARMA(phi, theta)
    lags, psi = noncausal.two_sided_psi()
    expected = [-theta / phi, *(-(phi + theta) * phi ** (-j - 1))]
    yield equal(
        "3.7", "Noncausal ARMA(1,1) weights", psi[lags <= 0][::-1][:21], expected
    )
    causal = noncausal.causal_equivalent()
    statement = "The causal form of ARMA(-2, 0.3) keeps"
    yield equal(
        "3.7",
        f"{statement} gamma(h) up to scale",
        shape(causal.gamma(30)),
        shape(noncausal.gamma(30)),
    )
    yield equal(
        "3.7, implied", f"{statement} the TPDF", causal.tpdf(30), noncausal.tpdf(30)
    )

    z = frechet_noise(300, rng)
    left = algebra.transformed_filter(MIXED.ar_polynomial, MIXED.apply(z))
    right = algebra.transformed_filter(MIXED.ma_polynomial, z)
    yield equal(
        "3.8", "The solution satisfies the ARMA(2,1) equation", left[2:], right[2:]
    )
    yield equal(
        "3.8",
        "An invertible model gives back its noise",
        MIXED.recover_noise(MIXED.apply(z)),
        z,
    )
    statement = (
        "No AR root at +1 or -1 suffices for stationarity: "
        "sum |ψ| at lags 1001-2000 for the roots ±i"
    )
    yield equal("3.8", statement, _late_weights(IMAGINARY_ROOTS), 0)
