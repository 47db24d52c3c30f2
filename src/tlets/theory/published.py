"""What follows from the paper's published parameters alone: two columns of Table 2, and Figure 2's models."""

from dataclasses import dataclass, replace
from itertools import product
from typing import Any

import numpy as np
from scipy.special import ndtri

from tlets.analysis.replicates import Band, replicate
from tlets.core.settings import Settings
from tlets.maths.arma import ARMA
from tlets.maths.arrays import FloatArray
from tlets.maths.spells import tail_statistics
from tlets.models import simulate_ranks, title
from tlets.models.family import Estimate
from tlets.theory.claims import BORDERLINE, REMARK, Checked, Claim, in_band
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
    draws = {
        family: _simulated_runs(Estimate(family, values, "published"), n, levels, series, settings.seed)
        for family, values in families.items()
    }
    runs = {family: {name: Band.of(x, SHARE) for name, x in found.items()} for family, found in draws.items()}
    claims, count = [], len(families) * len(STATISTICS) * len(levels)
    for family, name, i in product(families, STATISTICS, range(len(levels))):
        statement, value = (
            f"{STATISTICS[name]} above {levels[i]}, {title(family)}",
            published[name][family][i],
        )
        claim = in_band("Table 2", statement, runs[family][name], i, value)
        claims.append(_with_nuance(claim, draws[family][name][:, i], count))
    rounded = Estimate("linear_positive", {"phi": 0.91, "theta": 0}, "a value that is printed as 0.9")
    band = Band.of(_simulated_runs(rounded, n, levels, series, settings.seed)["run_mean"], SHARE)
    statement = f"Mean run above {levels[1]}, {title(rounded.family)}, if the printed φ = 0.9 was 0.91"
    # This φ was chosen after the fact, to fit, so its agreement is no evidence.
    claims.append(
        replace(in_band("ours", statement, band, 1, published["run_mean"][rounded.family][1]), nuance=REMARK)
    )
    models = {name: ARMA(fit.get("phi", ()), fit.get("theta", ())) for name, fit in fits.items()}
    estimates = {
        name: Band.of(estimated_tpdfs(model, n, series // 2, settings.seed), SHARE)
        for name, model in models.items()
    }
    statement = "The data's estimated TPDF at lag 1 could come from the published ARMA(1,1)"
    claims.append(in_band("Figure 2", statement, estimates["arma11"], 1, published["text"]["tpdf_lag1"]))
    return FromPublished(claims, runs, {name: model.tpdf(30) for name, model in models.items()}, estimates)


def _with_nuance(claim: Claim, draws: FloatArray, count: int) -> Claim:
    """Borderline: unusual by itself, but not as the most unusual of `count` values.

    The band's edge rests on the few most extreme series, and moves with the seed. This distance hardly does.
    """
    logs = np.log(draws[draws > 0])
    distance = abs(np.log(claim.expected) - logs.mean()) / logs.std()
    alone, among_all = (-ndtri((1 - SHARE) / 2 / k) for k in (1, count))
    is_clear = distance <= alone if claim.holds else distance > among_all
    return claim if is_clear else replace(claim, nuance=BORDERLINE)


def _simulated_runs(
    estimate: Estimate, n: int, levels: list[float], series: int, seed: int
) -> dict[str, FloatArray]:
    def measure(rng: np.random.Generator) -> dict[str, FloatArray]:
        return tail_statistics(simulate_ranks(estimate, n, rng), levels, widths=())  # runs need only ranks

    draws = replicate(measure, series, seed, estimate.family)
    return {name: np.array([draw[name] for draw in draws]) for name in STATISTICS}
