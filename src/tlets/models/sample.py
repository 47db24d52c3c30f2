"""What a family is fitted to."""

from functools import cached_property

from tlets.core.settings import Settings
from tlets.core.table import Brief
from tlets.maths.arrays import FloatArray
from tlets.maths.dependence import tpdf
from tlets.maths.gpd import GPD, fit_gpd
from tlets.maths.marginal import Marginal, frechet_quantile, two_sided_frechet_quantile


class Sample(Brief, shown="steps marginal"):
    """Anomalies (NaN for a missing step) and the estimates that several families share, each made once.

    A family's `fit` may use `steps`, `settings`, `marginal`, `probabilities` (the steps on the uniform scale),
    and `tpdf` and `two_sided_tpdf` (from lag 0).

    Parameters
    ----------
    steps
        One anomaly for each step, in any unit.
    settings
        The quantiles and lags of the estimates.
    gpd
        The fit to their tail, if it has been made already.
    """

    def __init__(self, steps: FloatArray, settings: Settings, gpd: GPD | None = None) -> None:
        self.steps = steps
        self.settings = settings
        self.marginal = Marginal(steps, gpd or fit_gpd(steps, settings.threshold_quantile))

    @cached_property
    def probabilities(self) -> FloatArray:
        return self.marginal.cdf(self.steps)

    @cached_property
    def tpdf(self) -> FloatArray:
        return self._tpdf(frechet_quantile(self.probabilities), two_sided=False)

    @cached_property
    def two_sided_tpdf(self) -> FloatArray:
        return self._tpdf(two_sided_frechet_quantile(self.probabilities), two_sided=True)

    def _tpdf(self, x: FloatArray, two_sided: bool) -> FloatArray:
        return tpdf(
            x,
            self.settings.max_lag,
            radial_quantile=self.settings.radial_quantile,
            bias_correction=self.settings.bias_correction,
            two_sided=two_sided,
        )
