"""The check of a fit as a user meets it: in words, as a table and as a figure."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from tlets._support.display import PrintsSummary, number
from tlets._support.table import Row, Table
from tlets.estimate.anomalies import Record
from tlets.estimate.check import HIGH, LOW, Check
from tlets.estimate.families import PAPER_MODEL, title
from tlets.figures.check import one_check, outcome
from tlets.figures.style import Picture, drawing_on

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# The families to try next, best first.
FADING = ("free_tail", "gaussian")  # their χ can keep falling
LASTING = (PAPER_MODEL, "markov_logistic")  # their χ levels off
CHI = (
    "χ is the share of the values above a quantile that are above it again some steps "
    f"later. Its fall is from the {LOW} quantile to the {HIGH} quantile, averaged over "
    "lags 1 and 2."
)


@dataclass(frozen=True, eq=False)
class ModelCheck(Check, PrintsSummary):
    """The result of `FittedModel.check`. `title` is the model's name in print."""

    title: str = field(default="", repr=False)

    @property
    def verdict(self) -> str:
        """What the check found, in plain words."""
        return verdict(self)

    @property
    def table(self) -> Table:
        """The record's χ beside the model's band, with a row for each lag and level."""
        data = _chi_data(self)
        rows = []
        for row in data:
            band = f"{row['lower']:.3f} to {row['upper']:.3f}"
            place = "inside" if row["inside"] else "outside"
            values = [f"{row[key]:.3f}" for key in ("observed", "model")]
            rows.append([str(row["lag"]), str(row["level"]), *values, band, place])
        header = ["Lag", "Level", "Record's χ", "Model's χ", "95% band", ""]
        caption = f"{self.title} model: the check of its fit"
        return Table(caption, header, rows, data, CHI)

    def summary(self) -> Table:
        """The p-value, the `table` and the `verdict`."""
        facts = {
            "Values": f"{self.n:,}",
            "Simulated series": str(len(self.simulated)),
            "Fall of χ in the record": number(self.fall, 3),
            "Fall of χ in the model": number(self.model_fall, 3),
            "p-value": number(self.p_value),
        }
        table = self.table
        note = f"{table.note}\n{self.verdict}"
        return Table(table.caption, table.header, table.rows, table.data, note, facts)

    def plot(self, ax: "Iterable[Axes] | None" = None) -> Picture:
        """Draw the `table`. `ax` may give a matplotlib Axes for each of the lags."""
        with drawing_on(ax):
            return one_check(self.title, self)


def verdict(check: Check) -> str:
    sentences = [_rejection(check) if check.rejected else _acquittal(check)]
    if check.height_error:
        side = "high" if check.height_error > 0 else "low"
        sentences.append(
            f"Whatever its fall, the model's χ is too {side} by "
            f"{abs(check.height_error):.2g} on average."
        )
    return " ".join(sentences)


def _rejection(check: Check) -> str:
    pace = "faster" if check.falls_faster else "more slowly"
    return (
        f"The check rejects this model (p = {check.p_value:.2f}): as the level rises, "
        f"the record's extremes lose their dependence {pace} than the model's, so "
        f'{_trust(check.trusted_levels)}, and try the family "{family_to_try(check)}".'
    )


def _trust(levels: tuple[float, ...]) -> str:
    if not levels:
        return "the check can vouch for the model at no level"
    if len(levels) == 1:
        return f"trust the model only near the {levels[0]} quantile"
    return f"trust the model only from the {levels[0]} up to the {levels[-1]} quantile"


def _acquittal(check: Check) -> str:
    return (
        f"The check does not reject this model (p = {check.p_value:.2f}), but with "
        f"{check.n:,} values it is likely to miss an error of less than "
        f"{check.margin:.2g} in how far χ falls between the {LOW} and {HIGH} quantiles "
        f"({number(check.fall)} in the record, {number(check.model_fall)} in the "
        "model), and it says nothing of higher levels."
    )


def family_to_try(check: Check) -> str:
    """A family whose χ can fall as the record's does, other than the one checked."""
    candidates = FADING if check.falls_faster else LASTING
    return next(name for name in candidates if name != check.family)


def _chi_data(check: Check) -> list[Row]:
    band = check.band
    inside = band.holds(check.observed)
    data: list[Row] = []
    for row, lag in enumerate(check.lags):
        for column, level in enumerate(check.levels):
            data.append(
                {
                    "lag": lag,
                    "level": level,
                    "observed": float(check.observed[row, column]),
                    "model": float(band.mean[row, column]),
                    "lower": float(band.lower[row, column]),
                    "upper": float(band.upper[row, column]),
                    "inside": bool(inside[row, column]),
                }
            )
    return data


def checks_table(record: Record, checks: Mapping[str, Check]) -> Table:
    """Whether each model's χ falls with the level as the record's does."""
    rows = []
    data: list[Row] = []
    for name, check in checks.items():
        height = "no error seen"
        if check.height_error:
            height = f"off by {check.height_error:+.2g}"
        falls = [check.fall, check.model_fall, check.margin]
        shown = [number(value, 3) for value in falls]
        rows.append([title(name), *shown, outcome(check), height])
        data.append(
            {
                "family": name,
                "record_fall": check.fall,
                "model_fall": check.model_fall,
                "margin": check.margin,
                "p_value": check.p_value,
                "height_error": check.height_error,
            }
        )
    return Table(
        f"The check of each model. {record.subject}.",
        ["Model", "Record's fall", "Model's fall", "Margin", "Check", "Height of χ"],
        rows,
        data,
        f"{CHI} A difference smaller than the margin is not rejected. The height is "
        "the mean χ over those levels and lags, model less record. It is given if "
        "every simulated series lies on one side of the record.",
    )
