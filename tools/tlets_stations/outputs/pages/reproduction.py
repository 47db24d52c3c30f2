"""reproduction.html: the paper's figures and tables in its order, with what is published beside what is computed."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

from tlets._support.display import number, symbol
from tlets._support.table import Table
from tlets.claims import BORDERLINE, FAILS, HOLDS
from tlets.claims.simulated import FromPublished
from tlets_stations.families import title
from tlets_stations.outputs.pages.html import Shown

# The paper's own order, with the output that stands for each.
ITEMS = {
    "Figure 1": "figure1",
    "The numbers in the text": "",
    "Table 1": "table1",
    "Figure 2": "figure2",
    "Figure 3": "figure3",
    "Table 2": "table2",
    "Table 3": "table3",
}
CURVES = {"ma1": "MA(1)", "ar1": "AR(1)", "arma11": "ARMA(1,1)"}
TEXT = {
    "n": "Hourly values",
    "anomaly_q95": "0.95 quantile of the anomalies (m/s)",
    "gpd_shape": "GPD shape",
    "gpd_shape_se": "Its standard error",
    "chi_upper_lag1": "χ at lag 1",
    "chi_lower_lag1": "χ at lag 1, lower tail",
    "tpdf_lag1": "TPDF at lag 1",
    "two_sided_tpdf_lag1": "TPDF at lag 1, both tails",
    "linear_positive_theta": "θ of the linear model on ℝ⁺",
}


@dataclass(frozen=True)
class Item:
    """One figure or table of the paper. `status` says how much of it could be computed."""

    heading: str
    status: str
    shown: list[Shown]


def items(
    published: dict[str, Any],
    from_published: FromPublished,
    theory_figures: Mapping[str, Shown],
    own: Mapping[str, Shown],
    comparison: Table | None,
) -> list[Item]:
    """The page's items. `own` and `comparison` are the outputs from the paper's record, if it is available."""
    without_data = {"Figure 2": theory_figures["published_tpdf"], "Table 2": theory_figures["published_runs"]}
    found = []
    for heading, name in ITEMS.items():
        shown = [own[name]] if name in own else []
        if comparison:
            status, table = "Computed from the record", _part(comparison, heading if name else "Text")
        else:
            status, table = "Awaiting the record", _published(heading, published, from_published)
            if heading in without_data:
                status = "In part, from the published parameters"
        shown += [Shown("", "", "", table)] if table else []
        found.append(
            Item(heading, status, shown + ([without_data[heading]] if heading in without_data else []))
        )
    return found


def _part(comparison: Table, where: str) -> Table | None:
    rows = [row for row in comparison.rows if row[0].startswith(where)]
    caption = f"{where}: published values beside ours."
    return replace(comparison, caption=caption, rows=rows) if rows else None


def _published(heading: str, published: dict[str, Any], from_published: FromPublished) -> Table | None:
    caption = "As published by Mhatre and Cooley; these are not our results."
    if heading == "The numbers in the text":
        rows = [[TEXT.get(name, name), f"{value:,g}"] for name, value in published["text"].items()]
        return Table(caption, ["Quantity", "Published"], rows)
    if heading == "Table 1":
        rows = [
            [
                CURVES[name],
                ", ".join(f"{symbol(k)} = {x:g}" for k, x in fit.items() if k != "ss"),
                f"{fit['ss']:g}",
            ]
            for name, fit in published["fits"].items()
        ]
        return Table(caption, ["Model", "Published parameters", "Published sum of squares"], rows)
    if heading not in ("Table 2", "Table 3"):
        return None
    statistic = "run_mean" if heading == "Table 2" else "sum3"
    columns = {
        f"{title(name).replace('observed', 'Observed')}, published": [number(x) for x in values]
        for name, values in published[statistic].items()
    }
    if statistic == "run_mean":
        caption = "Mean run lengths in hours. Ours are simulated from the published parameters, with their 99% band."
        for family, bands in from_published.runs.items():
            band = bands[statistic]
            columns[f"{title(family)}, ours"] = [
                f"{number(mean)} [{number(lower)}, {number(upper)}]"
                for mean, lower, upper in zip(band.mean, band.lower, band.upper, strict=True)
            ]
    order = sorted(columns, key=lambda name: [key.split(",")[0] for key in columns].index(name.split(",")[0]))
    rows = [
        [f"{level:g}", *(columns[name][i] for name in order)] for i, level in enumerate(published["levels"])
    ]
    return Table(caption, ["Level", *order], rows)


def doubtful(claims: Table) -> Table:
    """The rows of the claims table that do not simply hold."""
    rows = [row for row, data in zip(claims.rows, claims.data, strict=True) if data["verdict"] != HOLDS]
    rows.sort(key=lambda row: row[-1].lower() not in (FAILS, BORDERLINE))
    return replace(claims, rows=rows)
