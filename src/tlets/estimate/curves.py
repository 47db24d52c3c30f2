"""The rows of Table 1: each order fitted in the paper's way, and by calibration."""

from dataclasses import dataclass, field

from tlets._support.arrays import FloatArray
from tlets._support.settings import Settings
from tlets.estimate.anomalies import Record
from tlets.estimate.families import Sample
from tlets.estimate.least_squares import fit, order_title
from tlets.estimate.marginal import GPD
from tlets.estimate.tpdf import TPDF

PRINTED, CALIBRATED, INDEPENDENT = "_printed", "_calibrated", "independent_calibrated"


@dataclass(frozen=True, eq=False)
class CurveFit:
    """One row of Table 1. `fitted` is the curve that is compared with the estimated TPDF, from lag 0."""

    name: str
    title: str
    parameters: dict[str, float]
    ss: float
    on_bound: tuple[str, ...]
    fitted: FloatArray = field(repr=False)


def curve_orders(order: tuple[int, int]) -> dict[str, tuple[int, int]]:
    """The ARMA order of each row of Table 1, by a name such as ma1 or arma21_calibrated. It includes `order`."""
    orders = {
        "".join(filter(str.isalnum, order_title(one).lower())): one
        for one in [(0, 1), (1, 0), (1, 1), order]
    }
    calibrated = {f"{name}{CALIBRATED}": one for name, one in orders.items()}
    return orders | {f"arma11{PRINTED}": (1, 1)} | calibrated | {INDEPENDENT: (0, 0)}


def fit_curve(
    record: Record, gpd: GPD, tpdf: TPDF, curve: str, settings: Settings
) -> CurveFit:
    """Fit the row of Table 1 that `curve` names, which is a key of `curve_orders`."""
    order = curve_orders(settings.order)[curve]
    title = order_title(order)
    if curve.endswith(CALIBRATED):
        result = Sample(record.steps(settings.reach), settings, gpd).calibrated(order)
        title += ", calibrated"
        fitted = (
            result.fitted + tpdf.tpdf - result.target
        )  # the model's TPDF, with the estimator's bias
    else:
        result = fit(
            tpdf.tpdf, order, curve="printed" if curve.endswith(PRINTED) else "tpdf"
        )
        title += ", misprinted formula" if curve.endswith(PRINTED) else ""
        fitted = result.fitted
    return CurveFit(
        curve, title, result.model.parameters, result.ss, result.on_bound, fitted
    )
