"""Our additions beside the paper's figures: runs by level, and the uncertainty of the fit."""

import math
from collections.abc import Mapping
from itertools import cycle

import numpy as np

from tlets.estimate.anomalies import Record
from tlets.estimate.runs_and_sums import Observed
from tlets.estimate.simulate import Simulation
from tlets.figures.style import (
    BLUE,
    COLOURS,
    GREY,
    MARKERS,
    VERMILION,
    Picture,
    level_axis,
    panels,
    ribbon,
    station,
    styled,
)
from tlets_stations.families import labelled_title
from tlets_stations.skill.clustering import Clustering
from tlets_stations.uncertainty.sensitivity import Sensitivity

SETTINGS = {
    "threshold_quantile": "Marginal quantile",
    "radial_quantile": "Radial quantile",
    "max_lag": "Lags fitted",
}
FITTED = {"gpd_shape": "GPD shape", "tpdf1": "TPDF at lag 1", "phi": "φ", "theta": "θ"}


@styled
def runs(
    record: Record, observed: Observed, simulated: Mapping[str, Simulation]
) -> Picture:
    columns = 3 if len(simulated) in (3, 5, 6, 9) else 4
    rows = math.ceil(len(simulated) / columns)
    figure, axes = panels(
        station(record),
        rows,
        columns,
        1 + 1.9 * rows,
        sharex=True,
        sharey=True,
        squeeze=False,
    )
    for axis in axes.flat[len(simulated) :]:
        axis.set_axis_off()
    order = np.argsort(observed.levels)
    levels, lengths = (
        np.array(observed.levels)[order],
        observed.statistics["run_mean"][order],
    )
    for axis, simulation in zip(axes.flat, simulated.values(), strict=False):
        ribbon(
            axis,
            levels,
            simulation.statistics["run_mean"][order],
            BLUE,
            "Model: mean and 95% band",
        )
        axis.plot(levels, lengths, "D", color=VERMILION, label="Observed")
        level_axis(axis, levels[:: math.ceil(len(levels) / (6 - columns))])
        axis.set_title(labelled_title(simulation.family))
        axis.label_outer()
    axes[0, 0].set_yscale(
        "log", base=2
    )  # or the widest band would flatten the other panels
    axes[0, 0].yaxis.set_major_formatter("{x:g}")
    figure.get_layout_engine().set(wspace=0.06)  # type: ignore[union-attr, call-arg]
    figure.supylabel(f"Mean run of high anomalies ({record.step_name})")
    figure.legend(
        *axes[0, 0].get_legend_handles_labels(), loc="outside lower center", ncols=2
    )
    return figure


@styled
def sensitivity(record: Record, sensitivity: Sensitivity) -> Picture:
    figure, axes = panels(station(record), 1, len(SETTINGS), 3.5, sharey=True)
    for axis, (setting, title) in zip(axes, SETTINGS.items(), strict=True):
        trials = [trial for trial in sensitivity.trials if trial.setting == setting]
        for (name, label), colour, marker in zip(
            FITTED.items(), COLOURS, MARKERS, strict=False
        ):
            values = [getattr(trial, name) for trial in trials]
            axis.plot(
                [trial.value for trial in trials],
                values,
                marker=marker,
                color=colour,
                label=label,
            )
        used = next(trial.value for trial in trials if trial.in_use)
        axis.axvline(
            used, color=GREY, linewidth=0.8, linestyle="--", label="Setting in use"
        )
        axis.set_xlabel(title)
    axes[0].set_ylabel("Estimate (transformed-linear model)")
    figure.legend(
        *axes[0].get_legend_handles_labels(), loc="outside lower center", ncols=5
    )
    return figure


@styled
def extremal_index(record: Record, clustering: Clustering) -> Picture:
    figure, (left, right) = panels(station(record), 1, 2, 4.0, sharey=True)
    c, levels = clustering, np.array(clustering.levels)
    for k, estimates, errors, line in zip(
        c.ks, c.observed, c.standard_errors, ("--", "-", ":"), strict=True
    ):
        left.fill_between(
            levels,
            estimates - 1.96 * errors,
            estimates + 1.96 * errors,
            color=GREY,
            alpha=0.15,
            lw=0,
        )
        left.plot(levels, estimates, line, color="black", label=f"K = {record.span(k)}")
    left.legend()
    right.plot(
        levels,
        c.observed[c.ks.index(c.k)],
        color="black",
        linewidth=2.2,
        label="Observed",
    )
    for (family, values), colour, marker in zip(
        c.simulated.items(), cycle((*COLOURS, GREY)), cycle(MARKERS + "x")
    ):
        right.plot(
            levels,
            values,
            marker=marker,
            color=colour,
            linewidth=1,
            label=labelled_title(family),
        )
    left.set(
        title="Observed, with 95% limits", ylabel="Extremal index (K-gaps)", ylim=(0, 1)
    )
    right.set_title(f"Models, K = {record.span(c.k)}")
    for axis in (left, right):
        level_axis(axis, [0.9, 0.95, 0.98, 0.995])
    figure.legend(
        *right.get_legend_handles_labels(),
        loc="outside lower center",
        ncols=4,
        fontsize=8,
    )
    return figure
