"""The paper's Tables 1 to 3, and the GPD estimates, for any record."""

from collections.abc import Mapping
from typing import Any

from tlets._support.display import number, parameters_text
from tlets._support.table import Table
from tlets.estimate.anomalies import Record
from tlets.estimate.families import Estimate, built_in, title
from tlets.estimate.least_squares import CurveFit
from tlets.estimate.marginal import GPD
from tlets.estimate.runs_and_sums import Observed
from tlets.estimate.simulate import Simulation


def table1(record: Record, curve_fits: Mapping[str, CurveFit]) -> Table:
    """Table 1. Least-squares fits to the TPDF, with the fit under the misprinted formula."""
    curves = list(curve_fits.values())
    return Table(
        f"Transformed-linear models fitted to the TPDF. {record.origin.name}, {record.period}.",
        ["Model", "Parameter estimates", "SS"],
        [[c.title, parameters_text(c.parameters, c.on_bound), number(c.ss, 4)] for c in curves],
        [
            {"model": c.name, "phi": "", "theta": ""}
            | c.parameters
            | {"ss": c.ss, "on_bound": " ".join(c.on_bound)}
            for c in curves
        ],
        f"SS is the sum of squared differences over lags 1-{len(curves[0].fitted) - 1}. The last row fits the "
        "ARMA(1,1) TPDF as the paper prints it, with one power of φ too many; no other result uses that fit.",
    )


def table2(record: Record, observed: Observed, simulated: Mapping[str, Simulation]) -> Table:
    """Table 2. Run lengths, observed and simulated from each model."""
    what = f"Mean length of a run above each quantile, in {record.step_name}"
    return against_observed(what, record, observed, simulated, "run_mean", spread="run_sd")


def table3(record: Record, observed: Observed, simulated: Mapping[str, Simulation]) -> Table:
    """Table 3. Quantiles of three-step sums, observed and simulated from each model."""
    what = record.origin.label("Quantiles of the sum of three consecutive anomalies")
    return against_observed(what, record, observed, simulated, "sum3")


def against_observed(
    what: str,
    record: Record,
    observed: Observed,
    simulated: Mapping[str, Simulation],
    statistic: str,
    spread: str | None = None,
) -> Table:
    """One statistic at each level: the record's value, then each model's mean and band."""
    names = [statistic, spread] if spread else [statistic]
    simulations = list(simulated.values())

    def cell(values: dict[str, Any]) -> str:
        return number(values[statistic]) + (f" ({number(values[spread])})" if spread else "")

    rows, data = [], []
    for i, level in enumerate(observed.levels):
        values = {name: observed.statistics[name][i] for name in names}
        rows.append([f"{level:g}", cell(values)])
        data.append({"level": level, "series": "observed"} | values)
        for simulation in simulations:
            band = simulation.statistics[statistic]
            inside = bool(band.holds(observed.statistics[statistic])[i])
            values = {name: simulation.statistics[name].mean[i] for name in names}
            rows[-1].append(
                f"{cell(values)} [{number(band.lower[i])}, {number(band.upper[i])}]" + ("†" if inside else "")
            )
            data.append(
                {"level": level, "series": simulation.family}
                | values
                | {"lower": band.lower[i], "upper": band.upper[i], "observed_inside": inside}
            )
    note = (
        f"Model columns give the mean over {simulations[0].replicates} simulated records, with the central "
        "95% of them in square brackets. † The observed value lies inside that band."
    )
    if spread:
        note += " Round brackets hold the standard deviation of the run lengths."
    return Table(
        f"{what}. {record.origin.name}, {record.period}.",
        ["Quantile", "Observed", *(title(s.family) for s in simulations)],
        rows,
        data,
        note,
    )


def marginal(record: Record, gpd: GPD) -> Table:
    """The GPD estimates and their standard errors."""
    label = record.origin.label
    return Table(
        f"Generalised Pareto fit to the upper tail of the anomalies. {record.origin.name}, {record.period}.",
        ["Quantity", "Estimate", "Standard error"],
        [
            ["Values", f"{len(record.values):,}", ""],
            [label("Threshold"), number(gpd.threshold, 3), ""],
            ["Exceedances", f"{gpd.n_exceedances:,}", ""],
            [label("Scale"), number(gpd.scale, 3), number(gpd.scale_se, 3)],
            ["Shape ξ", number(gpd.shape, 3), number(gpd.shape_se, 3)],
        ],
        [{"n": len(record.values)} | vars(gpd)],
        "The standard errors come from the observed information. They treat exceedances as independent, so "
        "they are too small when extremes cluster.",
    )


def models(record: Record, fits: Mapping[str, Estimate]) -> Table:
    """The parameters of each simulated model."""
    estimates = fits.values()
    notes = [family.note for family in map(built_in, fits) if family and family.note]
    return Table(
        f"The models that are simulated. {record.origin.name}, {record.period}.",
        ["Model", "Parameter estimates", "Fitted by"],
        [[title(e.family), parameters_text(e.parameters, e.on_bound), e.method] for e in estimates],
        [
            {"family": e.family, "parameter": name, "estimate": value, "on_bound": name in e.on_bound}
            for e in estimates
            for name, value in e.parameters.items()
        ],
        " ".join(notes).format(steps=record.step_name),
    )
