"""The conclusions of the paper's Section 4.3, tried on any record, and its hourly record against a daily one."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from tlets._support.arrays import FloatArray
from tlets._support.ranks import by_rank
from tlets._support.replicates import stream
from tlets._support.settings import Settings
from tlets.estimate.anomalies import Record
from tlets.estimate.families import PAPER_MODEL, Sample
from tlets.estimate.least_squares import fit
from tlets.estimate.marginal import GPD
from tlets.estimate.runs_and_sums import Observed
from tlets.estimate.simulate import Simulation
from tlets.theory.arma import ARMA

TABLES = {"run_mean": "Table 2", "sum3": "Table 3"}
CLEARLY = 0.9  # a fit wins clearly if its sum of squares is at most this share of the next best

HIGHEST = 4  # a day's value is the mean of this many hourly speeds
UTC_OFFSET = np.timedelta64(-8, "h")
MIN_HOURS = 20
TOLERANCE = 0.06  # m/s, which allows for rounding to 0.1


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
    controls: dict[
        str, list[Finding]
    ]  # the findings on the fits, for series that have no ARMA(1,1) structure


def conclude(
    record: Record, gpd: GPD, observed: Observed, simulated: Mapping[str, Simulation], settings: Settings
) -> Conclusions:
    """Test each of the paper's conclusions on a record. `simulated` holds the paper's four families."""
    sample = Sample(record.steps(settings.reach), settings, gpd)
    findings, controls = about_fits(sample), {}
    positions = np.flatnonzero(~np.isnan(sample.steps))
    for name, model in {"Independent": ARMA(), "AR(1)": sample.calibrated((1, 0)).model}.items():
        series = model.simulate_preimage(
            len(sample.steps), stream(settings.seed, f"{name} {record.identity}")
        )
        controls[name] = about_fits(Sample(by_rank(series, sample.marginal.values, positions), settings, gpd))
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
    return Conclusions(record.origin.name, record.period, record.step_hours, findings, controls)


def about_fits(sample: Sample) -> list[Finding]:
    """The findings on the TPDF fits. ARMA(1,1) nests AR(1) and MA(1), so it must beat them by a margin."""
    findings = []
    for key, name, fit_of in [
        ("", "Paper's fit", lambda order: fit(sample.tpdf, order)),
        (".calibrated", "Calibrated fit", sample.calibrated),
    ]:
        arma, *simpler = map(fit_of, [(1, 1), (1, 0), (0, 1)])
        ratio, theta = arma.ss / min(one.ss for one in simpler), arma.model.ma[0]
        wins = f"{name}: ARMA(1,1) wins by {1 - CLEARLY:.0%} or more"
        findings.append(Finding(f"clearly_least_ss{key}", wins, ratio, ratio <= CLEARLY))
        findings.append(Finding(f"negative_theta{key}", f"{name}: θ is negative", theta, theta < 0))
    return findings


def _log_ratios(
    observed: Observed, simulated: Mapping[str, Simulation], statistic: str
) -> dict[str, np.ndarray]:
    """log(model / observed), at the levels where the record and every model have a value."""
    means = np.array([one.statistics[statistic].mean for one in simulated.values()])
    with np.errstate(divide="ignore", invalid="ignore"):
        logs = np.log(means / observed.statistics[statistic])
    return dict(zip(simulated, logs[:, np.isfinite(logs).all(axis=0)], strict=True))


@dataclass(frozen=True)
class DailyCheck:
    shared: int
    agreeing: int
    correlation: float

    @property
    def verdict(self) -> str:
        if self.shared < 30:
            return "too few shared days to tell"
        if self.agreeing >= 0.8 * self.shared:
            return "the same record"
        return "the same winds, processed differently" if self.correlation >= 0.95 else "NOT the same record"


def reduce_to_days(record: Record) -> tuple[np.ndarray, FloatArray]:
    """The local days that are nearly whole, and the mean of each one's highest speeds."""
    days = (record.stamps + UTC_OFFSET).astype("datetime64[D]")
    ordered = record.values[np.lexsort((-record.values, days))]
    dates, starts, counts = np.unique(days, return_index=True, return_counts=True)
    whole = counts >= MIN_HOURS
    return dates[whole], ordered[starts[whole, None] + np.arange(HIGHEST)].mean(axis=1)


def check_daily(record: Record, daily: Record) -> DailyCheck:
    if record.start is None:
        return DailyCheck(0, 0, np.nan)
    dates, reduced = reduce_to_days(record)
    _, here, there = np.intersect1d(dates, daily.stamps.astype("datetime64[D]"), return_indices=True)
    ours, theirs = reduced[here], daily.values[there]
    correlation = np.corrcoef(ours, theirs)[0, 1] if len(here) > 2 else np.nan
    return DailyCheck(len(here), int(np.sum(abs(ours - theirs) <= TOLERANCE)), float(correlation))
