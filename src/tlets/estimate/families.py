"""Step 9: the paper's model and its three rivals.

A family is a way to fit dependence, and a way to simulate it.
"""

import re
import runpy
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path

import numpy as np
from scipy.special import ndtri

from tlets._support.arrays import FloatArray, finite
from tlets._support.errors import InputError
from tlets._support.files import PathLike
from tlets._support.settings import Settings
from tlets.estimate.anomalies import Record
from tlets.estimate.calibration import calibrate
from tlets.estimate.gaussian import fit_autocorrelation, fit_likelihood
from tlets.estimate.least_squares import FitResult, fit
from tlets.estimate.marginal import (
    GPD,
    Marginal,
    fit_gpd,
    frechet_quantile,
    two_sided_frechet_quantile,
)
from tlets.estimate.tpdf import TPDF, tpdf
from tlets.theory.algebra import frechet_noise
from tlets.theory.arma import ARMA

Simulator = Callable[[dict[str, float], int, np.random.Generator], FloatArray]

FAMILY_NAME = re.compile("[A-Za-z][A-Za-z0-9_]*")
PAPER_MODEL = "transformed_linear"
PLAIN_RADIAL_QUANTILE = 0.9  # of linear_real's plain fit; see docs/method.md


class Sample:
    """Anomalies, and the estimates that several families share, each made once.

    A family's `fit` may use `steps` (NaN for a missing one), `settings`, `marginal`,
    `probabilities` (the steps on the uniform scale), and `tpdf` and `two_sided_tpdf`
    (from lag 0).
    """

    def __init__(
        self, steps: FloatArray, settings: Settings, gpd: GPD | None = None
    ) -> None:
        self.steps = steps
        self.settings = settings
        if gpd is None:
            gpd = fit_gpd(steps, settings.threshold_quantile)
        self.marginal = Marginal(steps, gpd)
        self._calibrated: dict[tuple[int, int], FitResult] = {}

    @cached_property
    def probabilities(self) -> FloatArray:
        return self.marginal.cdf(self.steps)

    @cached_property
    def tpdf(self) -> FloatArray:
        return self._tpdf(frechet_quantile(self.probabilities))

    @cached_property
    def two_sided_tpdf(self) -> FloatArray:
        x = two_sided_frechet_quantile(self.probabilities)
        return self._tpdf(x, two_sided=True)

    def calibrated(self, order: tuple[int, int]) -> FitResult:
        """The calibrated fit of this order. Its `target` is the TPDF less its bias."""
        if order not in self._calibrated:
            x = frechet_quantile(self.probabilities)
            self._calibrated[order] = calibrate(x, order, self._tpdf)
        return self._calibrated[order]

    def _tpdf(self, x: FloatArray, two_sided: bool = False) -> FloatArray:
        return tpdf(
            x,
            self.settings.max_lag,
            radial_quantile=self.settings.radial_quantile,
            bias_correction=self.settings.bias_correction,
            two_sided=two_sided,
        )


@dataclass(frozen=True)
class Estimate:
    """A family's parameters, the method that found them, and those on a bound."""

    family: str
    parameters: dict[str, float]
    method: str
    on_bound: tuple[str, ...] = ()

    @classmethod
    def from_fit(cls, family: str, result: FitResult, target: str) -> "Estimate":
        """The estimate of a least-squares fit. `target` says what was fitted."""
        method = f"least squares on {target}"
        return cls(family, result.model.parameters, method, result.on_bound)


@dataclass(frozen=True)
class Family:
    """A way to model dependence in time.

    Parameters
    ----------
    name
        Its key in the results: letters, digits and underscores.
    fit
        From a `Sample` to a dictionary of parameters, or to an `Estimate`.
    simulate
        From those parameters, a length n and a NumPy generator, to n consecutive
        steps. They may be on any scale, because only their ranks are kept.
    title
        Its name in print, if that is not `name`.
    extremal_index
        From its parameters to its extremal index, if that has a closed form.
    note
        A sentence for under a table of its parameters, in which {steps} stands for the
        unit of time.

    Examples
    --------
    >>> def simulate(parameters, n, rng):
    ...     return rng.random(n)
    >>> independent = Family("independent", lambda sample: {}, simulate)
    """

    name: str
    fit: Callable[[Sample], Estimate | Mapping[str, float]] = field(repr=False)
    simulate: Simulator = field(repr=False)
    title: str = ""
    extremal_index: Callable[[dict[str, float]], float] | None = None
    note: str = ""

    def __post_init__(self) -> None:
        if not isinstance(self.name, str) or not FAMILY_NAME.fullmatch(self.name):
            raise InputError(
                "a family's name names its files, so use letters, digits and _, "
                f"not {self.name!r}"
            )

    def estimate(self, sample: Sample) -> Estimate:
        """Call `fit` on `sample`, and check its result."""
        found = self.fit(sample)
        if isinstance(found, Mapping):
            found = Estimate(self.name, dict(found), "its own fit")
        if not isinstance(found, Estimate):
            raise InputError(
                f"the fit of {self.name} must return a dictionary of parameters, "
                f"not {found!r}"
            )
        parameters = {
            name: finite(x, f"{name} of {self.name}")
            for name, x in found.parameters.items()
        }
        return Estimate(self.name, parameters, found.method, found.on_bound)

    def draw(self, estimate: Estimate, n: int, rng: np.random.Generator) -> FloatArray:
        """Call `simulate`, and check its result. Only the values' ranks matter."""
        series = np.asarray(self.simulate(estimate.parameters, n, rng), dtype=float)
        if series.shape != (n,) or not np.isfinite(series).all():
            raise InputError(
                f"simulate of {self.name} must return n = {n} finite numbers "
                "in one dimension"
            )
        return series


def fit_transformed_linear(sample: Sample) -> Estimate:
    """The paper's model: a transformed-linear ARMA, fitted to the TPDF."""
    order = sample.settings.order
    if sample.settings.estimator == "calibrated":
        target = "the TPDF, calibrated by simulation"
        return Estimate.from_fit(PAPER_MODEL, sample.calibrated(order), target)
    return Estimate.from_fit(PAPER_MODEL, fit(sample.tpdf, order), "the TPDF")


def simulate_transformed_linear(
    parameters: dict[str, float], n: int, rng: np.random.Generator
) -> FloatArray:
    return ARMA.from_parameters(parameters).simulate_preimage(n, rng)


def fit_gaussian(sample: Sample) -> Estimate:
    """A Gaussian ARMA, fitted to the normal scores as `gaussian_fit` says."""
    if sample.settings.gaussian_fit == "mle":
        return fit_gaussian_mle(sample)
    return fit_gaussian_acf(sample)


def fit_gaussian_mle(sample: Sample) -> Estimate:
    scores = ndtri(sample.probabilities)
    model, on_bound = fit_likelihood(
        scores, sample.settings.order, sample.settings.max_lag
    )
    return Estimate("gaussian", model.parameters, "maximum likelihood", on_bound)


def fit_gaussian_acf(sample: Sample) -> Estimate:
    scores = ndtri(sample.probabilities)
    result = fit_autocorrelation(scores, sample.settings.order, sample.settings.max_lag)
    return Estimate.from_fit("gaussian", result, "the autocorrelation")


def simulate_gaussian(
    parameters: dict[str, float], n: int, rng: np.random.Generator
) -> FloatArray:
    return ARMA.from_parameters(parameters).drive(rng.standard_normal, n)


def fit_linear_real(sample: Sample) -> Estimate:
    """A classical ARMA with Frechet(2) noise of random sign, fitted to both tails."""
    if sample.settings.linear_real_fit == "plain":
        return fit_linear_real_plain(sample)
    return fit_linear_real_shrunk(sample)


def fit_linear_real_plain(sample: Sample) -> Estimate:
    """Pairs of either sign cancel, so this TPDF has little bias to remove."""
    sigma = tpdf(
        two_sided_frechet_quantile(sample.probabilities),
        sample.settings.max_lag,
        radial_quantile=PLAIN_RADIAL_QUANTILE,
        bias_correction=False,
        two_sided=True,
    )
    result = fit(sigma, sample.settings.order, curve="acf")
    return Estimate.from_fit(
        "linear_real", result, "the two-sided TPDF without shrinkage"
    )


def fit_linear_real_shrunk(sample: Sample) -> Estimate:
    """This TPDF has the bias correction and radial quantile of the upper tail's."""
    result = fit(sample.two_sided_tpdf, sample.settings.order, curve="acf")
    return Estimate.from_fit("linear_real", result, "the two-sided TPDF")


def simulate_linear_real(
    parameters: dict[str, float], n: int, rng: np.random.Generator
) -> FloatArray:
    def noise(size: int) -> FloatArray:
        magnitudes = frechet_noise(size, rng)
        signs = 2 * rng.integers(2, size=size, dtype=np.int8) - 1
        return magnitudes * signs

    return ARMA.from_parameters(parameters).drive(noise, n)


def fit_linear_positive(sample: Sample) -> Estimate:
    """A classical ARMA with Frechet(2) noise, kept positive by phi, theta >= 0."""
    p, q = sample.settings.order
    # Beyond (1, 1), no bounds on single coefficients describe the positive models.
    result = fit(sample.tpdf, (min(p, 1), min(q, 1)), positive=True)
    return Estimate.from_fit("linear_positive", result, "the TPDF")


def simulate_linear_positive(
    parameters: dict[str, float], n: int, rng: np.random.Generator
) -> FloatArray:
    model = ARMA.from_parameters(parameters)
    return model.drive(lambda size: frechet_noise(size, rng), n)


def _one_sided_index(parameters: dict[str, float]) -> float:
    return ARMA.from_parameters(parameters).extremal_index()


def _two_sided_index(parameters: dict[str, float]) -> float:
    """The extremal index under symmetric noise, where negative weights count too."""
    psi = ARMA.from_parameters(parameters).two_sided_psi()[1]
    return float((psi.max() ** 2 + min(psi.min(), 0) ** 2) / (psi @ psi))


_PAPERS = [
    Family(
        PAPER_MODEL,
        fit_transformed_linear,
        simulate_transformed_linear,
        title="Transformed-linear",
        extremal_index=_one_sided_index,
    ),
    Family(
        "gaussian",
        fit_gaussian,
        simulate_gaussian,
        title="Gaussian",
        extremal_index=lambda _: 1.0,
    ),
    Family(
        "linear_real",
        fit_linear_real,
        simulate_linear_real,
        title="Linear on ℝ",
        extremal_index=_two_sided_index,
    ),
    Family(
        "linear_positive",
        fit_linear_positive,
        simulate_linear_positive,
        title="Linear on ℝ⁺",
        extremal_index=_one_sided_index,
    ),
]
PAPER_FAMILIES = {family.name: family for family in _PAPERS}

# The Gaussian family under each of its fits, whatever the setting `gaussian_fit` says.
_GAUSSIAN = PAPER_FAMILIES["gaussian"]
_GAUSSIANS = [
    replace(
        _GAUSSIAN,
        name="gaussian_mle",
        fit=fit_gaussian_mle,
        title="Gaussian, maximum likelihood",
    ),
    replace(
        _GAUSSIAN,
        name="gaussian_acf",
        fit=fit_gaussian_acf,
        title="Gaussian, least squares",
    ),
]
GAUSSIAN_FITS: dict[str, Family] = {family.name: family for family in _GAUSSIANS}

# Likewise for the linear family on the real line, and the setting `linear_real_fit`.
_REAL = PAPER_FAMILIES["linear_real"]
_REALS = [
    replace(
        _REAL,
        name="linear_real_plain",
        fit=fit_linear_real_plain,
        title="Linear on ℝ, plain",
    ),
    replace(
        _REAL,
        name="linear_real_shrunk",
        fit=fit_linear_real_shrunk,
        title="Linear on ℝ, shrunk",
    ),
]
LINEAR_REAL_FITS: dict[str, Family] = {family.name: family for family in _REALS}

# The rivals whose fit the paper leaves open.
OPEN_FITS = {"gaussian": GAUSSIAN_FITS, "linear_real": LINEAR_REAL_FITS}


def open_fits_text(fits: Mapping[str, Estimate]) -> list[str]:
    """A sentence to name the fit of each model whose fit the paper leaves open."""
    subjects = {
        "gaussian": "The Gaussian model",
        "linear_real": "The linear model on ℝ",
    }
    return [
        f"{subjects[name]} is fitted by {fits[name].method}."
        for name in OPEN_FITS
        if name in fits
    ]


def fit_family(
    record: Record, gpd: GPD, tpdf: TPDF, family: Family, settings: Settings
) -> Estimate:
    """Fit a family to a record whose tail and TPDF have been estimated already."""
    sample = Sample(record.steps(settings.reach), settings, gpd)
    sample.tpdf = tpdf.tpdf
    sample.two_sided_tpdf = tpdf.two_sided
    return family.estimate(sample)


def family_from_file(name: str, path: PathLike) -> Family:
    """The family of a Python file that defines one, or else `fit` and `simulate`."""
    if not Path(path).is_file():
        raise InputError(
            f"the file {path} of the family {name} does not exist; check its path"
        )
    defined = runpy.run_path(str(path))
    families = [value for value in defined.values() if isinstance(value, Family)]
    if len(families) == 1:
        return replace(families[0], name=name)
    for function in ("fit", "simulate"):
        if callable(defined.get(function)):
            continue
        if families:
            raise InputError(
                f"{path} defines {len(families)} families; give each a file of its own"
            )
        raise InputError(
            f"{path} defines no function {function} and no tlets.Family; "
            "docs/paper.md has an example"
        )
    return Family(name, defined["fit"], defined["simulate"])


def title(name: str, families: Mapping[str, Family] = PAPER_FAMILIES) -> str:
    """A family's name in print."""
    if name in families and families[name].title:
        return families[name].title
    return name
