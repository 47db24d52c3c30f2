"""The conclusions of the paper's Section 4.3, tried on any record."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from tlets.analysis.paper.fits import CurveFit
from tlets.analysis.paper.observed import Observed
from tlets.analysis.paper.simulation import Simulation
from tlets.models import PAPER_MODEL
from tlets.records.record import Record

TABLES = {"run_mean": "Table 2", "sum3": "Table 3"}
CLEARLY = 0.9  # of the next best sum of squares


@dataclass(frozen=True)
class Finding:
    """One conclusion on one record, with the `value` that decides it."""

    key: str
    statement: str
    value: float
    holds: bool


@dataclass(frozen=True)
class Conclusions:
    name: str
    period: str
    step_hours: int
    findings: list[Finding]


def conclude(
    record: Record,
    curve_fits: Mapping[str, CurveFit],
    observed: Observed,
    simulated: Mapping[str, Simulation],
) -> Conclusions:
    """`simulated` holds the paper's four families."""
    ratio = curve_fits["arma11"].ss / min(curve_fits[name].ss for name in ("ar1", "ma1"))
    theta = curve_fits["arma11"].parameters["theta"]
    findings = [
        # ARMA(1,1) contains the other two, so it cannot do worse. The second finding is the real test.
        Finding("least_ss", "ARMA(1,1) has the least sum of squares", ratio, ratio < 1),
        Finding("clearly_least_ss", f"... by {1 - CLEARLY:.0%} or more", ratio, ratio <= CLEARLY),
        Finding("negative_theta", "θ is negative", theta, theta < 0),
    ]
    for statistic, table in TABLES.items():
        logs = _log_ratios(observed, simulated, statistic)
        for family, words, sign in [
            ("gaussian", "the Gaussian model falls short", -1),
            ("linear_real", "linear on ℝ falls short", -1),
            ("linear_positive", "linear on ℝ⁺ overshoots", 1),
        ]:
            bias = float(logs[family].mean())
            findings.append(Finding(f"{statistic}.{family}", f"{table}: {words}", bias, sign * bias > 0))
        errors = {family: float(abs(values).mean()) for family, values in logs.items()}
        margin = errors.pop(PAPER_MODEL) - min(errors.values())
        findings.append(
            Finding(f"{statistic}.closest", f"{table}: transformed-linear is closest", margin, margin < 0)
        )
    return Conclusions(record.origin.name, record.period, record.step_hours, findings)


def _log_ratios(
    observed: Observed, simulated: Mapping[str, Simulation], statistic: str
) -> dict[str, np.ndarray]:
    """log(model / observed), at the levels where the record and every model have a value."""
    means = np.array([one.statistics[statistic].mean for one in simulated.values()])
    with np.errstate(divide="ignore", invalid="ignore"):
        logs = np.log(means / observed.statistics[statistic])
    return dict(zip(simulated, logs[:, np.isfinite(logs).all(axis=0)], strict=True))
