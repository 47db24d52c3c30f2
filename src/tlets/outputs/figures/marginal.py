"""Checks of the marginal fit."""

from tlets.analysis.paper.diagnostics import Diagnostics
from tlets.core.table import number
from tlets.maths.gpd import GPD
from tlets.outputs.figures.style import BLUE, GREY, VERMILION, Picture, panels, sentence, station, styled
from tlets.records.record import Record


@styled
def mean_residual_life(record: Record, gpd: GPD, diagnostics: Diagnostics) -> Picture:
    figure, axis = panels(station(record), 1, 1, 3.3)
    u, mean, margin = diagnostics.thresholds, diagnostics.mean_excess, 1.96 * diagnostics.mean_excess_se
    axis.plot(u, mean, color=BLUE, label="Mean excess")
    band = "95% band, for independent values"
    axis.fill_between(u, mean - margin, mean + margin, color=BLUE, alpha=0.2, linewidth=0, label=band)
    axis.axvline(gpd.threshold, color=VERMILION, linestyle="--", label="Threshold of the GPD fit")
    label = record.origin.label
    axis.set(xlabel=sentence(label("anomaly threshold")), ylabel=sentence(label("mean excess")))
    figure.legend(loc="outside lower center", ncols=3)
    return figure


@styled
def gpd_qq(record: Record, gpd: GPD, diagnostics: Diagnostics) -> Picture:
    figure, axis = panels(station(record), 1, 1, 4.0)
    axis.axline((gpd.threshold, gpd.threshold), slope=1, color=GREY, linewidth=0.8, label="Perfect fit")
    points = f"{gpd.n_exceedances:,} exceedances"
    axis.plot(diagnostics.tail_fitted, diagnostics.tail_observed, "o", color=BLUE, markersize=3, label=points)
    label = record.origin.label
    axis.set(xlabel=sentence(label("fitted GPD quantile")), ylabel=sentence(label("observed anomaly")))
    axis.set_title(
        f"Scale {number(gpd.scale)} (standard error {number(gpd.scale_se)}), "
        f"shape {number(gpd.shape)} ({number(gpd.shape_se)})".replace("-", "−")
    )
    axis.legend()
    return figure
