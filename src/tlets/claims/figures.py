"""Figures of the checks that need no data."""

import numpy as np

from tlets._support.display import GREEK
from tlets.claims.grid import GridFits
from tlets.claims.published import Published
from tlets.claims.simulated import Bias, FromPublished, Recovery
from tlets.estimate.families import title
from tlets.figures.style import (
    BLUE,
    GREY,
    VERMILION,
    Picture,
    legend_below,
    level_axis,
    panels,
    ribbon,
    stems,
    styled,
)


@styled
def published_runs(from_published: FromPublished, published: Published) -> Picture:
    """The published run lengths, and those simulated from the published parameters."""
    figure, axes = panels(
        "The two columns of Table 2 that follow from the published parameters",
        1,
        2,
        3.5,
        sharey=True,
    )
    levels = published["levels"]
    for axis, (family, bands) in zip(axes, from_published.runs.items(), strict=True):
        ribbon(axis, levels, bands["run_mean"], BLUE, "Simulated: mean and 99% band")
        axis.plot(
            levels,
            published["run_mean"][family],
            "D",
            color=VERMILION,
            label="Published, from one series",
        )
        level_axis(axis, levels)
        axis.set_title(title(family))
    axes[0].set_ylabel("Mean run length (hours)")
    legend_below(figure, axes[0])
    return figure


@styled
def published_tpdf(from_published: FromPublished, published: Published) -> Picture:
    """Figure 2's models from the published parameters, with simulated estimates."""
    figure, axes = panels(
        "The model panels of Figure 2, from the published parameters",
        1,
        3,
        3.2,
        sharey=True,
    )
    for axis, (name, curve), heading in zip(
        axes,
        from_published.curves.items(),
        ("MA(1)", "AR(1)", "ARMA(1,1)"),
        strict=True,
    ):
        stems(axis, curve, VERMILION, "Model TPDF")
        ribbon(
            axis,
            np.arange(len(curve)),
            from_published.estimates[name],
            BLUE,
            "Estimated from simulated records, 99% band",
        )
        values = ", ".join(
            f"{GREEK[key]} = {value}"
            for key, value in published["fits"][name].items()
            if key != "ss"
        )
        axis.set(title=f"{heading}\n{values}".replace("-", "−"), xlabel="Lag h (hours)")
    axes[0].set_ylabel("Tail pairwise dependence σ(h)")
    legend_below(figure, axes[0])
    return figure


@styled
def bias(bias: Bias) -> Picture:
    """The TPDF's estimate with and without subtracting the mean, for four AR(1)s."""
    heading = f"Bias of the TPDF estimator: AR(1), {bias.n:,} values, mean and 95% band"
    figure, axes = panels(heading, 2, 2, 5.0, sharex=True, sharey=True)
    for i, axis in enumerate(axes.flat):
        lags = np.arange(1, len(bias.truth[i]))
        axis.plot(
            lags, bias.truth[i][1:], "--", color="black", linewidth=1, label="True TPDF"
        )
        ribbon(
            axis,
            lags,
            bias.uncorrected[i][1:],
            VERMILION,
            "As it stands",
            linestyle="-.",
        )
        ribbon(axis, lags, bias.corrected[i][1:], BLUE, "Mean subtracted")
        axis.set_title(f"φ = {bias.phis[i]:g}")
    axes[0, 0].legend()
    figure.supxlabel("Lag h")
    figure.supylabel("Tail pairwise dependence σ(h)")
    return figure


@styled
def recovery(recovery: Recovery) -> Picture:
    """Fitted parameters against the true ones as the record grows."""
    figure, axes = panels("Recovery of an ARMA(1,1) as the record grows", 1, 2, 3.3)
    for axis, (name, band) in zip(axes, recovery.estimates.items(), strict=True):
        axis.axhline(
            recovery.truth[name],
            color="black",
            linestyle="--",
            linewidth=1,
            label="True value",
        )
        ribbon(
            axis, recovery.lengths, band, BLUE, "Fitted: mean and 95% band", marker="o"
        )
        axis.set(
            xscale="log", xlabel="Values in the record", ylabel=f"Fitted {GREEK[name]}"
        )
    legend_below(figure, axes[0])
    return figure


@styled
def calibration(grid: GridFits) -> Picture:
    """The paper's fit and the calibrated fit, against true ARMA(1,1) parameters."""
    count = grid.paper.shape[2]
    heading = f"Both fits against the truth: {count} simulated series of each ARMA(1,1)"
    figure, axes = panels(heading, len(grid.lengths), 2, 6.6, sharex=True, sharey=True)
    methods = {
        "The paper's fit": (grid.paper, VERMILION),
        "Calibrated fit": (grid.calibrated, BLUE),
    }
    for row, n in enumerate(grid.lengths):
        for column, (name, (fits, colour)) in enumerate(methods.items()):
            axis = axes[row, column]
            means = fits[row].mean(axis=1)
            axis.fill([-1, 1, -1], [1, -1, -1], color="0.93", linewidth=0)
            axis.plot(
                *fits[row].reshape(-1, 2).T,
                ".",
                color=colour,
                alpha=0.3,
                markeredgewidth=0,
            )
            axis.plot(
                *np.stack([grid.truths, means]).transpose(2, 0, 1),
                color=GREY,
                linewidth=0.7,
            )
            axis.plot(
                *means.T, "o", color=colour, markeredgecolor="white", markersize=6
            )
            axis.plot(*grid.truths.T, "+", color="black", markersize=8)
            axis.set(
                title=f"({'abcd'[2 * row + column]}) {name}, {n:,} values",
                xlim=(-0.5, 1.04),
                ylim=(-1.05, 1.05),
            )
    axes[0, 0].set_xticks([-0.4, 0, 0.4, 0.8])
    axes[0, 0].text(-0.45, -0.95, "φ + θ ≤ 0", color=GREY)
    for axis in axes[-1]:
        axis.set_xlabel("φ")
    for axis in axes[:, 0]:
        axis.set_ylabel("θ")
    key = axes[0, 0]
    key.plot([], [], "k+", markersize=6, label="Truth")
    key.plot([], [], "k.", markersize=6, alpha=0.4, label="One series' fit")
    key.plot([], [], "ko", markersize=6, label="Mean fit, joined to its truth")
    figure.legend(loc="outside lower center", ncols=3)
    return figure
