"""The paper's steps on one record, in order. Each is computed when it is first used."""

from collections.abc import Mapping
from dataclasses import replace
from functools import cached_property

from tlets._support.replicates import Mapper, serial_map
from tlets._support.settings import Settings
from tlets.estimate.anomalies import Record
from tlets.estimate.catalogue import FAMILIES, find_family
from tlets.estimate.check import Check, check_fit
from tlets.estimate.curves import CurveFit, curve_orders, fit_curve
from tlets.estimate.diagnostics import Diagnostics, diagnose
from tlets.estimate.families import PAPER_MODEL, Estimate, Family, fit_family
from tlets.estimate.intervals import Uncertainty, measure_uncertainty
from tlets.estimate.marginal import GPD, fit_gpd
from tlets.estimate.runs_and_sums import Observed, observe
from tlets.estimate.simulate import Simulation, Synthetic, simulate, synthesise
from tlets.estimate.tpdf import TPDF, estimate_tpdf


def settings_for(record: Record, settings: Settings) -> Settings:
    """The settings, with the lags for the record's step and with its rule for gaps."""
    return replace(settings.for_step(record.step_hours), gaps=record.gaps)


class Study:
    """The paper's analysis of one record.

    To continue from a saved result, assign it to its property, or put it in
    `known_curves`, `known_fits` or `known_simulations` under its name.
    `mapper` may spread replicates over several cores, which changes no result.
    """

    def __init__(
        self,
        record: Record,
        settings: Settings,
        families: Mapping[str, Family] = FAMILIES,
        mapper: Mapper = serial_map,
    ) -> None:
        self.record = record
        self.settings = settings_for(record, settings)
        self.families = dict(families)
        self.mapper = mapper
        self.known_curves: dict[str, CurveFit] = {}
        self.known_fits: dict[str, Estimate] = {}
        self.known_simulations: dict[str, Simulation] = {}

    @cached_property
    def gpd(self) -> GPD:
        return fit_gpd(self.record.anomalies, self.settings.threshold_quantile)

    @cached_property
    def diagnostics(self) -> Diagnostics:
        return diagnose(self.record, self.gpd)

    @cached_property
    def tpdf(self) -> TPDF:
        return estimate_tpdf(
            self.record,
            self.gpd,
            self.settings.max_lag,
            self.settings.radial_quantile,
            self.settings.bias_correction,
        )

    def curve(self, name: str) -> CurveFit:
        """One row of Table 1, by a key of `curve_orders`."""
        if name not in self.known_curves:
            found = fit_curve(self.record, self.gpd, self.tpdf, name, self.settings)
            self.known_curves[name] = found
        return self.known_curves[name]

    @cached_property
    def curve_fits(self) -> dict[str, CurveFit]:
        return {name: self.curve(name) for name in curve_orders(self.settings.order)}

    def family(self, name: str) -> Family:
        return find_family(name, self.families)

    def fit(self, name: str) -> Estimate:
        """A family's parameters."""
        if name not in self.known_fits:
            family = self.family(name)
            found = fit_family(self.record, self.gpd, self.tpdf, family, self.settings)
            self.known_fits[name] = found
        return self.known_fits[name]

    @cached_property
    def observed(self) -> Observed:
        return observe(self.record, self.settings.levels)

    def simulation(self, name: str) -> Simulation:
        """A family's runs and sums, over simulated records."""
        if name not in self.known_simulations:
            self.known_simulations[name] = simulate(
                self.record,
                self.gpd,
                self.family(name),
                self.fit(name),
                self.settings.levels,
                self.settings.replicates,
                self.settings.seed,
                self.mapper,
            )
        return self.known_simulations[name]

    def check(self, name: str) -> Check:
        """The record's χ beside that of a family's simulated records."""
        steps = self.record.steps(self.settings.reach)
        return check_fit(steps, self.family(name), self.fit(name), self.settings.seed)

    @cached_property
    def synthetic(self) -> Synthetic:
        family = self.family(PAPER_MODEL)
        estimate = self.fit(PAPER_MODEL)
        return synthesise(self.record, self.gpd, family, estimate, self.settings.seed)

    @cached_property
    def uncertainty(self) -> Uncertainty:
        return measure_uncertainty(
            self.record,
            self.gpd,
            self.fit(PAPER_MODEL),
            self.settings,
            self.mapper,
        )
