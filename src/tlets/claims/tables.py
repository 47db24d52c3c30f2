"""The table of claims, and the paper's published numbers beside ours."""

import math
from collections import Counter
from collections.abc import Iterator, Mapping
from itertools import product

from tlets._support.arrays import FloatArray
from tlets._support.bounds import Fit, bounds_note, marked
from tlets._support.display import number
from tlets._support.table import Row, Table
from tlets.claims import BORDERLINE, FAILS, HOLDS, REMARK, Checked
from tlets.claims.published import Published, columns_by_statistic
from tlets.estimate.anomalies import Record
from tlets.estimate.curves import CurveFit
from tlets.estimate.diagnostics import Diagnostics
from tlets.estimate.families import (
    GAUSSIAN_FITS,
    LINEAR_REAL_FITS,
    OPEN_FITS,
    PAPER_FAMILIES,
    Estimate,
    open_fits_text,
    title,
)
from tlets.estimate.marginal import GPD
from tlets.estimate.runs_and_sums import Observed
from tlets.estimate.simulate import Simulation
from tlets.estimate.tpdf import TPDF

CHI_LEVEL = 0.95
ALTERNATIVES = GAUSSIAN_FITS | LINEAR_REAL_FITS
WHERE = {
    "run_mean": "Table 2, mean run",
    "run_sd": "Table 2, SD of runs",
    "sum3": "Table 3, sum",
}
AGREES = "agrees"
EVERY_ROW = "n, counting rows with no speed"
COMPARISON_NOTE = (
    "The paper's model values come from one simulated series, so they agree if they "
    "lie in the central 95% of our replicates; about one in twenty will not, by "
    "chance. The other tolerances allow for rounding, for another version of the "
    "record and for choices that the paper leaves open. It reads χ off a plot; "
    f"ours is at {CHI_LEVEL}. It does not say whether its n counts rows with no speed, "
    "so n is shown both ways: the hours of the season and years that have a speed, "
    "which we analyse, and those that have any row."
)
# The greater of an absolute difference and a share of the published value. They were
# set without the record.
TOLERANCES = {
    "n": (0, 0.01),
    "anomaly_q95": (0.1, 0),
    "gpd_shape": (0.04, 0),  # twice its published standard error
    "gpd_shape_se": (0.005, 0),
    "chi_upper_lag1": (0.05, 0),
    "chi_lower_lag1": (0.05, 0),
    "tpdf_lag1": (0.03, 0),
    "two_sided_tpdf_lag1": (0.05, 0),
    "linear_positive_theta": (0.05, 0),
    "phi": (0.02, 0),
    "theta": (0.06, 0),  # twice the spread of refits to simulated records
    "ss": (0.02, 0.25),
    "run_mean": (0, 0.1),
    "run_sd": (0, 0.2),
    "sum3": (0, 0.03),
}


def claims(groups: list[Checked]) -> Table:
    """Each claim, with its computed value, expected value, tolerance and verdict."""
    every = [claim for group in groups for claim in group.claims]
    rows = []
    data = []
    for claim in every:
        values = [f"{claim.computed:z.5g}", f"{claim.expected:z.5g}", claim.tolerance]
        rows.append([claim.where, claim.statement, *values, _loud(claim.verdict)])
        data.append(
            {
                "where": claim.where,
                "claim": claim.statement,
                "computed": claim.computed,
                "expected": claim.expected,
                "tolerance": claim.tolerance,
                "verdict": claim.verdict,
            }
        )
    verdicts = Counter(claim.verdict for claim in every)
    return Table(
        f"Claims checked by computation. Of {len(every) - verdicts[REMARK]}, "
        f"{verdicts[HOLDS]} hold and {verdicts[FAILS]} do not; "
        f"borderline: {verdicts[BORDERLINE]}.",
        ["Where", "Claim", "Computed", "Expected", "Tolerance", "Verdict"],
        rows,
        data,
        "Numbers under Where are sections of the paper. A claim about several values "
        "shows the pair that disagrees most. For Table 2 and Figure 2, Expected is the "
        "paper's published value, and Computed the mean over series simulated from its "
        "published parameters. A borderline value lies near the edge of its band, "
        "inside for some seeds, and is not unusual as one among so many. A remark was "
        "made after the fact, and is no test.",
    )


def _loud(verdict: str) -> str:
    return verdict.upper() if verdict == FAILS else verdict


def comparison(
    published: Published,
    record: Record,
    gpd: GPD,
    tpdf: TPDF,
    diagnostics: Diagnostics,
    curve_fits: Mapping[str, CurveFit],
    observed: Observed,
    fits: Mapping[str, Estimate],
    simulated: Mapping[str, Simulation],
) -> Table:
    """Each number that the paper publishes, ours, and the difference.

    If `fits` and `simulated` hold both of a rival's `OPEN_FITS`, its published values
    have a row for each.
    """

    def at_level(chi: FloatArray) -> float:
        by_level = dict(zip(diagnostics.chi_levels, chi[0], strict=True))
        return by_level.get(CHI_LEVEL, math.nan)

    positive = fits["linear_positive"]
    text = {
        "anomaly_q95": observed.anomaly_q95,
        "gpd_shape": gpd.shape,
        "gpd_shape_se": gpd.shape_se,
        "chi_upper_lag1": at_level(diagnostics.chi_upper),
        "chi_lower_lag1": at_level(diagnostics.chi_lower),
        "tpdf_lag1": tpdf.tpdf[1],
        "two_sided_tpdf_lag1": tpdf.two_sided[1],
        "linear_positive_theta": positive.parameters.get("theta", math.nan),
    }
    counts = {
        "n": len(record.values),
        EVERY_ROW: record.origin.steps_with_row or math.nan,
    }
    stated = published["text"]
    rows = [
        _within("Text", name, stated["n"], count, "n") for name, count in counts.items()
    ]
    used: dict[str, Fit] = {}  # the fits behind the rows, by title
    for name in stated:
        if name == "n":
            continue
        row = _within("Text", name, stated[name], text[name], name)
        if name == "linear_positive_theta":
            used[title("linear_positive")] = positive
            row = _of_model(row, "linear_positive", positive)
        rows.append(row)
    for curve in curve_fits.values():
        theirs = published["fits"].get(curve.name.removesuffix("_printed"), {})
        ours = curve.parameters | {"ss": curve.ss}
        for name in theirs:
            what = f"{curve.title}: {name}"
            row = _within("Table 1", what, theirs[name], ours[name], name)
            used[curve.title] = curve
            rows.append(_of_model(row, curve.name, curve))
    for name, row in _by_level(published, observed, simulated):
        if name != "observed":
            used[title(name, PAPER_FAMILIES | ALTERNATIVES)] = fits[name]
            row = _of_model(row, name, fits[name])
        rows.append(row)
    return Table(
        "Published values (Mhatre and Cooley, March AFB) beside ours "
        f"({record.subject}). {_agreement(rows, fits)}",
        [
            "Where",
            "Quantity",
            "Published",
            "Ours",
            "Ours minus published",
            "Tolerance",
            "Verdict",
        ],
        [_cells(row) for row in rows],
        rows,
        f"{COMPARISON_NOTE} {bounds_note(used.items())}".strip(),
    )


def _cells(row: Row) -> list[str]:
    digits = 0 if row["quantity"] in ("n", EVERY_ROW) else 3
    return [
        row["where"],
        marked(row["quantity"], tuple(row["on_bound"].split())),
        f"{row['published']:g}",
        number(row["ours"], digits),
        number(row["difference"], digits),
        row["tolerance"],
        row["verdict"],
    ]


def _agreement(rows: list[Row], fits: Mapping[str, Estimate]) -> str:
    """How many rows agree. A rival with two fits is counted apart, under each."""
    shown = {row["model"] for row in rows}
    common = [row for row in rows if row["model"] not in ALTERNATIVES]
    sentences = [f"{_count(common)}."]
    if len(common) < len(rows):
        sentences = [
            f"{_count(common)}, not counting a model that is shown under two fits."
        ]
    for name, family in ALTERNATIVES.items():
        if name in shown:
            own = [row for row in rows if row["model"] == name]
            sentences.append(f"{family.title} ({name}): {_count(own)}.")
    sentences += open_fits_text(
        {name: fit for name, fit in fits.items() if name in shown}
    )
    return " ".join(sentences)


def _count(rows: list[Row]) -> str:
    agreeing = sum(row["verdict"] == AGREES for row in rows)
    return f"{agreeing} of {len(rows)} agree"


def _of_model(row: Row, name: str, fit: Fit) -> Row:
    """The row, with the model that gave our value and its parameters on a bound."""
    return row | {"model": name, "on_bound": " ".join(fit.on_bound)}


def _row(
    where: str, what: str, theirs: float, ours: float, tolerance: str, agrees: bool
) -> Row:
    if math.isnan(ours):
        verdict = "not computed"
    elif agrees:
        verdict = AGREES
    else:
        verdict = "differs"
    return {
        "where": where,
        "quantity": what,
        "published": theirs,
        "ours": ours,
        "difference": ours - theirs,
        "tolerance": tolerance,
        "verdict": verdict,
        "model": "",
        "on_bound": "",
    }


def _within(where: str, what: str, theirs: float, ours: float, kind: str) -> Row:
    absolute, share = TOLERANCES[kind]
    most = max(absolute, share * abs(theirs))
    tolerance = f"±{most:.0f}" if most > 99 else f"±{most:.2g}"
    return _row(where, what, theirs, ours, tolerance, abs(ours - theirs) <= most)


def _by_level(
    published: Published, observed: Observed, simulated: Mapping[str, Simulation]
) -> Iterator[tuple[str, Row]]:
    """The rows of Tables 2 and 3, each with the name of our series."""

    def row(statistic: str, name: str, level: float, theirs: float) -> Row:
        where = WHERE[statistic]
        what = f"{name} at {level}"
        if level not in observed.levels:
            return _row(where, what, theirs, math.nan, "", False)
        i = observed.levels.index(level)
        if name == "observed":
            ours = float(observed.statistics[statistic][i])
            return _within(where, what, theirs, ours, statistic)
        band = simulated[name].statistics[statistic]
        limits = f"{number(band.lower[i])} to {number(band.upper[i])}"
        agrees = bool(band[i].holds(theirs))
        return _row(where, what, theirs, float(band.mean[i]), limits, agrees)

    for statistic, columns in columns_by_statistic(published).items():
        for column, values in columns.items():
            by_level = zip(published["levels"], values, strict=True)
            names = _series_beside(column, simulated)
            for (level, theirs), name in product(by_level, names):
                yield name, row(statistic, name, level, theirs)


def _series_beside(column: str, simulated: Mapping[str, Simulation]) -> list[str]:
    """Our series for a published column: both fits, if the paper's is not known."""
    if column in OPEN_FITS and OPEN_FITS[column].keys() <= simulated.keys():
        return list(OPEN_FITS[column])
    return [column]
