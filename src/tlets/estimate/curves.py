"""The rows of Table 1: each order fitted in the paper's way, and by calibration."""

from dataclasses import dataclass, field

from tlets._support.arrays import FloatArray
from tlets._support.settings import Settings
from tlets.estimate.anomalies import Record
from tlets.estimate.families import Sample
from tlets.estimate.least_squares import fit, order_title
from tlets.estimate.marginal import GPD
from tlets.estimate.tpdf import TPDF

PRINTED = "_printed"
CALIBRATED = "_calibrated"
INDEPENDENT = "independent_calibrated"


@dataclass(frozen=True, eq=False)
class CurveFit:
    """One row of Table 1. `fitted` is what the estimated TPDF is compared with."""

    name: str
    title: str
    parameters: dict[str, float]
    ss: float
    on_bound: tuple[str, ...]
    fitted: FloatArray = field(repr=False)


def curve_orders(order: tuple[int, int]) -> dict[str, tuple[int, int]]:
    """The ARMA order of each row of Table 1, by a name such as arma21_calibrated.

    The rows are the paper's three orders, and `order`.
    """
    orders = {}
    for one in [(0, 1), (1, 0), (1, 1), order]:
        name = "".join(filter(str.isalnum, order_title(one).lower()))
        orders[name] = one
    calibrated = {f"{name}{CALIBRATED}": one for name, one in orders.items()}
    return orders | {f"arma11{PRINTED}": (1, 1)} | calibrated | {INDEPENDENT: (0, 0)}


def fit_curve(
    record: Record, gpd: GPD, tpdf: TPDF, curve: str, settings: Settings
) -> CurveFit:
    """Fit the row of Table 1 that `curve` names, which is a key of `curve_orders`."""
    order = curve_orders(settings.order)[curve]
    title = order_title(order)
    if curve.endswith(CALIBRATED):
        title += ", calibrated"
        result = Sample(record.steps(settings.reach), settings, gpd).calibrated(order)
        # The model's TPDF, with the estimator's bias.
        fitted = result.fitted + tpdf.tpdf - result.target
    elif curve.endswith(PRINTED):
        title += ", misprinted formula"
        result = fit(tpdf.tpdf, order, curve="printed")
        fitted = result.fitted
    else:
        result = fit(tpdf.tpdf, order)
        fitted = result.fitted
    parameters = result.model.parameters
    return CurveFit(curve, title, parameters, result.ss, result.on_bound, fitted)
