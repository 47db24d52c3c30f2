"""The paper's published numbers as tables, for when its record cannot be had."""

from tlets._support.display import number, symbol
from tlets._support.table import Table
from tlets.claims.published import Published
from tlets.claims.simulated import FromPublished
from tlets.estimate.families import PAPER_MODEL, title

NOT_OURS = "As published by Mhatre and Cooley; these are not our results."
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


def published_tables(
    published: Published, simulated: FromPublished
) -> dict[str, Table]:
    """The tables, by the place in the paper that they come from."""
    text = [[TEXT[name], f"{value:,g}"] for name, value in published["text"].items()]
    runs_caption = (
        "Mean run lengths in hours. Ours are simulated from the published parameters, "
        "with their 99% band."
    )
    runs = _columns(published["run_mean"], simulated)
    return {
        "Text": Table(NOT_OURS, ["Quantity", "Published"], text),
        "Table 1": _fits(published["fits"]),
        "Table 2": _by_level(runs_caption, published["levels"], runs),
        "Table 3": _by_level(
            NOT_OURS, published["levels"], _columns(published["sum3"])
        ),
    }


def published_chi(published: Published, simulated: FromPublished) -> Table:
    """What the paper's Table 2 says of χ at lag 1, in its record and in its model."""
    band = simulated.runs[PAPER_MODEL]["run_mean"]
    rows = []
    for i, level in enumerate(published["levels"]):
        run = published["run_mean"]["observed"][i]
        mean, lower, upper = (
            _chi(band.mean[i]),
            _chi(band.lower[i]),
            _chi(band.upper[i]),
        )
        model = f"{mean} [{lower}, {upper}]"
        place = "inside" if band[i].holds(run) else "outside"
        rows.append([f"{level:g}", number(run), _chi(run), model, place])
    return Table(
        "χ at lag 1, as the paper's Table 2 implies it.",
        ["Level", "Published mean run", "The record's χ", "The model's χ", "Record"],
        rows,
        note=(
            "Every exceedance but the last of its run is followed by another, so χ is "
            "1 - 1/(mean run). The model is the transformed-linear one with the "
            "published parameters, and brackets hold its 99% band."
        ),
    )


def _chi(mean_run: float) -> str:
    return number(1 - 1 / mean_run)


def _fits(fits: dict[str, dict[str, float]]) -> Table:
    rows = []
    for name, fit in fits.items():
        parameters = [f"{symbol(key)} = {x:g}" for key, x in fit.items() if key != "ss"]
        rows.append([CURVES[name], ", ".join(parameters), f"{fit['ss']:g}"])
    header = ["Model", "Published parameters", "Published sum of squares"]
    return Table(NOT_OURS, header, rows)


def _columns(
    published: dict[str, list[float]], simulated: FromPublished | None = None
) -> dict[str, list[str]]:
    """Each published column, followed by ours if its model can be simulated."""
    columns = {}
    for name, values in published.items():
        heading = "Observed" if name == "observed" else title(name)
        columns[f"{heading}, published"] = [number(x) for x in values]
        if simulated and name in simulated.runs:
            band = simulated.runs[name]["run_mean"]
            columns[f"{heading}, ours"] = [
                f"{number(mean)} [{number(lower)}, {number(upper)}]"
                for mean, lower, upper in zip(
                    band.mean, band.lower, band.upper, strict=True
                )
            ]
    return columns


def _by_level(
    caption: str, levels: list[float], columns: dict[str, list[str]]
) -> Table:
    rows = [
        [f"{level:g}", *(cells[i] for cells in columns.values())]
        for i, level in enumerate(levels)
    ]
    return Table(caption, ["Level", *columns], rows)
