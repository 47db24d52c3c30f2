"""The plots that the paper mentions but does not show."""

from tlets._support.display import number
from tlets.estimate.anomalies import Record
from tlets.estimate.diagnostics import Diagnostics
from tlets.estimate.marginal import GPD
from tlets.estimate.tpdf import TPDF
from tlets.figures.style import (
    BLUE,
    COLOURS,
    GREY,
    MARKERS,
    VERMILION,
    Picture,
    legend_below,
    level_axis,
    panels,
    sentence,
    station,
    styled,
)


@styled
def mean_residual_life(record: Record, gpd: GPD, diagnostics: Diagnostics) -> Picture:
    """The mean excess over each threshold. It should be straight above the GPD's."""
    figure, axis = panels(station(record), 1, 1, 3.3)
    u = diagnostics.thresholds
    mean = diagnostics.mean_excess
    margin = 1.96 * diagnostics.mean_excess_se
    axis.plot(u, mean, color=BLUE, label="Mean excess")
    band = "95% band, for independent values"
    axis.fill_between(
        u, mean - margin, mean + margin, color=BLUE, alpha=0.2, linewidth=0, label=band
    )
    axis.axvline(
        gpd.threshold, color=VERMILION, linestyle="--", label="Threshold of the GPD fit"
    )
    label = record.origin.label
    axis.set(
        xlabel=sentence(label("anomaly threshold")),
        ylabel=sentence(label("mean excess")),
    )
    figure.legend(loc="outside lower center", ncols=3)
    return figure


@styled
def gpd_qq(record: Record, gpd: GPD, diagnostics: Diagnostics) -> Picture:
    """The highest anomalies against the fitted generalised Pareto (GPD) tail."""
    figure, axis = panels(station(record), 1, 1, 4.0)
    axis.axline(
        (gpd.threshold, gpd.threshold),
        slope=1,
        color=GREY,
        linewidth=0.8,
        label="Perfect fit",
    )
    points = f"{gpd.n_exceedances:,} exceedances"
    axis.plot(
        diagnostics.tail_fitted,
        diagnostics.tail_observed,
        "o",
        color=BLUE,
        markersize=3,
        label=points,
    )
    label = record.origin.label
    axis.set(
        xlabel=sentence(label("fitted GPD quantile")),
        ylabel=sentence(label("observed anomaly")),
    )
    axis.set_title(
        f"Scale {number(gpd.scale)} (standard error {number(gpd.scale_se)}), "
        f"shape {number(gpd.shape)} ({number(gpd.shape_se)})".replace("-", "−")
    )
    axis.legend()
    return figure


@styled
def two_sided_tpdf(record: Record, tpdf: TPDF) -> Picture:
    """The TPDF of the upper tail, and of both tails together."""
    figure, axis = panels(station(record), 1, 1, 3.2)
    axis.plot(tpdf.tpdf, "o-", color=BLUE, label="Upper tail")
    axis.plot(tpdf.two_sided, "s-", color=VERMILION, label="Both tails (whole circle)")
    axis.axhline(0, color=GREY, linewidth=0.6)
    axis.set(
        xlabel=f"Lag h ({record.step_name})", ylabel="Tail pairwise dependence σ(h)"
    )
    axis.legend()
    return figure


@styled
def chi(record: Record, diagnostics: Diagnostics) -> Picture:
    """The chance that an extreme follows an extreme, by level, in both tails."""
    figure, axes = panels(station(record), 1, 2, 3.3, sharey=True)
    tails = {"Upper tail": diagnostics.chi_upper, "Lower tail": diagnostics.chi_lower}
    levels = diagnostics.chi_levels
    for axis, (title, rows) in zip(axes, tails.items(), strict=True):
        for lag, row, colour, marker in zip(
            diagnostics.chi_lags, rows, COLOURS, MARKERS, strict=False
        ):
            axis.plot(
                levels,
                row,
                marker=marker,
                color=colour,
                label=f"h = {record.span(lag)}",
                clip_on=False,
            )
        level_axis(axis, [u for u in (0.8, 0.95, 0.99, 0.999) if u <= levels[-1]])
        axis.set(title=title, ylim=(0, 1))
    axes[0].set_ylabel("χ(h): chance of an extreme at lag h\nafter an extreme")
    legend_below(figure, axes[0])
    return figure
