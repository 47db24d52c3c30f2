"""Figure 2 and the other plots of tail dependence."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from tlets.analysis.paper.diagnostics import Diagnostics
from tlets.analysis.paper.fits import CurveFit, Dependence
from tlets.core.table import GREEK
from tlets.maths.arrays import FloatArray
from tlets.outputs.figures.style import (
    BLUE,
    COLOURS,
    GREY,
    MARKERS,
    VERMILION,
    Picture,
    panels,
    station,
    styled,
)
from tlets.records.record import Record


def stems(axis: Any, sigma: FloatArray, colour: str, label: str | None = None) -> None:
    lags = np.arange(len(sigma))
    axis.vlines(lags, 0, sigma, color=colour, linewidth=1.3)
    axis.plot(lags, sigma, "o", color=colour, markersize=2.8, label=label, clip_on=False)
    axis.set_ylim(0, 1.04)


def level_axis(axis: Any, levels: Any) -> None:
    """Quantile levels, spaced by how rare they are."""
    axis.set_xscale("logit")
    axis.set_xticks(levels, [f"{level:g}" for level in levels])
    axis.set_xticks([], minor=True)
    axis.set_xlabel("Quantile level")


@styled
def figure2(record: Record, dependence: Dependence, curve_fits: Mapping[str, CurveFit]) -> Picture:
    """The estimated TPDF, and those of the fitted MA(1), AR(1) and ARMA(1,1)."""
    figure, axes = panels(station(record), 2, 2, 5.0, sharex=True, sharey=True)
    stems(axes[0, 0], dependence.tpdf, BLUE)
    axes[0, 0].set_title("Estimated from the data")
    for axis, curve in zip(
        axes.flat[1:], (curve_fits[name] for name in ("ma1", "ar1", "arma11")), strict=True
    ):
        stems(axis, curve.fitted, VERMILION, "Model")
        axis.plot(dependence.tpdf, color=BLUE, linewidth=1, label="Estimate")
        values = ", ".join(f"{GREEK[name]} = {value:z.2f}" for name, value in curve.parameters.items())
        axis.set_title(f"{curve.title}: {values}".replace("-", "−"))
    axes[0, 1].legend()
    figure.supxlabel(f"Lag h ({record.step_name})")
    figure.supylabel("Tail pairwise dependence σ(h)")
    return figure


@styled
def two_sided_tpdf(record: Record, dependence: Dependence) -> Picture:
    figure, axis = panels(station(record), 1, 1, 3.2)
    axis.plot(dependence.tpdf, "o-", color=BLUE, label="Upper tail")
    axis.plot(dependence.two_sided, "s-", color=VERMILION, label="Both tails (whole circle)")
    axis.axhline(0, color=GREY, linewidth=0.6)
    axis.set(xlabel=f"Lag h ({record.step_name})", ylabel="Tail pairwise dependence σ(h)")
    axis.legend()
    return figure


@styled
def chi(record: Record, diagnostics: Diagnostics) -> Picture:
    figure, axes = panels(station(record), 1, 2, 3.3, sharey=True)
    tails = {"Upper tail": diagnostics.chi_upper, "Lower tail": diagnostics.chi_lower}
    levels = diagnostics.chi_levels
    for axis, (title, rows) in zip(axes, tails.items(), strict=True):
        for lag, row, colour, marker in zip(diagnostics.chi_lags, rows, COLOURS, MARKERS, strict=False):
            axis.plot(
                levels, row, marker=marker, color=colour, label=f"h = {record.span(lag)}", clip_on=False
            )
        level_axis(axis, [u for u in (0.8, 0.95, 0.99, 0.999) if u <= levels[-1]])
        axis.set(title=title, ylim=(0, 1))
    axes[0].set_ylabel("χ(h): chance of an extreme at lag h\nafter an extreme")
    figure.legend(*axes[0].get_legend_handles_labels(), loc="outside lower center", ncols=3)
    return figure
