"""The paper's published numbers beside ours."""

import math
from collections.abc import Iterator, Mapping
from typing import Any

from tlets.analysis.paper.diagnostics import Diagnostics
from tlets.analysis.paper.fits import CurveFit, Dependence
from tlets.analysis.paper.observed import Observed
from tlets.analysis.paper.simulation import Simulation
from tlets.core.table import Table, number
from tlets.maths.gpd import GPD
from tlets.models.family import Estimate
from tlets.records.record import Record

CHI_LEVEL = 0.95
WHERE = {"run_mean": "Table 2, mean run", "run_sd": "Table 2, SD of runs", "sum3": "Table 3, sum"}


def comparison(
    published: dict[str, Any],
    record: Record,
    gpd: GPD,
    dependence: Dependence,
    diagnostics: Diagnostics,
    curve_fits: Mapping[str, CurveFit],
    observed: Observed,
    fits: Mapping[str, Estimate],
    simulated: Mapping[str, Simulation],
) -> Table:
    def at_level(chi: Any) -> float:
        return dict(zip(diagnostics.chi_levels, chi[0], strict=True)).get(CHI_LEVEL, math.nan)

    text = {
        "n": len(record.values),
        "anomaly_q95": observed.anomaly_q95,
        "gpd_shape": gpd.shape,
        "gpd_shape_se": gpd.shape_se,
        "chi_upper_lag1": at_level(diagnostics.chi_upper),
        "chi_lower_lag1": at_level(diagnostics.chi_lower),
        "tpdf_lag1": dependence.tpdf[1],
        "two_sided_tpdf_lag1": dependence.two_sided[1],
        "linear_positive_theta": fits["linear_positive"].parameters.get("theta", math.nan),
    }
    pairs = [("Text", name, value, text[name]) for name, value in published["text"].items()]
    for curve in curve_fits.values():
        theirs = published["fits"].get(curve.name.removesuffix("_printed"), {})
        ours = curve.parameters | {"ss": curve.ss}
        pairs += [("Table 1", f"{curve.title}: {name}", theirs[name], ours[name]) for name in theirs]
    pairs += _by_level(published, observed, simulated)
    return Table(
        f"Published values (Mhatre and Cooley, March AFB) beside ours ({record.origin.name}, {record.period}).",
        ["Where", "Quantity", "Published", "Ours", "Ours minus published"],
        [
            [where, what, f"{theirs:g}", *(number(x, 0 if what == "n" else 3) for x in (ours, ours - theirs))]
            for where, what, theirs, ours in pairs
        ],
        [
            {"where": where, "quantity": what, "published": theirs, "ours": ours, "difference": ours - theirs}
            for where, what, theirs, ours in pairs
        ],
        "The paper's model values come from one simulated series; ours are means over replicates. The paper "
        f"reads χ off a plot; ours is at the level {CHI_LEVEL}.",
    )


def _by_level(
    published: dict[str, Any], observed: Observed, simulated: Mapping[str, Simulation]
) -> Iterator[tuple[str, str, float, float]]:
    series = {"observed": observed.statistics} | {
        s.family: {name: band.mean for name, band in s.statistics.items()} for s in simulated.values()
    }
    for statistic, where in WHERE.items():
        for name, values in published[statistic].items():
            ours = dict(zip(observed.levels, series[name][statistic], strict=True))
            for level, value in zip(published["levels"], values, strict=True):
                yield where, f"{name} at {level}", value, ours.get(level, math.nan)
