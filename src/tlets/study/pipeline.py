"""Every step, figure and table, declared once.

This list drives the library, saving and loading, the report, the captions and the workflow's figure and table
rules. docs/architecture.md shows how to add to it.
"""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from typing import Any

from tlets.analysis.actual.climate import describe_climate
from tlets.analysis.actual.model import fit_persistence
from tlets.analysis.answers.agreement import compare_with_record
from tlets.analysis.answers.answerer import doubt_recommended
from tlets.analysis.answers.asked import ask, lead_answer, list_events, view_of
from tlets.analysis.answers.grid import answer_grid
from tlets.analysis.answers.levels import usual_return_levels
from tlets.analysis.answers.spells import observe_spells
from tlets.analysis.paper.diagnostics import diagnose
from tlets.analysis.paper.fits import curve_orders, estimate_dependence, fit_curve, fit_family
from tlets.analysis.paper.observed import fit_tail, observe
from tlets.analysis.paper.simulation import simulate, synthesise
from tlets.analysis.skill.clustering import measure_clustering
from tlets.analysis.skill.spells import score_spells
from tlets.analysis.skill.validation import hold_out
from tlets.analysis.uncertainty.intervals import measure_uncertainty
from tlets.analysis.uncertainty.sensitivity import vary_settings
from tlets.core.errors import InputError
from tlets.core.settings import Settings
from tlets.core.workers import forks, share_out
from tlets.maths.arrays import whole
from tlets.models import PAPER_MODEL, with_own
from tlets.models.family import Family
from tlets.outputs.figures import actual as actual_figures
from tlets.outputs.figures import answers as answer_figures
from tlets.outputs.figures import dependence as dependence_figures
from tlets.outputs.figures import elsewhere as elsewhere_figures
from tlets.outputs.figures import held_out as held_out_figures
from tlets.outputs.figures import marginal, series
from tlets.outputs.figures import network as network_figures
from tlets.outputs.figures import ours as our_figures
from tlets.outputs.figures import theory as theory_figures
from tlets.outputs.tables import (
    actual,
    answers,
    durations,
    elsewhere,
    events,
    held_out,
    levels,
    network,
    ours,
    paper,
    published,
    theory,
)
from tlets.records.record import Record
from tlets.study.declaration import Output, Step, StepForEach, Which, select

FITTING = ("marginal", "tpdf", "families")
SIMULATING = ("seed", "replicates", "levels")
EVERYTHING = (*FITTING, *SIMULATING, "actual", "resamples")


class Steps:
    """The steps of one record's analysis, in order. `study` may hold the keys of a question."""

    # fmt: off
    gpd = Step(
        fit_tail, ("record", "settings"), ("marginal",), "marginal")
    dependence = Step(
        estimate_dependence, ("record", "gpd", "settings"), ("tpdf",), "tpdf")
    curve_fits = StepForEach(
        fit_curve, ("dependence", "settings"), ("families",), "curves", key="curve")
    fits = StepForEach(
        fit_family, ("record", "gpd", "dependence", "settings", "families"), FITTING, "models")
    observed = Step(
        observe, ("record", "settings"), ("levels",), "observed")
    simulated = StepForEach(
        simulate, ("record", "gpd", "estimate", "settings", "threads"), SIMULATING, "simulations")
    synthetic = Step(
        synthesise, ("record", "gpd", "estimate", "settings"), ("seed",), "synthetic")
    diagnostics = Step(
        diagnose, ("record", "gpd"), (), "diagnostics")
    spells = Step(
        observe_spells, ("record", "settings"), ("seed", "levels"), "spells")
    climate = Step(
        describe_climate, ("record", "settings"), ("actual",), "climate", since=2)
    persistence = StepForEach(
        fit_persistence, ("record", "climate", "settings", "families"), FITTING, "persistence", since=2)
    spell_score = Step(
        score_spells, ("record", "settings", "families", "threads"), (*FITTING, "actual", "seed"), "spell_score",
        since=2)
    validation = Step(
        hold_out, ("record", "spell_score", "settings", "families", "threads"), (*FITTING, *SIMULATING), "validation")
    uncertainty = Step(
        measure_uncertainty, ("record", "gpd", "fits", "settings", "threads"), EVERYTHING, "uncertainty")
    sensitivity = Step(
        vary_settings, ("record", "settings"), ("marginal", "tpdf"), "sensitivity")
    clustering = Step(
        measure_clustering, ("record", "fits", "settings"), ("seed",), "clustering", since=2)
    doubt = Step(
        doubt_recommended, ("record", "climate", "persistence", "spell_score", "settings", "threads"),
        ("seed", "replicates", "resamples"), "doubt", since=2)
    agreement = Step(
        compare_with_record, ("record", "climate", "persistence", "spell_score", "spells", "settings"), ("seed",),
        "agreement", since=2)
    asked = Step(
        ask, ("record", "climate", "persistence", "doubt", "study", "settings"), ("seed",), "answers", since=2)
    answer = Step(
        lead_answer, ("asked",), (), "answer", needs="threshold", since=2)
    view = Step(
        view_of, ("asked",), (), "view", since=2)
    event_list = Step(
        list_events, ("record", "asked", "spells"), (), "events", since=2)
    sustained = Step(
        usual_return_levels, ("record", "climate", "persistence", "doubt", "view", "settings"), ("seed",),
        "return_levels", since=2)
    grid = Step(
        answer_grid, ("record", "climate", "persistence", "doubt", "view", "settings"), ("seed",), "grid", since=2)
    # fmt: on

    def __init__(
        self,
        record: Record,
        settings: Settings,
        threads: int = 1,
        families: Iterable[Family] = (),
        study: Mapping[str, Any] | None = None,
    ) -> None:
        self.record, self.settings = record, replace(settings.for_step(record.step_hours), gaps=record.gaps)
        self.threads, self.study = whole(threads, "threads", 1), dict(study or {})
        self.families = with_own(families)
        self.family_names = list(self.families)

    def keys(self, key: str) -> list[str]:
        return self.family_names if key == "family" else list(curve_orders(self.settings))

    def call(
        self, function: Callable[..., Any], inputs: Iterable[str], which: Which = "all", **given: Any
    ) -> Any:
        """`function`, with its `inputs` from this analysis."""
        arguments: dict[str, Any] = {}
        for name in inputs:
            step = STEPS.get(name)
            if name == "estimate":  # of the family at hand, which is the paper's unless one is given
                arguments[name] = self.fits[given.pop("family", PAPER_MODEL)]
            elif isinstance(step, StepForEach):
                keys = select(self.family_names, which) if step.key == "family" else self.keys(step.key)
                arguments[name] = {key: getattr(self, name)[key] for key in keys}
            else:
                arguments[name] = getattr(self, name)
        return function(**arguments, **given)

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
            self.call(lambda **_: None, [one for one in STEPS[name].inputs if one != "estimate"])

        def result(job: tuple[str, str]) -> Any:
            return getattr(self, job[0])[job[1]] if job[1] else getattr(self, job[0])

        for (name, key), found in zip(
            jobs, share_out(result, jobs, self.threads, "Fitting and checking"), strict=True
        ):
            (getattr(self, name).known if key else vars(self))[key or name] = found

    def outputs(self) -> list[Output]:
        """Those whose inputs this analysis has. The paper's published numbers come only with the workflow."""
        return [o for o in OUTPUTS if not o.needs or all(getattr(self, name, None) for name in o.inputs)]

    def make(self, kind: str, name: str) -> Any:
        known = {o.name: o for o in OUTPUTS if o.kind == kind and "published" not in o.inputs}
        known |= {o.also: o for o in known.values() if o.also}
        if name not in known:
            raise InputError(f"name must be one of {', '.join(known)}, not {name!r}")
        return self.call(known[name].make, known[name].inputs, known[name].families)


STEPS: dict[str, Step[Any]] = {name: step for name, step in vars(Steps).items() if isinstance(step, Step)}

# In the order of the report.
# fmt: off
OUTPUTS = [
    Output("figure", "answer", answer_figures.answer, ("record", "answer"),
           "How often spells beyond the threshold last for each length of time.", "answer", ours=True,
           needs="threshold"),
    Output("table", "answers", answers.answers, ("record", "answer", "asked"),
           "Every question that was asked, with its answer.", "answers", ours=True, needs="threshold"),

    Output("figure", "return_levels", answer_figures.return_levels, ("record", "sustained", "view"),
           "The level that is sustained once in so many seasons. Lines are the model's; marks are observed.",
           "levels", ours=True),
    Output("table", "return_levels", levels.return_levels, ("record", "sustained", "view"),
           "The level that is sustained for each duration, once in each period.", "levels", ours=True),
    Output("table", "longest", levels.longest, ("record", "grid"),
           "The longest spell to expect in each period.", "levels", ours=True),
    Output("table", "grid", answers.grid, ("record", "grid"),
           "Answers for a grid of thresholds and durations.", "grid", ours=True),

    Output("figure", "events", answer_figures.events, ("record", "event_list", "view"),
           "When the observed spells came, and how many each season had.", "events", ours=True),
    Output("table", "events", events.events, ("record", "event_list", "view"),
           "The observed spells, by date.", "events", ours=True),
    Output("table", "season_counts", events.season_counts, ("record", "event_list"),
           "The observed spells of each season.", "events", ours=True),
    Output("table", "spells", durations.spells, ("record", "observed", "spells", "view"),
           "How often and how long the actual values stay beyond each level.", "events", ours=True),

    Output("table", "answer", answers.by_family, ("record", "answer"),
           "The latest question, answered by the record and by every family.", "models", ours=True,
           needs="threshold"),
    Output("table", "agreement", actual.agreement, ("record", "agreement", "view"),
           "Spells in the record, and those that the model expects there.", "models", ours=True),
    Output("figure", "agreement", actual_figures.agreement, ("record", "agreement", "view"),
           "Observed and modelled spells, by threshold and duration.", "models", ours=True),
    Output("figure", "timing", actual_figures.timing, ("record", "agreement", "view"),
           "When the extreme values come, by month and by hour of the day.", "models", ours=True),
    Output("table", "timing", actual.timing, ("record", "agreement", "view"),
           "When the extreme values come, by month and by hour of the day.", ours=True),
    Output("table", "spell_score", actual.spell_score, ("record", "spell_score"),
           "The error of each family and of counting, in spells on unseen seasons.", "models", ours=True),

    Output("figure", "figure1", series.figure1, ("record", "observed"),
           "Figure 1. A stretch of the record, bold where the anomaly passes its 95th percentile.", "diagnostics",
           also="series"),
    Output("figure", "mean_residual_life", marginal.mean_residual_life, ("record", "gpd", "diagnostics"),
           "The mean excess over each threshold. It should be about straight above the threshold in use.",
           "diagnostics"),
    Output("figure", "gpd_qq", marginal.gpd_qq, ("record", "gpd", "diagnostics"),
           "The highest anomalies against the fitted generalised Pareto (GPD) tail.", "diagnostics"),
    Output("figure", "chi", dependence_figures.chi, ("record", "diagnostics"),
           "The chance that an extreme follows an extreme. The transformed-linear model expects it to level off.",
           "diagnostics"),
    Output("figure", "figure2", dependence_figures.figure2, ("record", "dependence", "curve_fits"),
           "Figure 2. The tail pairwise dependence function (TPDF), and three fits to it.", "diagnostics", also="tpdf"),
    Output("figure", "tpdf_interval", our_figures.tpdf_interval, ("record", "curve_fits", "uncertainty"),
           "The TPDF with its rough range from resampled seasons.", "diagnostics", ours=True),
    Output("figure", "two_sided_tpdf", dependence_figures.two_sided_tpdf, ("record", "dependence"),
           "The TPDF of the upper tail, and of both tails together.", "diagnostics"),
    Output("figure", "sensitivity", our_figures.sensitivity, ("record", "sensitivity"),
           "How the fit moves with the two thresholds and the number of lags.", "diagnostics", ours=True),
    Output("figure", "figure3", series.figure3, ("record", "observed", "synthetic"),
           "Figure 3. The observed anomalies, and one record simulated from the transformed-linear model.",
           "diagnostics", also="simulated"),

    Output("table", "table1", paper.table1, ("record", "curve_fits"),
           "Table 1. Least-squares fits to the TPDF, with the fit under the misprinted formula.", "paper", also="fits"),
    Output("table", "table2", paper.runs, ("record", "observed", "simulated"),
           "Table 2. Run lengths, observed and simulated from each model.", "paper", "paper", also="run_lengths"),
    Output("table", "table3", paper.sums, ("record", "observed", "simulated"),
           "Table 3. Quantiles of three-step sums, observed and simulated from each model.", "paper", "paper",
           also="sums"),
    Output("table", "marginal", paper.marginal, ("record", "gpd"),
           "The GPD estimates and their standard errors.", "paper"),
    Output("table", "models", paper.models, ("record", "fits"),
           "The parameters of each simulated model.", "paper", "paper"),
    Output("table", "comparison", published.comparison,
           ("published", "record", "gpd", "dependence", "diagnostics", "curve_fits", "observed", "fits", "simulated"),
           "Each number that the paper publishes, ours, and the difference.", "", "paper", needs="compare_with_paper"),

    Output("table", "our_models", paper.models, ("record", "fits"),
           "The parameters of the added families.", "additions", "added", ours=True),
    Output("table", "our_runs", paper.runs, ("record", "observed", "simulated"),
           "Table 2 for the added families.", "additions", "added", ours=True),
    Output("table", "our_sums", paper.sums, ("record", "observed", "simulated"),
           "Table 3 for the added families.", "additions", "added", ours=True),
    Output("table", "matches", durations.matches, ("record", "observed", "simulated", "validation"),
           "The levels at which each family matches the observed runs.", "additions", ours=True),
    Output("figure", "runs", our_figures.runs, ("record", "observed", "simulated"),
           "The mean length of a run by level: each model against the record.", "additions", ours=True),
    Output("table", "extremal_index", ours.extremal_index, ("record", "clustering"),
           "The extremal index of the record and of each model.", "additions", ours=True),
    Output("figure", "extremal_index", our_figures.extremal_index, ("record", "clustering"),
           "The extremal index by threshold. Its reciprocal is the mean number of extremes in a cluster.",
           "additions", ours=True),
    Output("table", "validation", held_out.validation, ("record", "validation"),
           "The error of each family on the anomalies of unseen seasons.", "additions", ours=True),
    Output("figure", "validation", held_out_figures.validation, ("record", "validation"),
           "The error of each model on the half of the record that it has not seen.", "additions", ours=True),
    Output("table", "actual_models", actual.actual_models, ("record", "persistence"),
           "The parameters of each family as it is fitted to the actual values.", "additions", ours=True),
    Output("table", "intervals", ours.intervals, ("record", "observed", "uncertainty"),
           "Intervals and rough ranges of the estimates.", "additions", ours=True),
    Output("table", "sensitivity", ours.sensitivity, ("record", "sensitivity"),
           "The fit under other thresholds and numbers of lags.", "additions", ours=True),
]

# Of the held-out scores of one record or several.
SCORE_OUTPUTS = [
    Output("table", "spell_errors", actual.pooled_spell_errors, ("cards",),
           "The held-out error in actual spells, beside counting.", ours=True, shares_rule="table_scores"),
    Output("table", "spell_ratios", actual.spell_ratios, ("cards",),
           "Expected over observed spells, by level and duration.", ours=True, shares_rule="table_scores"),
    Output("table", "spell_records", actual.spell_records, ("cards",),
           "The held-out error in spells of each record.", ours=True, shares_rule="table_scores"),
    Output("table", "return_levels", levels.held_out_levels, ("cards",),
           "How often unseen seasons pass the return levels, beside a Gumbel fit.", ours=True,
           shares_rule="table_scores"),
    Output("figure", "errors", held_out_figures.errors, ("cards",),
           "Held-out errors, pooled over the records that were scored.", ours=True, shares_rule="figure_scores"),
    Output("table", "errors", held_out.errors, ("cards",),
           "Held-out errors, pooled over the records that were scored.", ours=True, shares_rule="table_scores"),
    Output("table", "records", held_out.records, ("cards",),
           "The held-out errors of each record.", ours=True, shares_rule="table_scores"),
    Output("table", "orders", held_out.orders, ("cards",),
           "The held-out TPDF error of each ARMA order.", ours=True, shares_rule="table_scores"),
    Output("table", "forecasts", held_out.forecasts, ("cards",),
           "The coverage and quantile loss of held-out forecasts.", ours=True, shares_rule="table_scores"),
    Output("table", "calibration", held_out.calibration, ("cards",),
           "Held-out forecast chances against what happened.", ours=True, shares_rule="table_scores"),
]

NETWORK_OUTPUTS = [
    Output("table", "answers", network.answers, ("outcomes",),
           "Each station's answer, with its interval.", shares_rule="table_network"),
    Output("figure", "stations", network_figures.stations, ("outcomes",),
           "The stations of the network, side by side.", shares_rule="figure_network"),
    Output("table", "stations", network.stations, ("outcomes",),
           "The stations of the network, a row for each.", shares_rule="table_network"),
]

ELSEWHERE_OUTPUTS = [
    Output("table", "conclusions", elsewhere.conclusions, ("concluded",),
           "How often each conclusion of the paper holds on other records.", ours=True),
    Output("figure", "conclusions", elsewhere_figures.conclusions, ("concluded",),
           "Which conclusion of the paper holds on which record.", ours=True),
]

# Of the paper's study alone.
DAILY_CHECK = Output("table", "daily_check", published.daily_check, ("record", "daily"),
                     "The hourly record, reduced to days, against the station's daily record.", ours=True)

THEORY_OUTPUTS = [
    Output("table", "claims", theory.claims, ("groups",),
           "Each claim, with its computed value, expected value, tolerance and verdict."),
    Output("figure", "published_runs", theory_figures.published_runs, ("from_published", "published"),
           "The published run lengths against series simulated from the published parameters.",
           shares_rule="figure_published"),
    Output("figure", "published_tpdf", theory_figures.published_tpdf, ("from_published", "published"),
           "The model panels of Figure 2 from the published parameters, with simulated estimates.",
           shares_rule="figure_published"),
    Output("figure", "bias", theory_figures.bias, ("bias",),
           "The TPDF estimator with and without subtracting the mean, from weak to strong dependence.",
           shares_rule="figure_estimator"),
    Output("figure", "recovery", theory_figures.recovery, ("recovery",),
           "Fitted parameters against the true ones as the record grows.", shares_rule="figure_estimator"),
    Output("table", "coverage", theory.coverage, ("cases",),
           "How often the intervals cover, on simulated records.", ours=True, needs="coverage"),
]
# fmt: on


def stages_behind(name: str) -> set[str]:
    """The stages whose settings can change a step's result, directly or through its inputs."""
    step = STEPS.get("fits" if name == "estimate" else name)
    return set(step.stages).union(*map(stages_behind, step.inputs)) if step else set()


def made_from(name: str, record: Record, settings: Settings) -> dict[str, Any]:
    return record.marks | settings.of_stages(*stages_behind(name))


def output_of_rule(rule: str, name: str) -> Output:
    every = [*OUTPUTS, *SCORE_OUTPUTS, *NETWORK_OUTPUTS, *ELSEWHERE_OUTPUTS, DAILY_CHECK, *THEORY_OUTPUTS]
    return next(output for output in every if (output.rule, output.name) == (rule, name))
