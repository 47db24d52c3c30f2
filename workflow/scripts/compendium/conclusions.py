"""The conclusions of the paper's Section 4.3, tried on any record."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from tlets._support.arrays import FloatArray
from tlets._support.errors import InputError
from tlets._support.ranks import by_rank
from tlets._support.replicates import stream
from tlets._support.settings import Settings
from tlets.estimate.anomalies import Record
from tlets.estimate.families import GAUSSIAN_FITS, PAPER_FAMILIES, PAPER_MODEL, Sample
from tlets.estimate.least_squares import FitResult, fit
from tlets.estimate.study import Study
from tlets.theory.arma import ARMA

TABLES = {"run_mean": "Table 2", "sum3": "Table 3"}
GAUSSIANS = {"gaussian_mle": "maximum likelihood", "gaussian_acf": "least squares"}
LINEAR = ("linear_real", "linear_positive")
MODELS = (PAPER_MODEL, *GAUSSIANS, *LINEAR)
CHECKED = (PAPER_MODEL, "gaussian_mle", *LINEAR)
ORDERS = ((1, 1), (1, 0), (0, 1))
CLEARLY = 0.9  # a fit wins if its sum of squares is at most this share of the next


@dataclass(frozen=True)
class Finding:
    """One conclusion on one record, with the `value` that decides it."""

    key: str
    statement: str
    value: float
    holds: bool


@dataclass(frozen=True)
class CheckOutcome:
    """What the check of one model found on one record. `Check` defines the fields."""

    p_value: float
    rejected: bool
    falls_faster: bool
    margin: float
    height_error: float


@dataclass(frozen=True)
class Conclusions:
    """`controls` has the findings on the fits, for series that are no ARMA(1,1).

    `on_bound` names, by model, the parameters that ended on a bound. `checks` is by
    model too, and is empty if the record is too short or gappy to check.
    """

    name: str
    period: str
    step_hours: int
    findings: list[Finding]
    controls: dict[str, list[Finding]]
    on_bound: dict[str, list[str]]
    checks: dict[str, CheckOutcome] = field(default_factory=dict)


def conclude(record: Record, settings: Settings) -> Conclusions:
    """Try each of the paper's conclusions, under both fits of the Gaussian model."""
    study = Study(record, settings, PAPER_FAMILIES | GAUSSIAN_FITS)
    sample = Sample(record.steps(study.settings.reach), study.settings, study.gpd)
    findings = about_fits(sample)
    for statistic in TABLES:
        observed = study.observed.statistics[statistic]
        means = {
            name: study.simulation(name).statistics[statistic].mean for name in MODELS
        }
        findings += about_models(statistic, observed, means)
    on_bound = {name: list(study.fit(name).on_bound) for name in MODELS}
    return Conclusions(
        record.origin.name,
        record.period,
        record.step_hours,
        findings,
        _controls(sample, record.identity),
        on_bound,
        _checks(study),
    )


def _checks(study: Study) -> dict[str, CheckOutcome]:
    outcomes = {}
    for name in CHECKED:
        try:
            check = study.check(name)
        except InputError:
            return {}
        outcomes[name] = CheckOutcome(
            check.p_value,
            check.rejected,
            check.falls_faster,
            check.margin,
            check.height_error,
        )
    return outcomes


def about_fits(sample: Sample) -> list[Finding]:
    """The findings on the fits to the TPDF, the paper's and the calibrated."""
    papers = [fit(sample.tpdf, order) for order in ORDERS]
    calibrated = [sample.calibrated(order) for order in ORDERS]
    return [
        *_about_arma("", "Paper's fit", papers),
        *_about_arma(".calibrated", "Calibrated fit", calibrated),
    ]


def _about_arma(suffix: str, name: str, fits: list[FitResult]) -> list[Finding]:
    """ARMA(1,1) nests AR(1) and MA(1), so it must beat them by a margin."""
    arma, *simpler = fits
    ratio = arma.ss / min(one.ss for one in simpler)
    theta = arma.model.ma[0]
    wins = f"{name}: ARMA(1,1) wins by {1 - CLEARLY:.0%} or more"
    return [
        Finding(f"clearly_least_ss{suffix}", wins, ratio, ratio <= CLEARLY),
        Finding(f"negative_theta{suffix}", f"{name}: θ is negative", theta, theta < 0),
    ]


def _controls(sample: Sample, identity: str) -> dict[str, list[Finding]]:
    """`about_fits` for the record's values and gaps, in an order that is known."""
    positions = np.flatnonzero(~np.isnan(sample.steps))
    models = {"Independent": ARMA(), "AR(1)": sample.calibrated((1, 0)).model}
    controls = {}
    for name, model in models.items():
        rng = stream(sample.settings.seed, f"{name} {identity}")
        series = model.simulate_preimage(len(sample.steps), rng)
        steps = by_rank(series, sample.marginal.values, positions)
        controls[name] = about_fits(Sample(steps, sample.settings, sample.marginal.gpd))
    return controls


def about_models(
    statistic: str, observed: FloatArray, means: Mapping[str, FloatArray]
) -> list[Finding]:
    """The findings on one table. `means` has each model's figure at each level."""
    with np.errstate(divide="ignore", invalid="ignore"):
        logs = np.log(np.array(list(means.values())) / observed)
    logs = logs[:, np.isfinite(logs).all(axis=0)]
    bias = dict(zip(means, logs.mean(axis=1).tolist(), strict=True))
    error = dict(zip(means, abs(logs).mean(axis=1).tolist(), strict=True))

    def finding(key: str, words: str, value: float, holds: bool) -> Finding:
        statement = f"{TABLES[statistic]}: {words}"
        return Finding(f"{statistic}.{key}", statement, value, holds)

    findings = []
    for name, method in GAUSSIANS.items():
        words = f"Gaussian by {method} falls short"
        findings.append(finding(name, words, bias[name], bias[name] < 0))
    real, positive = bias["linear_real"], bias["linear_positive"]
    findings += [
        finding("linear_real", "linear on ℝ falls short", real, real < 0),
        finding("linear_positive", "linear on ℝ⁺ overshoots", positive, positive > 0),
    ]
    for name, method in GAUSSIANS.items():
        margin = error[PAPER_MODEL] - min(error[rival] for rival in (name, *LINEAR))
        words = f"transformed-linear is closest (Gaussian by {method})"
        findings.append(finding(f"closest.{name}", words, margin, margin < 0))
    return findings
