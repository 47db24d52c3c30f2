"""The paper's steps for one record, each computed on first use. workflow/rules/paper.smk runs the same."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from typing import Any

from tlets._support.arrays import whole
from tlets._support.replicates import Share
from tlets._support.settings import Settings
from tlets.estimate.anomalies import Record
from tlets.estimate.curves import curve_orders, fit_curve
from tlets.estimate.diagnostics import diagnose
from tlets.estimate.families import PAPER_FAMILIES, PAPER_MODEL, Estimate, Family, fit_family
from tlets.estimate.marginal import GPD, fit_marginal
from tlets.estimate.runs_and_sums import observe
from tlets.estimate.simulate import Simulation, Synthetic, simulate, synthesise
from tlets.estimate.tpdf import TPDF, estimate_tpdf
from tlets_stations.families import adopt, family_of
from tlets_stations.study.declaration import Step, StepForEach, Which, inputs_of, select
from tlets_stations.workers import on_cores

FITTING = ("marginal", "tpdf", "families")
SIMULATING = ("seed", "replicates", "levels")


def _tail(record: Record, threshold_quantile: float) -> GPD:
    return fit_marginal(record.anomalies, threshold_quantile).gpd


def _fit(
    record: Record, gpd: GPD, tpdf: TPDF, family: str, settings: Settings, families: Mapping[str, Family]
) -> Estimate:
    return adopt(families[family], fit_family(record, gpd, tpdf, families[family], settings))


def _simulate(
    record: Record,
    gpd: GPD,
    estimate: Estimate,
    levels: tuple[float, ...],
    replicates: int,
    seed: int,
    share: Share,
) -> Simulation:
    return simulate(record, gpd, family_of(estimate), estimate, levels, replicates, seed, share)


def _synthesise(record: Record, gpd: GPD, estimate: Estimate, seed: int) -> Synthetic:
    return synthesise(record, gpd, family_of(estimate), estimate, seed)


class PaperSteps:
    gpd = Step(_tail, "marginal")
    tpdf = Step(estimate_tpdf, "tpdf")
    curve_fits = StepForEach(fit_curve, "curves", ("marginal", "tpdf", "families"), key="curve")
    fits = StepForEach(_fit, "models", FITTING)
    observed = Step(observe, "observed")
    simulated = StepForEach(_simulate, "simulations")
    synthetic = Step(_synthesise, "synthetic")
    diagnostics = Step(diagnose, "diagnostics")

    def __init__(self, record: Record, settings: Settings, threads: int = 1) -> None:
        self.record, self.settings = record, replace(settings.for_step(record.step_hours), gaps=record.gaps)
        self.threads = whole(threads, "threads", 1)
        self.families, self.family_names = dict(PAPER_FAMILIES), list(PAPER_FAMILIES)

    def keys(self, key: str) -> list[str]:
        return self.family_names if key == "family" else list(curve_orders(self.settings.order))

    def call(
        self,
        function: Callable[..., Any],
        inputs: Iterable[str] | None = None,
        which: Which = "all",
        **given: Any,
    ) -> Any:
        """`function`, with its `inputs` from this analysis. By default they are all that is not given."""
        arguments: dict[str, Any] = {}
        for name in inputs_of(function) if inputs is None else inputs:
            if name == "estimate":  # of the family at hand, which is the paper's unless one is given
                arguments[name] = self.fits[given.pop("family", PAPER_MODEL)]
            elif name not in given:
                arguments[name] = self._input(name, which)
        return function(**arguments, **given)

    def _input(self, name: str, which: Which) -> Any:
        step = getattr(type(self), name, None)
        if isinstance(step, StepForEach):
            keys = select(self.family_names, which) if step.key == "family" else self.keys(step.key)
            return {key: getattr(self, name)[key] for key in keys}
        if name == "share":
            return on_cores(self.threads)
        return getattr(self.settings if name in vars(self.settings) else self, name)
