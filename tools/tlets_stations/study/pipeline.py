"""Every figure and table, declared once. docs/architecture.md shows how to add one.

These lists drive `Analysis.plot` and `Analysis.table`, saving, the report, and the files of the workflow's rules.
"""

import inspect
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from tlets import interval_table, tables
from tlets._support.errors import InputError
from tlets._support.table import Table
from tlets.estimate.families import PAPER_FAMILIES, PAPER_MODEL
from tlets.estimate.origin import Origin
from tlets.figures import diagnostics
from tlets.figures.figure1 import figure1
from tlets.figures.figure2 import figure2
from tlets.figures.figure3 import figure3
from tlets_stations.outputs import faults
from tlets_stations.outputs.figures import actual as actual_figures
from tlets_stations.outputs.figures import answers as answer_figures
from tlets_stations.outputs.figures import held_out as held_out_figures
from tlets_stations.outputs.figures import months as month_figures
from tlets_stations.outputs.figures import network as network_figures
from tlets_stations.outputs.figures import ours as our_figures
from tlets_stations.outputs.tables import (
    actual,
    answers,
    durations,
    events,
    held_out,
    levels,
    months,
    network,
    ours,
    scores,
)
from tlets_stations.study.steps import Steps

NUMBERED = {  # each has a descriptive name, which `plot` and `table` also accept
    "figure1": "series",
    "figure2": "tpdf",
    "figure3": "simulated",
    "table1": "fits",
    "table2": "run_lengths",
    "table3": "sums",
}


@dataclass(frozen=True)
class Output:
    """A figure or a table, written to <kind>s/<name> in each of its forms."""

    kind: str
    name: str
    function: Callable[..., Any]
    caption: str
    section: str = ""  # of the report; none if it is not shown there
    ours: bool = True  # not in the paper, and labelled so
    needs: str = ""  # "question", "dated question" or "faults": the output is left out without that

    @property
    def stem(self) -> str:
        return f"{self.kind}s/{self.name}"

    def make(self, *inputs: Any, origin: Origin | None = None, **named: Any) -> Any:
        made = self.function(*inputs, **named)
        return (
            made.labelled(self.name, origin, self.ours)
            if self.kind == "table"
            else made
        )


def _papers(
    kind: str,
    function: Callable[..., Any],
    arguments: Callable[[Steps], tuple[Any, ...]],
) -> Output:
    """An output of the library, whose caption is the first line of its docstring."""
    caption, section = (
        (inspect.getdoc(function) or "").partition("\n")[0],
        "paper" if kind == "table" else "diagnostics",
    )
    return Output(
        kind,
        function.__name__,
        lambda s: function(*arguments(s)),
        caption,
        section,
        ours=False,
    )


def _added(s: Steps) -> list[str]:
    return [name for name in s.family_names if name not in PAPER_FAMILIES]


def _models(s: Steps, names: Any) -> tuple[Any, ...]:
    return s.record, {name: s.fit(name) for name in names}, s.families


def _simulations(s: Steps, names: Any) -> tuple[Any, ...]:
    return (
        s.record,
        s.observed,
        {name: s.simulation(name) for name in names},
        {name: s.fit(name) for name in names},
        s.settings.estimator,
        s.families,
    )


def _by_family(s: Steps) -> Table:
    return answers.by_family(s.sound, s.with_rivals(answers.given(s.asked.lead)))


# Each function takes the steps of an analysis. The outputs are in the order of the report.
# fmt: off
ANSWERS = [
    Output("figure", "answer", lambda s: answer_figures.answer(s.sound, s.asked.lead),
           "How often spells beyond the threshold last for each length of time.", "answer", needs="question"),
    Output("table", "answers", lambda s: answers.answers(s.sound, s.asked.lead, s.asked),
           "Every question that was asked, with its answer.", "answer", needs="question"),
    Output("figure", "months", lambda s: month_figures.month_figure(s.sound, s.asked.lead),
           "The share of each month that lies in such a spell, and the mean wait for one.", "months",
           needs="dated question"),
    Output("table", "months", lambda s: months.month_table(s.sound, s.asked.lead),
           "The latest question, month by month.", "months", needs="dated question"),
    Output("table", "grid", lambda s: answers.grid(s.sound, s.grid),
           "Answers for a grid of thresholds and durations.", "grid"),
    Output("figure", "return_levels", lambda s: answer_figures.return_levels(s.sound, s.sustained, s.view),
           "The level that is sustained once in so many seasons.", "levels"),
    Output("table", "return_levels", lambda s: levels.return_levels(s.sound, s.sustained, s.view),
           "The level that is sustained for each duration, once in each period.", "levels"),
    Output("table", "longest", lambda s: levels.longest(s.sound, s.grid),
           "The longest spell to expect in each period.", "levels"),
    Output("figure", "events", lambda s: answer_figures.events(s.sound, s.listed, s.view),
           "When the observed spells came, and how many each season had.", "events"),
    Output("table", "events", lambda s: events.events(s.sound, s.listed, s.view),
           "The observed spells, by date.", "events"),
    Output("table", "season_counts", lambda s: events.season_counts(s.sound, s.listed),
           "The observed spells of each season, and the time in them.", "events"),
    Output("figure", "faults", lambda s: faults.fault_figure(s.basis, s.view),
           "The values that the answers leave out as faults.", "faults", needs="faults"),
    Output("table", "faults", lambda s: faults.fault_table(s.basis, s.view),
           "The values that the answers leave out as faults.", "faults", needs="faults"),
]

CHECKS = [
    Output("table", "spells", lambda s: durations.spells(s.sound, s.observed, s.spells, s.view),
           "How often and how long the actual values stay beyond each level.", "events"),
    Output("table", "answer", _by_family,
           "The latest question, answered by the record and by every family.", "models", needs="question"),
    Output("table", "agreement", lambda s: actual.agreement(s.sound, s.agreement, s.view),
           "Spells in the record, and those that the model expects there.", "models"),
    Output("figure", "agreement", lambda s: actual_figures.agreement(s.sound, s.agreement, s.view),
           "Observed and modelled spells, by threshold and duration.", "models"),
    Output("figure", "timing", lambda s: actual_figures.timing(s.sound, s.agreement, s.view),
           "When the extreme values come, by month and by hour of the day.", "models"),
    Output("table", "timing", lambda s: actual.timing(s.sound, s.agreement, s.view),
           "When the extreme values come, by month and by hour of the day."),
    Output("table", "spell_score", lambda s: held_out.spell_score(s.sound, s.spell_score),
           "The error of each family and of counting, in spells on unseen seasons.", "models"),
]

PAPERS = [
    _papers("figure", figure1, lambda s: (s.record, s.observed)),
    _papers("figure", diagnostics.mean_residual_life, lambda s: (s.record, s.gpd, s.diagnostics)),
    _papers("figure", diagnostics.gpd_qq, lambda s: (s.record, s.gpd, s.diagnostics)),
    _papers("figure", diagnostics.chi, lambda s: (s.record, s.diagnostics)),
    _papers("figure", figure2, lambda s: (s.record, s.tpdf, s.curve_fits, s.settings.estimator)),
    _papers("figure", diagnostics.two_sided_tpdf, lambda s: (s.record, s.tpdf)),
    _papers("figure", figure3, lambda s: (s.record, s.observed, s.synthetic)),
    _papers("table", tables.table1, lambda s: (s.record, s.curve_fits)),
    _papers("table", tables.table2, lambda s: _simulations(s, PAPER_FAMILIES)),
    _papers("table", tables.table3, lambda s: _simulations(s, PAPER_FAMILIES)),
    _papers("table", tables.marginal, lambda s: (s.record, s.gpd)),
    _papers("table", tables.models, lambda s: _models(s, PAPER_FAMILIES)),
]

ADDITIONS = [
    Output("table", "our_models", lambda s: tables.models(*_models(s, _added(s))),
           "The parameters of the added families.", "additions"),
    Output("table", "our_runs", lambda s: tables.table2(*_simulations(s, _added(s))),
           "Table 2 for the added families.", "additions"),
    Output("table", "our_sums", lambda s: tables.table3(*_simulations(s, _added(s))),
           "Table 3 for the added families.", "additions"),
    Output("table", "matches", lambda s: durations.matches(s.record, s.observed, s.simulated, s.validation),
           "The levels at which each family matches the observed runs.", "additions"),
    Output("figure", "runs", lambda s: our_figures.runs(s.record, s.observed, s.simulated),
           "The mean length of a run by level: each model against the record.", "additions"),
    Output("table", "extremal_index", lambda s: ours.extremal_index(s.record, s.clustering),
           "The extremal index of the record and of each model.", "additions"),
    Output("figure", "extremal_index", lambda s: our_figures.extremal_index(s.record, s.clustering),
           "The extremal index by threshold. Its reciprocal is the mean number of extremes in a cluster.", "additions"),
    Output("table", "validation", lambda s: held_out.validation(s.record, s.validation),
           "The error of each family on the anomalies of unseen seasons.", "additions"),
    Output("figure", "validation", lambda s: held_out_figures.validation(s.record, s.validation),
           "The error of each model on the half of the record that it has not seen.", "additions"),
    Output("table", "actual_models", lambda s: actual.actual_models(s.record, s.persistence),
           "The parameters of each family as it is fitted to the actual values.", "additions"),
    Output("table", "intervals", lambda s: interval_table.intervals(
               s.record, s.gpd, s.fit(PAPER_MODEL), s.uncertainty, s.settings.estimator),
           "The 95% intervals of the parameters.", "additions"),
    Output("figure", "sensitivity", lambda s: our_figures.sensitivity(s.record, s.sensitivity),
           "How the fit moves with the two thresholds and the number of lags.", "additions"),
    Output("table", "sensitivity", lambda s: ours.sensitivity(s.record, s.sensitivity, s.settings.estimator),
           "The fit under other thresholds and numbers of lags.", "additions"),
]
OUTPUTS = ANSWERS + CHECKS + PAPERS + ADDITIONS
# In the workflow, the compendium's own rules write the others.
OWN = [one for one in OUTPUTS if one.ours and one.name not in ("our_models", "our_runs", "our_sums", "intervals")]

# Each function takes the scorecards of one record or several.
SCORE_OUTPUTS = [
    Output("table", "answer_errors", scores.answer_errors, "The held-out error in the answer's rate, on both sides."),
    Output("table", "intervals_held", scores.intervals_held, "The held-out coverage of the answers' intervals."),
    Output("table", "spell_errors", held_out.pooled_spell_errors, "The held-out error in spells, beside counting."),
    Output("table", "spell_ratios", held_out.spell_ratios, "Expected over observed spells, by level and duration."),
    Output("table", "spell_records", held_out.spell_records, "The held-out error in spells of each record."),
    Output("table", "return_levels", scores.return_levels, "How often unseen seasons pass the return levels."),
    Output("figure", "errors", held_out_figures.errors, "Held-out errors, pooled over the records that were scored."),
    Output("table", "errors", held_out.errors, "Held-out errors, pooled over the records that were scored."),
    Output("table", "records", held_out.records, "The held-out errors of each record."),
    Output("table", "orders", held_out.orders, "The held-out TPDF error of each ARMA order."),
    Output("table", "forecasts", scores.forecasts, "The coverage and quantile loss of held-out forecasts."),
    Output("table", "calibration", scores.calibration, "Held-out forecast chances against what happened."),
]

NETWORK_OUTPUTS = [
    Output("table", "answers", network.answers, "Each station's answer, with its interval.", ours=False),
    Output("figure", "stations", network_figures.stations, "The stations of the network, side by side.", ours=False),
    Output("table", "stations", network.stations, "The stations of the network, a row for each.", ours=False),
]

COVERAGE = Output("table", "coverage", ours.coverage, "How often the intervals cover, on simulated records.")
# fmt: on


def outputs_of(steps: Steps, full: bool) -> list[Output]:
    """The outputs that this analysis can have. Unless `full`, only the answers and the paper's numbered ones."""
    numbered = [
        output
        for output in PAPERS
        if output.name in NUMBERED and not steps.paper_problem
    ]
    wanted = OUTPUTS if full else ANSWERS + numbered
    has: dict[str, Any] = {
        "": True,
        "question": steps.asked.lead,
        "dated question": steps.asked.lead and steps.record.start,
    }
    has["faults"] = steps.basis.screened.findings
    return [output for output in wanted if has[output.needs]]


def make(steps: Steps, kind: str, name: str) -> Any:
    known = {output.name: output for output in OUTPUTS if output.kind == kind}
    known |= {
        telling: known[number]
        for number, telling in NUMBERED.items()
        if number in known
    }
    if name not in known:
        raise InputError(f"name must be one of {', '.join(known)}, not {name!r}")
    return known[name].make(steps, origin=steps.record.origin)
