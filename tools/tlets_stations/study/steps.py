"""The steps of one record's analysis, in order. Each is computed when it is first asked for."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from functools import cached_property
from typing import Any, TypeVar

from tlets._support.arrays import whole
from tlets._support.errors import InputError
from tlets._support.settings import Settings
from tlets.estimate.anomalies import Record
from tlets.estimate.catalogue import with_own
from tlets.estimate.families import PAPER_FAMILIES, Estimate, Family
from tlets.estimate.marginal import MIN_EXCEEDANCES
from tlets.estimate.simulate import Simulation
from tlets.estimate.study import Study
from tlets_stations.actual.basis import Basis, basis_of
from tlets_stations.actual.climate import Climate, describe_climate
from tlets_stations.actual.model import ActualModel, Persistence, fit_persistence
from tlets_stations.answers.agreement import Agreement, compare_with_record
from tlets_stations.answers.answerer import Answerer
from tlets_stations.answers.asked import Asked, View, ask, question_to_list
from tlets_stations.answers.duration import Answer
from tlets_stations.answers.grid import Grid, answer_grid
from tlets_stations.answers.levels import ReturnLevels, return_levels, steps_of
from tlets_stations.answers.question import Question
from tlets_stations.answers.spells import Spells, observe_spells
from tlets_stations.families import adopt
from tlets_stations.record.layout import FULL
from tlets_stations.skill.clustering import Clustering, measure_clustering
from tlets_stations.skill.spells import SpellScore, score_spells
from tlets_stations.skill.splits import halves
from tlets_stations.skill.validation import Validation, hold_out
from tlets_stations.uncertainty.sensitivity import Sensitivity, vary_settings
from tlets_stations.workers import on_cores

T = TypeVar("T")


class Steps(Study):
    """The steps of a record's analysis, each computed on first use.

    `study` may hold the keys of a question. `by_name` caches the results that exist for each curve or family.
    """

    def __init__(
        self,
        record: Record,
        settings: Settings,
        threads: int = 1,
        families: Iterable[Family] = (),
        study: Mapping[str, Any] | None = None,
    ) -> None:
        self.threads, self.study = whole(threads, "threads", 1), dict(study or {})
        super().__init__(record, settings, with_own(families), on_cores(self.threads))
        self.family_names = list(
            self.families
        )  # a saved analysis adds those whose definition is not at hand
        self.by_name: dict[str, dict[str, Any]] = {
            "curves": self.known_curves,
            "models": self.known_fits,
            "simulations": self.known_simulations,
        }

    def _once(self, step: str, name: str, compute: Callable[[], T]) -> T:
        known = self.by_name.setdefault(step, {})
        if name not in known:
            known[name] = compute()
        return known[name]

    # The paper's steps, on the anomalies

    def fit(self, name: str) -> Estimate:
        if name not in self.known_fits:
            self.known_fits[name] = adopt(self.family(name), super().fit(name))
        return self.known_fits[name]

    @property
    def fits(self) -> dict[str, Estimate]:
        return {name: self.fit(name) for name in self.family_names}

    @cached_property
    def paper_problem(self) -> str:
        """Why the paper's steps fail, as when values pile up at a bound, or "". The answers do not need them."""
        try:
            for name in PAPER_FAMILIES:
                self.fit(name)
        except InputError as error:
            is_short = (
                len(self.record.values) * (1 - self.settings.threshold_quantile)
                < MIN_EXCEEDANCES
            )
            if is_short or self.record.start is None:
                raise
            return f"The paper's figures and tables, and the checks of the model, are left out, because {error}."
        return ""

    @property
    def simulated(self) -> dict[str, Simulation]:
        return {name: self.simulation(name) for name in self.family_names}

    # The model of the actual values

    @cached_property
    def basis(self) -> Basis:
        return basis_of(self.record, self.settings)

    @property
    def sound(self) -> Record:
        """The record without its faults."""
        return self.basis.sound

    @cached_property
    def climate(self) -> Climate:
        return describe_climate(self.basis.screened.used)

    @cached_property
    def spell_score(self) -> SpellScore:
        return score_spells(
            self.sound,
            halves(self.sound, FULL),
            self.settings,
            self.threads,
            self.families,
        )

    def actual_model(self, family: str | None = None) -> ActualModel:
        """A family's model of the actual values; by default, the family that the held-out score recommends."""
        name = family or self.spell_score.recommended

        def compute() -> Persistence:
            return fit_persistence(
                self.basis.screened.used, self.climate, self.family(name), self.settings
            )

        return ActualModel(self.climate, self._once("persistence", name, compute))

    @property
    def persistence(self) -> dict[str, Persistence]:
        known = self.families.keys() | self.by_name.get("persistence", {}).keys()
        return {
            name: self.actual_model(name).persistence
            for name in self.family_names
            if name in known
        }

    def answerer(self, family: str | None = None) -> Answerer:
        model = self.actual_model(family)
        return self._once(
            "answerers",
            model.persistence.family,
            lambda: Answerer(
                self.basis, model, self.settings.seed, self.basis.screened.used
            ),
        )

    # The answers

    @cached_property
    def spells(self) -> Spells:
        return observe_spells(self.sound, self.settings)

    @cached_property
    def asked(self) -> Asked:
        return ask(self.answerer(), self.study)

    @property
    def view(self) -> View:
        """The view of the answers if they have been computed, or else the one that the study asks for."""
        return (
            vars(self).get("asked")
            or Asked([], View(self.record.origin.user_unit)).as_in(self.study)
        ).view

    @property
    def listed(self) -> Question:
        return question_to_list(self.sound, self.asked, self.spells)

    @cached_property
    def sustained(self) -> ReturnLevels:
        return return_levels(
            self.answerer(),
            self.asked.view.periods,
            steps_of(self.sound, self.asked.view.durations),
        )

    @cached_property
    def grid(self) -> Grid:
        return answer_grid(self.answerer(), self.asked.view)

    # The checks for statisticians

    def with_rivals(self, answer: Answer) -> Answer:
        """The answer, with every family's own rate and chance."""
        rivals = [name for name in self.families if name not in answer.models]
        found = {
            name: self.answerer(answer.family).rival(
                self.actual_model(name), answer.asked
            )
            for name in rivals
        }
        models = answer.models | found
        return replace(
            answer,
            models={name: models[name] for name in self.family_names if name in models},
        )

    @cached_property
    def agreement(self) -> Agreement:
        return compare_with_record(
            self.sound, self.answerer().model, self.spells, self.settings.seed
        )

    @cached_property
    def validation(self) -> Validation:
        return hold_out(
            self.record, self.spell_score, self.settings, self.threads, self.families
        )

    @cached_property
    def sensitivity(self) -> Sensitivity:
        return vary_settings(self.record, self.settings)

    @cached_property
    def clustering(self) -> Clustering:
        return measure_clustering(self.record, self.fits, self.settings)
