"""What follows from the paper's published parameters alone: two columns of Table 2, and Figure 2's models."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from tlets.analysis.replicates import Band, replicate
from tlets.core.settings import Settings
from tlets.maths.arma import ARMA
from tlets.maths.arrays import FloatArray
from tlets.maths.spells import tail_statistics
from tlets.models import simulate_ranks, title
from tlets.models.family import Estimate
from tlets.theory.claims import Checked, in_band
from tlets.theory.estimator import estimated_tpdfs

SHARE = 0.99
STATISTICS = {"run_mean": "Mean run", "run_sd": "SD of runs"}


@dataclass(frozen=True)
class FromPublished(Checked):
    """Run statistics by family; and by model, its TPDF and the band of estimates from simulated records."""

    runs: dict[str, dict[str, Band]]
    curves: dict[str, FloatArray]
    estimates: dict[str, Band]


def check_published(published: dict[str, Any], settings: Settings, series: int = 400) -> FromPublished:
    fits, n, levels = published["fits"], published["text"]["n"], published["levels"]
    families = {"transformed_linear": fits["arma11"], "linear_positive": fits["ar1"] | {"theta": 0}}
    runs = {
        family: _run_bands(Estimate(family, values, "published"), n, levels, series, settings.seed)
        for family, values in families.items()
    }
    claims = [
        in_band(
            "Table 2", f"{text} above {level}, {title(family)}", bands[name], i, published[name][family][i]
        )
        for family, bands in runs.items()
        for name, text in STATISTICS.items()
        for i, level in enumerate(levels)
    ]
    rounded = Estimate("linear_positive", {"phi": 0.91, "theta": 0}, "a value that is printed as 0.9")
    band = _run_bands(rounded, n, levels, series, settings.seed)["run_mean"]
    statement = f"Mean run above {levels[1]}, {title(rounded.family)}, if the printed φ = 0.9 was 0.91"
    claims.append(in_band("ours", statement, band, 1, published["run_mean"][rounded.family][1]))
    models = {name: ARMA(fit.get("phi", ()), fit.get("theta", ())) for name, fit in fits.items()}
    estimates = {
        name: Band.of(estimated_tpdfs(model, n, series // 2, settings.seed), SHARE)
        for name, model in models.items()
    }
    statement = "The data's estimated TPDF at lag 1 could come from the published ARMA(1,1)"
    claims.append(in_band("Figure 2", statement, estimates["arma11"], 1, published["text"]["tpdf_lag1"]))
    return FromPublished(claims, runs, {name: model.tpdf(30) for name, model in models.items()}, estimates)


def _run_bands(estimate: Estimate, n: int, levels: list[float], series: int, seed: int) -> dict[str, Band]:
    def measure(rng: np.random.Generator) -> dict[str, FloatArray]:
        return tail_statistics(simulate_ranks(estimate, n, rng), levels, widths=())  # runs need only ranks

    draws = replicate(measure, series, seed, estimate.family)
    return {name: Band.of([draw[name] for draw in draws], SHARE) for name in STATISTICS}
