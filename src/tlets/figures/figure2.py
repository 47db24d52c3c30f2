"""Figure 2: the estimated TPDF, and those of three fitted models."""

from collections.abc import Mapping

from tlets._support.display import GREEK
from tlets.estimate.anomalies import Record
from tlets.estimate.least_squares import CurveFit
from tlets.estimate.tpdf import TPDF
from tlets.figures.style import (
    BLUE,
    VERMILION,
    Picture,
    panels,
    station,
    stems,
    styled,
)


@styled
def figure2(record: Record, tpdf: TPDF, curve_fits: Mapping[str, CurveFit]) -> Picture:
    """Figure 2. The tail pairwise dependence function (TPDF), and three fits to it."""
    figure, axes = panels(station(record), 2, 2, 5.0, sharex=True, sharey=True)
    stems(axes[0, 0], tpdf.tpdf, BLUE)
    axes[0, 0].set_title("Estimated from the data")
    for axis, curve in zip(
        axes.flat[1:], (curve_fits[name] for name in ("ma1", "ar1", "arma11")), strict=True
    ):
        stems(axis, curve.fitted, VERMILION, "Model")
        axis.plot(tpdf.tpdf, color=BLUE, linewidth=1, label="Estimate")
        values = ", ".join(f"{GREEK[name]} = {value:z.2f}" for name, value in curve.parameters.items())
        axis.set_title(f"{curve.title}: {values}".replace("-", "−"))
    axes[0, 1].legend()
    figure.supxlabel(f"Lag h ({record.step_name})")
    figure.supylabel("Tail pairwise dependence σ(h)")
    return figure
