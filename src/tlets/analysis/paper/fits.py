"""Steps 6 to 9: the TPDF of a record, the fits of Table 1, and the fit of each model family."""

from collections.abc import Mapping
from dataclasses import dataclass

from tlets.core.settings import Settings
from tlets.core.table import Brief
from tlets.maths import least_squares
from tlets.maths.arrays import FloatArray
from tlets.maths.gpd import GPD
from tlets.models import FAMILIES
from tlets.models.family import Estimate, Family
from tlets.models.sample import Sample
from tlets.records.record import Record

PRINTED = "arma11_printed"


@dataclass(frozen=True, eq=False)
class Dependence(Brief, shown="at_lag_1 tpdf two_sided"):
    """The estimated TPDF from lag 0: of the upper tail, and over the whole circle."""

    tpdf: FloatArray
    two_sided: FloatArray

    @property
    def at_lag_1(self) -> float:
        return float(self.tpdf[1])


@dataclass(frozen=True, eq=False)
class CurveFit(Brief, shown="title parameters ss on_bound"):
    """One row of Table 1, with its curve from lag 0."""

    name: str
    title: str
    parameters: dict[str, float]
    ss: float
    on_bound: tuple[str, ...]
    fitted: FloatArray


def estimate_dependence(record: Record, gpd: GPD, settings: Settings) -> Dependence:
    sample = Sample(record.steps(settings.reach), settings, gpd)
    return Dependence(sample.tpdf, sample.two_sided_tpdf)


def order_title(order: tuple[int, int]) -> str:
    p, q = order
    if p and q:
        return f"ARMA({p},{q})"
    return f"AR({p})" if p else f"MA({q})"


def curve_name(order: tuple[int, int]) -> str:
    """Such as ma1 or arma21."""
    return "".join(filter(str.isalnum, order_title(order).lower()))


def curve_orders(settings: Settings) -> dict[str, tuple[int, int]]:
    """The rows of Table 1: the paper's three, the order in use if it is another, and the misprinted formula."""
    return {curve_name(order): order for order in [(0, 1), (1, 0), (1, 1), settings.order]} | {
        PRINTED: (1, 1)
    }


def fit_curve(dependence: Dependence, curve: str, settings: Settings) -> CurveFit:
    order = curve_orders(settings)[curve]
    title = order_title(order) + (", misprinted formula" if curve == PRINTED else "")
    result = least_squares.fit(dependence.tpdf, order, curve="printed" if curve == PRINTED else "tpdf")
    return CurveFit(curve, title, result.model.parameters, result.ss, result.on_bound, result.fitted)


def fit_family(
    record: Record,
    gpd: GPD,
    dependence: Dependence,
    family: str,
    settings: Settings,
    families: Mapping[str, Family] = FAMILIES,
) -> Estimate:
    sample = Sample(record.steps(settings.reach), settings, gpd)
    sample.tpdf, sample.two_sided_tpdf = dependence.tpdf, dependence.two_sided
    return families[family].estimate(sample)
