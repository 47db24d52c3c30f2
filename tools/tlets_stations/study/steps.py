"""The steps that the station tool adds to the paper's. Saving, loading and the workflow follow this list."""

from collections.abc import Iterable, Mapping
from typing import Any

from tlets._support.settings import Settings
from tlets.estimate.anomalies import Record
from tlets.estimate.families import Estimate, Family
from tlets.estimate.marginal import GPD
from tlets_stations.actual.climate import describe_climate
from tlets_stations.actual.model import fit_persistence
from tlets_stations.answers.agreement import compare_with_record
from tlets_stations.answers.answerer import bootstrap_recommended
from tlets_stations.answers.asked import ask, lead_answer, list_events, view_of
from tlets_stations.answers.grid import answer_grid
from tlets_stations.answers.levels import usual_return_levels
from tlets_stations.answers.spells import observe_spells
from tlets_stations.families import with_own
from tlets_stations.skill.clustering import measure_clustering
from tlets_stations.skill.spells import score_spells
from tlets_stations.skill.validation import hold_out
from tlets_stations.study.declaration import Step, StepForEach
from tlets_stations.study.paper import FITTING, SIMULATING, PaperSteps
from tlets_stations.uncertainty.intervals import Uncertainty, measure_uncertainty
from tlets_stations.uncertainty.sensitivity import vary_settings
from tlets_stations.workers import forks, share_out

EVERYTHING = (*FITTING, *SIMULATING, "actual", "resamples")


def _uncertainty(
    record: Record, gpd: GPD, estimate: Estimate, settings: Settings, threads: int
) -> Uncertainty:
    return measure_uncertainty(record, gpd, estimate, settings, threads)


class Steps(PaperSteps):
    """All the steps of one record's analysis, in order. `study` may hold the keys of a question."""

    # fmt: off
    spells = Step(
        observe_spells, "spells", ("seed", "levels"),
        "observe_spells", "Count the spells of the actual values of {}.")
    climate = Step(
        describe_climate, "climate", ("actual",),
        "fit_climate", "Fit the cycle and the law of the actual values of {}.", since=2)
    persistence = StepForEach(
        fit_persistence, "persistence", FITTING,
        "fit_persistence", "Fit a model to the actual values of {}.", since=2)
    spell_score = Step(
        score_spells, "spell_score", (*FITTING, "actual", "seed"),
        "score_spells", "Score every family, and counting, on the spells of unseen seasons of {}.", 5, since=2)
    validation = Step(
        hold_out, "validation", (*FITTING, *SIMULATING),
        "hold_out", "Score every family on the anomalies of unseen seasons of {}.", 5)
    uncertainty = Step(
        _uncertainty, "uncertainty", EVERYTHING,
        "resample", "Resample the seasons of {}.", 5)
    sensitivity = Step(
        vary_settings, "sensitivity", FITTING,
        "vary_settings", "Refit {} under other thresholds and lags.")
    clustering = Step(
        measure_clustering, "clustering", ("seed",),
        "measure_clustering", "Estimate the extremal index of {}, and of its models.", since=2)
    bootstrap = Step(
        bootstrap_recommended, "doubt", ("seed", "replicates", "resamples"),
        "resample_actual", "Refit the model of {} to records simulated from it.", 5, since=2)
    agreement = Step(
        compare_with_record, "agreement", ("seed",),
        "compare_with_record", "Set the modelled spells of {} against the observed ones.", since=2)
    asked = Step(
        ask, "answers", ("seed",),
        "answers", "Answer the questions of {}.", since=3)
    answer = Step(
        lead_answer, "answer", (),
        "answer", "Pick the answer that the report on {} opens with.", needs="threshold", since=3)
    view = Step(
        view_of, "view", (),
        "view", "Pick the unit, zone and periods of the report on {}.", since=2)
    event_list = Step(
        list_events, "events", (),
        "list_events", "List the observed spells of {}.", since=3)
    sustained = Step(
        usual_return_levels, "return_levels", ("seed",),
        "return_levels", "Find the return levels of {}.", since=3)
    grid = Step(
        answer_grid, "grid", ("seed",),
        "answer_grid", "Answer a grid of questions about {}.", since=3)
    # fmt: on

    def __init__(
        self,
        record: Record,
        settings: Settings,
        threads: int = 1,
        families: Iterable[Family] = (),
        study: Mapping[str, Any] | None = None,
    ) -> None:
        super().__init__(record, settings, threads)
        self.study, self.families = dict(study or {}), with_own(families)
        self.family_names = list(self.families)

    def compute_ahead(self, *names: str) -> None:
        """Give whole steps to the cores, where that is possible. None of these may be the input of another."""
        if self.threads == 1 or not forks():
            return
        jobs = [
            (name, key)
            for name in names
            for key in (getattr(self, name) if isinstance(STEPS[name], StepForEach) else [""])
            if (key not in getattr(self, name).known if key else name not in vars(self))
        ]
        for name in dict(jobs):  # what they share is found only once
            self.call(lambda **_: None, [one for one in STEPS[name].inputs if one in STEPS])

        def result(job: tuple[str, str]) -> Any:
            return getattr(self, job[0])[job[1]] if job[1] else getattr(self, job[0])

        for (name, key), found in zip(
            jobs, share_out(result, jobs, self.threads, "Fitting and checking"), strict=True
        ):
            (getattr(self, name).known if key else vars(self))[key or name] = found


STEPS: dict[str, Step[Any]] = {
    name: step for name, step in (vars(PaperSteps) | vars(Steps)).items() if isinstance(step, Step)
}


def settings_behind(name: str) -> set[str]:
    """The settings that can change a step's result, directly or through its inputs."""
    step = STEPS.get("fits" if name == "estimate" else name)
    return step.settings.union(*map(settings_behind, step.inputs)) if step else set()


def made_from(name: str, record: Record, settings: Settings) -> dict[str, Any]:
    behind = settings_behind(name)
    return record.marks | {key: value for key, value in vars(settings).items() if key in behind}
