"""The paper's Tables 1 to 3, and the GPD estimates, for any record."""

from collections.abc import Mapping

from tlets._support.bounds import bounds_note, marked
from tlets._support.display import number, parameters_text
from tlets._support.table import Table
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
    """Table 1. The paper's fits to the TPDF, its fit under the misprinted formula, and our calibrated fits."""
    curves = list(curve_fits.values())
    return Table(
        f"Transformed-linear models fitted to the TPDF. {record.origin.name}, {record.period}.",
        ["Model", "Parameter estimates", "SS"],
        [
            [c.title, parameters_text(c.parameters, c.on_bound), number(c.ss, 4)]
            for c in curves
        ],
        [
            {"model": c.name, "phi": "", "theta": ""}
            | c.parameters
            | {"ss": c.ss, "on_bound": " ".join(c.on_bound)}
            for c in curves
        ],
        f"SS is the sum of squared differences from the estimated TPDF over lags 1-{len(curves[0].fitted) - 1}. The "
        "first rows are the paper's least squares. The misprinted formula has one power of φ too many, and no other "
        "result uses it. The calibrated fits are ours: they allow for the bias of the estimate, so their SS is that "
        "of the estimate which the model would give.",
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
    """Table 3. Quantiles of three-step sums, observed and simulated from each model."""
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
    """Tabulate observed against simulated `statistics` (key: printed name), then the 95% bands of the first one."""
    first, simulations = next(iter(statistics)), list(simulated.values())
    rows, band_rows, data = [], [], []
    for key, name in statistics.items():
        for i, level in enumerate(observed.levels):
            values = [
                observed.statistics[key][i],
                *(s.statistics[key].mean[i] for s in simulations),
            ]
            rows.append([name, f"{level:g}", *map(number, values)])
    for i, level in enumerate(observed.levels):
        band_rows.append([f"{statistics[first]}, 95% band", f"{level:g}", ""])
        data.append(
            {"level": level, "series": "observed"}
            | {k: observed.statistics[k][i] for k in statistics}
        )
        for simulation in simulations:
            estimate = fits[simulation.family]
            band = simulation.statistics[first]
            inside = bool(band.holds(observed.statistics[first])[i])
            band_rows[-1].append(
                f"{number(band.lower[i])} to {number(band.upper[i])}{'†' if inside else ''}"
            )
            data.append(
                {"level": level, "series": simulation.family}
                | {key: simulation.statistics[key].mean[i] for key in statistics}
                | {
                    "lower": band.lower[i],
                    "upper": band.upper[i],
                    "observed_inside": inside,
                }
                | ({"estimator": estimator} if simulation.family == PAPER_MODEL else {})
                | {"method": estimate.method, "on_bound": " ".join(estimate.on_bound)}
            )
    caption = f"{what}. {record.origin.name}, {record.period}."
    if PAPER_MODEL in simulated:
        caption += f" The transformed-linear model has {FIT_NAMES[estimator]}."
    for sentence in open_fits_text({name: fits[name] for name in simulated}):
        caption += f" {sentence}"
    columns = [(title(s.family, families), fits[s.family]) for s in simulations]
    note = (
        f"A model's figure is the mean over {simulations[0].replicates} simulated records, and its band holds the "
        "central 95% of them. † The observed value lies inside the band."
    )
    return Table(
        caption,
        [
            "Statistic",
            "Quantile",
            "Observed",
            *(marked(name, fit.on_bound) for name, fit in columns),
        ],
        rows + band_rows,
        data,
        f"{note} {bounds_note(columns)}".strip(),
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


def models(
    record: Record,
    fits: Mapping[str, Estimate],
    families: Mapping[str, Family] = PAPER_FAMILIES,
) -> Table:
    """The parameters of each simulated model."""
    estimates = fits.values()
    notes = [
        family.note for name, family in families.items() if name in fits and family.note
    ]
    return Table(
        f"The models that are simulated. {record.origin.name}, {record.period}.",
        ["Model", "Parameter estimates", "Fitted by"],
        [
            [
                title(e.family, families),
                parameters_text(e.parameters, e.on_bound),
                e.method,
            ]
            for e in estimates
        ],
        [
            {
                "family": e.family,
                "parameter": name,
                "estimate": value,
                "on_bound": name in e.on_bound,
            }
            for e in estimates
            for name, value in e.parameters.items()
        ],
        " ".join(notes).format(steps=record.step_name),
    )
