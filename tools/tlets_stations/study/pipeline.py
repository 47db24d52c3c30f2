"""Every figure and table of an analysis, declared once.

This list drives `Analysis.plot` and `Analysis.table`, saving, the report, and the workflow's rules for all but the
paper's own outputs. docs/architecture.md shows how to add to it.
"""

import inspect
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Literal

from tlets import tables
from tlets._support.errors import InputError
from tlets.claims.tables import comparison
from tlets.figures import diagnostics
from tlets.figures.figure1 import figure1
from tlets.figures.figure2 import figure2
from tlets.figures.figure3 import figure3
from tlets_stations.outputs import attribution, elsewhere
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
)
from tlets_stations.study.declaration import Which, inputs_of
from tlets_stations.study.steps import Steps

Kind = Literal["figure", "table"]


@dataclass(frozen=True)
class Output:
    """A figure or a table, written to <kind>s/<name> in each of its forms."""

    kind: Kind
    name: str
    function: Callable[..., Any]
    caption: str
    section: str = ""  # of the report; none if it is not shown there
    families: Which = "all"  # whose estimates and simulations it is given
    ours: bool = False  # not in the paper, and labelled so
    needs: str = ""  # a key of the study, without which it is left out
    dated: bool = False  # whether it is left out for a record with no dates
    shares_rule: str = ""  # the name of its rule, if that does not follow from its own
    also: str = ""  # a telling name for `plot` and `table`, beside the paper's number

    @property
    def inputs(self) -> tuple[str, ...]:
        return inputs_of(self.function)

    @property
    def rule(self) -> str:
        numbered = self.name.startswith(self.kind)  # the paper's figure1, table2, ...
        return self.shares_rule or (self.name if numbered else f"{self.kind}_{self.name}")

    @property
    def stem(self) -> str:
        return f"{self.kind}s/{self.name}"

    def make(self, **inputs: Any) -> Any:
        made, record = self.function(**inputs), inputs.get("record")
        return made.labelled(self.name, record and record.origin, self.ours) if self.kind == "table" else made


def _papers(kind: Kind, name: str, function: Callable[..., Any], *more: Any, **keywords: Any) -> Output:
    """An output of the library, whose caption is the first line of its docstring."""
    return Output(
        kind, name, function, (inspect.getdoc(function) or "").partition("\n")[0], *more, **keywords
    )


# In the order of the report.
# fmt: off
OUTPUTS = [
    Output("figure", "answer", answer_figures.answer,
           "How often spells beyond the threshold last for each length of time.", "answer", ours=True,
           needs="threshold"),
    Output("table", "answers", answers.answers,
           "Every question that was asked, with its answer.", "answers", ours=True, needs="threshold"),

    Output("figure", "months", month_figures.month_figure,
           "The share of each month that lies in such a spell, and the mean wait for one.", "months", ours=True,
           needs="threshold", dated=True),
    Output("table", "months", months.month_table,
           "The latest question, month by month.", "months", ours=True, needs="threshold", dated=True),

    Output("figure", "return_levels", answer_figures.return_levels,
           "The level that is sustained once in so many seasons. Lines are estimates; marks are observed.",
           "levels", ours=True),
    Output("table", "return_levels", levels.return_levels,
           "The level that is sustained for each duration, once in each period.", "levels", ours=True),
    Output("table", "longest", levels.longest,
           "The longest spell to expect in each period.", "levels", ours=True),
    Output("table", "grid", answers.grid,
           "Answers for a grid of thresholds and durations.", "grid", ours=True),

    Output("figure", "events", answer_figures.events,
           "When the observed spells came, and how many each season had.", "events", ours=True),
    Output("table", "events", events.events,
           "The observed spells, by date.", "events", ours=True),
    Output("table", "season_counts", events.season_counts,
           "The observed spells of each season.", "events", ours=True),
    Output("table", "spells", durations.spells,
           "How often and how long the actual values stay beyond each level.", "events", ours=True),

    Output("table", "answer", answers.by_family,
           "The latest question, answered by the record and by every family.", "models", ours=True,
           needs="threshold"),
    Output("table", "agreement", actual.agreement,
           "Spells in the record, and those that the model expects there.", "models", ours=True),
    Output("figure", "agreement", actual_figures.agreement,
           "Observed and modelled spells, by threshold and duration.", "models", ours=True),
    Output("figure", "timing", actual_figures.timing,
           "When the extreme values come, by month and by hour of the day.", "models", ours=True),
    Output("table", "timing", actual.timing,
           "When the extreme values come, by month and by hour of the day.", ours=True),
    Output("table", "spell_score", actual.spell_score,
           "The error of each family and of counting, in spells on unseen seasons.", "models", ours=True),

    _papers("figure", "figure1", figure1, "diagnostics",
           also="series"),
    _papers("figure", "mean_residual_life", diagnostics.mean_residual_life, "diagnostics"),
    _papers("figure", "gpd_qq", diagnostics.gpd_qq, "diagnostics"),
    _papers("figure", "chi", diagnostics.chi, "diagnostics"),
    _papers("figure", "figure2", figure2, "diagnostics", also="tpdf"),
    _papers("figure", "two_sided_tpdf", diagnostics.two_sided_tpdf, "diagnostics"),
    Output("figure", "sensitivity", our_figures.sensitivity,
           "How the fit moves with the two thresholds and the number of lags.", "diagnostics", ours=True),
    _papers("figure", "figure3", figure3, "diagnostics", also="simulated"),

    _papers("table", "table1", tables.table1, "paper", also="fits"),
    _papers("table", "table2", tables.table2, "paper", "paper", also="run_lengths"),
    _papers("table", "table3", tables.table3, "paper", "paper",
           also="sums"),
    _papers("table", "marginal", tables.marginal, "paper"),
    _papers("table", "models", tables.models, "paper", "paper"),
    _papers("table", "comparison", comparison, "", "paper", needs="compare_with_paper"),

    Output("table", "our_models", tables.models,
           "The parameters of the added families.", "additions", "added", ours=True),
    Output("table", "our_runs", tables.table2,
           "Table 2 for the added families.", "additions", "added", ours=True),
    Output("table", "our_sums", tables.table3,
           "Table 3 for the added families.", "additions", "added", ours=True),
    Output("table", "matches", durations.matches,
           "The levels at which each family matches the observed runs.", "additions", ours=True),
    Output("figure", "runs", our_figures.runs,
           "The mean length of a run by level: each model against the record.", "additions", ours=True),
    Output("table", "extremal_index", ours.extremal_index,
           "The extremal index of the record and of each model.", "additions", ours=True),
    Output("figure", "extremal_index", our_figures.extremal_index,
           "The extremal index by threshold. Its reciprocal is the mean number of extremes in a cluster.",
           "additions", ours=True),
    Output("table", "validation", held_out.validation,
           "The error of each family on the anomalies of unseen seasons.", "additions", ours=True),
    Output("figure", "validation", held_out_figures.validation,
           "The error of each model on the half of the record that it has not seen.", "additions", ours=True),
    Output("table", "actual_models", actual.actual_models,
           "The parameters of each family as it is fitted to the actual values.", "additions", ours=True),
    Output("table", "intervals", ours.intervals,
           "The 95% intervals of the parameters.", "additions", ours=True),
    Output("table", "sensitivity", ours.sensitivity,
           "The fit under other thresholds and numbers of lags.", "additions", ours=True),
]

# Of the held-out scores of one record or several.
SCORE_OUTPUTS = [
    Output("table", "answer_errors", actual.answer_errors,
           "The held-out error in the answer's rate, on both sides.", ours=True, shares_rule="table_scores"),
    Output("table", "intervals_held", actual.intervals_held,
           "How often the answers' intervals hold on unseen seasons.", ours=True, shares_rule="table_scores"),
    Output("table", "spell_errors", actual.pooled_spell_errors,
           "The held-out error in actual spells, beside counting.", ours=True, shares_rule="table_scores"),
    Output("table", "spell_ratios", actual.spell_ratios,
           "Expected over observed spells, by level and duration.", ours=True, shares_rule="table_scores"),
    Output("table", "spell_records", actual.spell_records,
           "The held-out error in spells of each record.", ours=True, shares_rule="table_scores"),
    Output("table", "return_levels", levels.held_out_levels,
           "How often unseen seasons pass the return levels, beside a Gumbel fit.", ours=True,
           shares_rule="table_scores"),
    Output("figure", "errors", held_out_figures.errors,
           "Held-out errors, pooled over the records that were scored.", ours=True, shares_rule="figure_scores"),
    Output("table", "errors", held_out.errors,
           "Held-out errors, pooled over the records that were scored.", ours=True, shares_rule="table_scores"),
    Output("table", "records", held_out.records,
           "The held-out errors of each record.", ours=True, shares_rule="table_scores"),
    Output("table", "orders", held_out.orders,
           "The held-out TPDF error of each ARMA order.", ours=True, shares_rule="table_scores"),
    Output("table", "forecasts", held_out.forecasts,
           "The coverage and quantile loss of held-out forecasts.", ours=True, shares_rule="table_scores"),
    Output("table", "calibration", held_out.calibration,
           "Held-out forecast chances against what happened.", ours=True, shares_rule="table_scores"),
]

NETWORK_OUTPUTS = [
    Output("table", "answers", network.answers,
           "Each station's answer, with its interval.", shares_rule="table_network"),
    Output("figure", "stations", network_figures.stations,
           "The stations of the network, side by side.", shares_rule="figure_network"),
    Output("table", "stations", network.stations,
           "The stations of the network, a row for each.", shares_rule="table_network"),
]

ELSEWHERE_OUTPUTS = [
    Output("table", "conclusions", elsewhere.conclusions_table,
           "How often each conclusion of the paper holds on other records.", ours=True),
    Output("figure", "conclusions", elsewhere.conclusions_figure,
           "Which conclusion of the paper holds on which record.", ours=True),
]

ATTRIBUTION_OUTPUTS = [
    Output("table", "risk_ratios", attribution.risk_table,
           "The chance of a season as bad as the event's, in the past and in the present."),
    Output("figure", "days_above", attribution.days_figure,
           "The days above the threshold in each season, and the law that is fitted to each period."),
]

# Of the paper's study alone.
DAILY_CHECK = Output("table", "daily_check", elsewhere.daily_check,
                     "The hourly record, reduced to days, against the station's daily record.", ours=True)

COVERAGE = Output("table", "coverage", ours.coverage, "How often the intervals cover, on simulated records.", ours=True)
# fmt: on


def outputs_of(steps: Steps) -> list[Output]:
    """Those whose inputs this analysis has. The paper's published numbers come only with the workflow."""
    possible = [o for o in OUTPUTS if steps.record.start or not o.dated]
    return [o for o in possible if not o.needs or all(getattr(steps, name, None) for name in o.inputs)]


def make(steps: Steps, kind: str, name: str) -> Any:
    known = {o.name: o for o in OUTPUTS if o.kind == kind and "published" not in o.inputs}
    known |= {o.also: o for o in known.values() if o.also}
    if name not in known:
        raise InputError(f"name must be one of {', '.join(known)}, not {name!r}")
    return steps.call(known[name].make, known[name].inputs, known[name].families)
