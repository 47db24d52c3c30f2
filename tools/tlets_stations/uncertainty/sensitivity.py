"""How the paper's ARMA(1,1) moves with each of the three settings that shape it."""

import math
from dataclasses import dataclass, replace
from typing import Any

from tlets._support.errors import InputError
from tlets._support.settings import Settings
from tlets.estimate.anomalies import Record
from tlets.estimate.families import Sample, fit_transformed_linear

QUANTILES = (0.95, 0.965, 0.975, 0.985, 0.99)
TRIED: dict[str, tuple[float, ...]] = {
    "threshold_quantile": QUANTILES,
    "radial_quantile": QUANTILES,
    "max_lag": (10, 20, 30, 40, 48),
}
TRIED_DAILY = TRIED | {"max_lag": (5, 10, 14, 20, 30)}


@dataclass(frozen=True)
class Trial:
    """The fit with one setting changed. The numbers are NaN if the fit failed."""

    setting: str
    value: float
    in_use: bool
    gpd_shape: float = math.nan
    tpdf1: float = math.nan
    phi: float = math.nan
    theta: float = math.nan


@dataclass(frozen=True)
class Sensitivity:
    trials: list[Trial]


def vary_settings(record: Record, settings: Settings) -> Sensitivity:
    steps = record.steps(settings.reach)

    def trial(setting: str, value: float) -> Trial:
        failed = Trial(setting, value, value == getattr(settings, setting))
        try:
            changed: dict[str, Any] = {setting: value, "order": (1, 1)}
            sample = Sample(steps, replace(settings, **changed))
            phi, theta = fit_transformed_linear(sample).parameters.values()
        except InputError:
            return failed
        return replace(
            failed,
            gpd_shape=sample.marginal.gpd.shape,
            tpdf1=sample.tpdf[1],
            phi=phi,
            theta=theta,
        )

    return Sensitivity(
        [
            trial(name, value)
            for name, tried in (
                TRIED_DAILY if record.step_hours >= 24 else TRIED
            ).items()
            for value in sorted({*tried, getattr(settings, name)})
        ]
    )
