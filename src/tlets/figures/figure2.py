"""Figure 2: the estimated TPDF, and those of three fitted models."""

from collections.abc import Mapping

from tlets._support.display import GREEK
from tlets.estimate.anomalies import Record
from tlets.estimate.curves import CALIBRATED, INDEPENDENT, CurveFit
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
def figure2(
    record: Record, tpdf: TPDF, curve_fits: Mapping[str, CurveFit], estimator: str
) -> Picture:
    """Figure 2. The tail pairwise dependence function (TPDF), and three fits to it."""
    figure, axes = panels(station(record), 2, 2, 5.2, sharex=True, sharey=True)
    stems(axes[0, 0], tpdf.tpdf, BLUE)
    floor = curve_fits[INDEPENDENT].fitted[1]
    axes[0, 0].axhline(
        floor,
        color="black",
        linestyle="--",
        linewidth=1,
        label="Independent data would give",
    )
    axes[0, 0].set_title("Estimated from the data")
    if estimator == "paper":
        ending, label = "", "The paper's fit"
    else:
        ending, label = CALIBRATED, "Calibrated fit, with the bias"
    for axis, name in zip(axes.flat[1:], ("ma1", "ar1", "arma11"), strict=True):
        curve = curve_fits[name + ending]
        stems(axis, curve.fitted, VERMILION, label)
        axis.plot(tpdf.tpdf, color=BLUE, linewidth=1, label="Estimate")
        values = ", ".join(
            f"{GREEK[name]} = {value:z.2f}" for name, value in curve.parameters.items()
        )
        axis.set_title(f"{curve_fits[name].title}: {values}".replace("-", "−"))
    axes[0, 0].legend(loc="upper right")
    axes[0, 1].legend(loc="upper right")
    figure.supxlabel(f"Lag h ({record.step_name})")
    figure.supylabel("Tail pairwise dependence σ(h)")
    return figure
