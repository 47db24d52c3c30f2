"""The paper's Tables 1 to 3, and the GPD estimates, for any record."""

from collections.abc import Mapping

from tlets._support.bounds import bounds_note, marked
from tlets._support.display import number, parameters_text
from tlets._support.table import Row, Table
from tlets.estimate.anomalies import Record
from tlets.estimate.curves import CurveFit
from tlets.estimate.families import (
    PAPER_FAMILIES,
    PAPER_MODEL,
    Estimate,
    Family,
    open_fits_text,
    title,
)
from tlets.estimate.marginal import GPD
from tlets.estimate.runs_and_sums import Observed
from tlets.estimate.simulate import Simulation

FIT_NAMES = {"paper": "the paper's fit", "calibrated": "the calibrated fit"}


def table1(record: Record, curve_fits: Mapping[str, CurveFit]) -> Table:
    """Table 1. The paper's fits to the TPDF, and our calibrated fits."""
    rows = []
    data = []
    for curve in curve_fits.values():
        estimates = parameters_text(curve.parameters, curve.on_bound)
        rows.append([curve.title, estimates, number(curve.ss, 4)])
        row: Row = {"model": curve.name, "phi": "", "theta": "", **curve.parameters}
        data.append(row | {"ss": curve.ss, "on_bound": " ".join(curve.on_bound)})
    max_lag = len(curve.fitted) - 1
    return Table(
        f"Transformed-linear models fitted to the TPDF. {record.subject}.",
        ["Model", "Parameter estimates", "SS"],
        rows,
        data,
        "SS is the sum of squared differences from the estimated TPDF over lags "
        f"1-{max_lag}. The first rows are the paper's least squares. The misprinted "
        "formula has one power of φ too many, and no other result uses it. The "
        "calibrated fits are ours: they allow for the bias of the estimate, so their "
        "SS is that of the estimate which the model would give.",
    )


def table2(
    record: Record,
    observed: Observed,
    simulated: Mapping[str, Simulation],
    fits: Mapping[str, Estimate],
    estimator: str,
    families: Mapping[str, Family] = PAPER_FAMILIES,
) -> Table:
    """Table 2. Run lengths, observed and simulated from each model."""
    what = f"Length of a run above each quantile, in {record.step_name}"
    statistics = {"run_mean": "Mean", "run_sd": "Standard deviation"}
    return against_observed(
        what, statistics, record, observed, simulated, fits, estimator, families
    )


def table3(
    record: Record,
    observed: Observed,
    simulated: Mapping[str, Simulation],
    fits: Mapping[str, Estimate],
    estimator: str,
    families: Mapping[str, Family] = PAPER_FAMILIES,
) -> Table:
    """Table 3. Quantiles of three-step sums, observed and from each model."""
    what = record.origin.label("Quantiles of the sum of three consecutive anomalies")
    return against_observed(
        what, {"sum3": "Sum"}, record, observed, simulated, fits, estimator, families
    )


def against_observed(
    what: str,
    statistics: dict[str, str],
    record: Record,
    observed: Observed,
    simulated: Mapping[str, Simulation],
    fits: Mapping[str, Estimate],
    estimator: str,
    families: Mapping[str, Family],
) -> Table:
    """The observed and simulated `statistics`, and then the first one's 95% bands.

    `statistics` has the printed name of each, by its key.
    """
    caption = f"{what}. {record.subject}."
    if PAPER_MODEL in simulated:
        caption += f" The transformed-linear model has {FIT_NAMES[estimator]}."
    for sentence in open_fits_text({name: fits[name] for name in simulated}):
        caption += f" {sentence}"
    simulations = list(simulated.values())
    columns = [(title(one.family, families), fits[one.family]) for one in simulations]
    headings = [marked(name, fit.on_bound) for name, fit in columns]
    note = (
        f"A model's figure is the mean over {simulations[0].replicates} simulated "
        "records, and its band holds the central 95% of them. † The observed value "
        "lies inside the band."
    )
    return Table(
        caption,
        ["Statistic", "Quantile", "Observed", *headings],
        _mean_rows(statistics, observed, simulations)
        + _band_rows(statistics, observed, simulations),
        _level_data(list(statistics), observed, simulations, fits, estimator),
        f"{note} {bounds_note(columns)}".strip(),
    )


def _mean_rows(
    statistics: dict[str, str], observed: Observed, simulations: list[Simulation]
) -> list[list[str]]:
    rows = []
    for key, name in statistics.items():
        for i, level in enumerate(observed.levels):
            seen = observed.statistics[key][i]
            means = [one.statistics[key].mean[i] for one in simulations]
            rows.append([name, f"{level:g}", number(seen), *map(number, means)])
    return rows


def _band_rows(
    statistics: dict[str, str], observed: Observed, simulations: list[Simulation]
) -> list[list[str]]:
    key, name = next(iter(statistics.items()))
    rows = []
    for i, level in enumerate(observed.levels):
        row = [f"{name}, 95% band", f"{level:g}", ""]
        for simulation in simulations:
            band = simulation.statistics[key]
            cell = f"{number(band.lower[i])} to {number(band.upper[i])}"
            if band.holds(observed.statistics[key])[i]:
                cell += "†"
            row.append(cell)
        rows.append(row)
    return rows


def _level_data(
    keys: list[str],
    observed: Observed,
    simulations: list[Simulation],
    fits: Mapping[str, Estimate],
    estimator: str,
) -> list[Row]:
    data = []
    for i, level in enumerate(observed.levels):
        seen = {key: observed.statistics[key][i] for key in keys}
        data.append({"level": level, "series": "observed", **seen})
        for simulation in simulations:
            row: Row = {"level": level, "series": simulation.family}
            row |= {key: simulation.statistics[key].mean[i] for key in keys}
            band = simulation.statistics[keys[0]][i]
            row["lower"] = band.lower
            row["upper"] = band.upper
            row["observed_inside"] = bool(band.holds(seen[keys[0]]))
            if simulation.family == PAPER_MODEL:
                row["estimator"] = estimator
            row["method"] = fits[simulation.family].method
            row["on_bound"] = " ".join(fits[simulation.family].on_bound)
            data.append(row)
    return data


def marginal(record: Record, gpd: GPD) -> Table:
    """The GPD estimates and their standard errors."""
    label = record.origin.label
    return Table(
        f"Generalised Pareto fit to the upper tail of the anomalies. {record.subject}.",
        ["Quantity", "Estimate", "Standard error"],
        [
            ["Values", f"{len(record.values):,}", ""],
            [label("Threshold"), number(gpd.threshold, 3), ""],
            ["Exceedances", f"{gpd.n_exceedances:,}", ""],
            [label("Scale"), number(gpd.scale, 3), number(gpd.scale_se, 3)],
            ["Shape ξ", number(gpd.shape, 3), number(gpd.shape_se, 3)],
        ],
        [{"n": len(record.values)} | vars(gpd)],
        "The standard errors come from the observed information. They treat "
        "exceedances as independent, so they are too small when extremes cluster.",
    )


def models(
    record: Record,
    fits: Mapping[str, Estimate],
    families: Mapping[str, Family] = PAPER_FAMILIES,
) -> Table:
    """The parameters of each simulated model."""
    rows = []
    data = []
    for fit in fits.values():
        estimates = parameters_text(fit.parameters, fit.on_bound)
        rows.append([title(fit.family, families), estimates, fit.method])
        for name, value in fit.parameters.items():
            row: Row = {"family": fit.family, "parameter": name, "estimate": value}
            data.append(row | {"on_bound": name in fit.on_bound})
    notes = [family.note for name, family in families.items() if name in fits]
    return Table(
        f"The models that are simulated. {record.subject}.",
        ["Model", "Parameter estimates", "Fitted by"],
        rows,
        data,
        " ".join(filter(None, notes)).format(steps=record.step_name),
    )
