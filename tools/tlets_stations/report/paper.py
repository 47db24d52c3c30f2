"""The paper's figures and tables for one record, which the library makes."""

from collections.abc import Callable, Iterable

import numpy as np

from tlets import tables
from tlets._support.display import number
from tlets._support.table import Table
from tlets.estimate.families import PAPER_FAMILIES, PAPER_MODEL
from tlets.estimate.study import Study
from tlets.figures import diagnostics
from tlets.figures.figure1 import figure1
from tlets.figures.figure2 import figure2
from tlets.figures.figure3 import figure3
from tlets.figures.style import Picture
from tlets.interval_table import intervals

NUMBERED = {
    "series": "figure1",
    "tpdf": "figure2",
    "simulated": "figure3",
    "fits": "table1",
    "run_lengths": "table2",
    "sums": "table3",
}


def paper_figures(s: Study) -> dict[str, Callable[[], Picture]]:
    record = s.record
    return {
        "figure1": lambda: figure1(record, s.observed),
        "figure2": lambda: figure2(record, s.tpdf, s.curve_fits, s.settings.estimator),
        "figure3": lambda: figure3(record, s.observed, s.synthetic),
        "mean_residual_life": lambda: diagnostics.mean_residual_life(
            record, s.gpd, s.diagnostics
        ),
        "gpd_qq": lambda: diagnostics.gpd_qq(record, s.gpd, s.diagnostics),
        "chi": lambda: diagnostics.chi(record, s.diagnostics),
        "two_sided_tpdf": lambda: diagnostics.two_sided_tpdf(record, s.tpdf),
    }


def paper_tables(s: Study) -> dict[str, Callable[[], Table]]:
    record = s.record
    estimator = s.settings.estimator
    added = [name for name in s.families if name not in PAPER_FAMILIES]

    def simulated(table: Callable[..., Table], names: Iterable[str]) -> Table:
        found = {name: s.simulation(name) for name in names}
        return table(record, s.observed, found, s.known_fits, estimator, s.families)

    def models(names: Iterable[str]) -> Table:
        return tables.models(record, {name: s.fit(name) for name in names}, s.families)

    return {
        "table1": lambda: tables.table1(record, s.curve_fits),
        "table2": lambda: simulated(tables.table2, PAPER_FAMILIES),
        "table3": lambda: simulated(tables.table3, PAPER_FAMILIES),
        "marginal": lambda: tables.marginal(record, s.gpd),
        "models": lambda: models(PAPER_FAMILIES),
        "our_models": lambda: models(added),
        "our_runs": lambda: simulated(tables.table2, added),
        "our_sums": lambda: simulated(tables.table3, added),
        "intervals": lambda: intervals(
            record, s.gpd, s.fit(PAPER_MODEL), s.uncertainty, estimator
        ),
    }


def overview(s: Study) -> Table:
    """The parameters of the GPD and of each family, with the GPD's standard errors."""
    gpd = s.gpd
    lines = [
        ("gpd.threshold", gpd.threshold, np.nan, False),
        ("gpd.scale", gpd.scale, gpd.scale_se, False),
        ("gpd.shape", gpd.shape, gpd.shape_se, False),
    ]
    for family in s.families:
        fit = s.fit(family)
        for name, value in fit.parameters.items():
            lines.append((f"{family}.{name}", value, np.nan, name in fit.on_bound))
    header = ["quantity", "estimate", "standard error", "on_bound"]
    rows = []
    for name, value, error, on_bound in lines:
        rows.append([name, number(value, 4), number(error, 4), str(on_bound)])
    data = [dict(zip(header, line, strict=True)) for line in lines]
    origin = s.record.origin
    notes = [gpd.summary().note, "conf_int() gives intervals, by resampling."]
    note = "\n".join([*notes, *origin.warnings, *origin.notices])
    facts = {"Period": s.record.period, "Values": f"{len(s.record.values):,}"}
    return Table(origin.name, header, rows, data, note, facts)
