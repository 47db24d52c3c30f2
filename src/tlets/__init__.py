"""Transformed-linear models for time series extremes.

Each public name loads on first use, so the import costs next to nothing. The last few
have their homes in the two packages that are built on this one.
"""

from importlib import import_module
from typing import Any

__version__ = "0.1.0"

_HOMES = {
    "tlets._support.errors": ["DataWarning", "InputError", "Unavailable"],
    "tlets._support.settings": ["Settings"],
    "tlets.estimate.diagnostics": ["chi", "mean_residual_life"],
    "tlets.estimate.extremal_index": ["extremal_index"],
    "tlets.estimate.families": ["Estimate", "Family", "Sample"],
    "tlets.estimate.fitted": ["FittedModel", "fit_model"],
    "tlets.estimate.heavy_tails": ["hill", "power_transform"],
    "tlets.estimate.least_squares": ["FitResult", "fit"],
    "tlets.estimate.marginal": [
        "GPD",
        "Marginal",
        "fit_gpd",
        "fit_marginal",
        "to_frechet",
    ],
    "tlets.estimate.orders": ["choose_order"],
    "tlets.estimate.recursions": [
        "durbin_levinson",
        "innovations",
        "partial_tpdf",
        "yule_walker",
    ],
    "tlets.estimate.runs_and_sums": ["run_lengths"],
    "tlets.estimate.seasonal": ["SeasonalMarginal", "season_chance"],
    "tlets.estimate.tpdf": ["tpdf"],
    "tlets.model_check": ["ModelCheck"],
    "tlets.theory.algebra": [
        "frechet_noise",
        "inverse_transform",
        "transform",
        "transformed_filter",
        "transformed_matmul",
        "transformed_scale",
        "transformed_sum",
    ],
    "tlets.theory.angular": ["AngularMeasure"],
    "tlets.theory.arma": ["ARMA"],
    "tlets.theory.closed_forms": ["ar1_tpdf", "arma11_tpdf", "ma1_tpdf"],
    "tlets.theory.prediction": ["predict", "repair"],
    "tlets.theory.weights": [
        "gamma",
        "inner_product",
        "norm",
        "tail_ratio",
        "weights_chi",
        "weights_tpdf",
    ],
    "tlets_files.options": ["ReadOptions"],
    "tlets_files.preprocess": ["prepare"],
    "tlets_files.reading": ["read"],
    "tlets_stations.comparison": ["compare"],
    "tlets_stations.analysis": ["Analysis", "analyse", "load"],
    "tlets_stations.inspection": ["inspect"],
    "tlets_stations.validation": ["validate"],
}
__all__ = sorted(name for names in _HOMES.values() for name in names)


def __getattr__(name: str) -> Any:
    for home, names in _HOMES.items():
        if name in names:
            return getattr(import_module(home), name)
    raise AttributeError(f"module 'tlets' has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
