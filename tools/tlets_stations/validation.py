"""The error of the answers on held-out seasons, beside that of counting."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from tlets._support.arrays import FloatArray
from tlets._support.display import PrintsSummary, number
from tlets._support.errors import InputError
from tlets._support.table import Table
from tlets.estimate.anomalies import Record
from tlets_stations.analysis import analyse
from tlets_stations.estimate.estimator import Estimator
from tlets_stations.model.model import fit_model
from tlets_stations.model.spells import spell_counts
from tlets_stations.question import DURATIONS
from tlets_stations.record.gaps import fill_short_gaps
from tlets_stations.record.layout import FULL, coverage, part_of, record_layout
from tlets_stations.report.rows import Row
from tlets_stations.station import Station

if TYPE_CHECKING:
    import pandas as pd

LEVELS = {"ordinary": (0.5, 0.75, 0.9), "extreme": (0.95, 0.98, 0.995)}
NOTE = (
    "Each method sees alternate full seasons, and says how many spells to expect in "
    "the others, for three quantiles and five durations. The error is the mean of "
    "|log((observed + 1) / (expected + 1))|, so a ratio below 1 favours tlets. Gaps of "
    "up to three steps are filled first."
)


@dataclass(frozen=True)
class Validation(PrintsSummary):
    """`rows` has the errors of each record, for ordinary and for extreme levels."""

    rows: list[Row]

    def summary(self) -> Table:
        cells = []
        for row in self.rows:
            errors = [number(row[name], 3) for name in ("counting", "tlets")]
            spells = f"{row['levels']}, {row['side']}"
            cells.append([row["record"], spells, *errors, number(row["ratio"])])
        header = ["Record", "Spells", "Counting's error", "Ours", "Ratio"]
        caption = "The error in the number of spells, on held-out seasons."
        return Table(caption, header, cells, self.rows, NOTE)


def validate(
    series: "pd.Series",
    season: str | Sequence[str] | None = None,
    years: str | Sequence[int] | None = None,
    **options: Any,
) -> Validation:
    """Fit on alternate seasons, and score on the others. See `analyse` for the rest."""
    return Validation(score(analyse(series, season, years, **options)))


def score(station: Station) -> list[Row]:
    record = station.side().record
    full = np.flatnonzero(coverage(record) >= FULL)
    if len(full) < 2:
        raise InputError(
            f"the record has {len(full)} seasons with {FULL:.0%} of their values, and "
            "holding some out needs two; use more years, or a shorter --season"
        )
    seasons = record_layout(record).seasons
    halves = [part_of(record, np.isin(seasons, full[i::2])) for i in (0, 1)]
    seed = station.settings.seed
    estimators = [Estimator(half, fit_model(half), seed) for half in halves]
    rows = []
    for name, levels in LEVELS.items():
        first = _errors(estimators[0], halves[1], levels)
        second = _errors(estimators[1], halves[0], levels)
        counting, ours = (first + second) / 2
        row: Row = {"record": record.origin.name, "period": station.record.period}
        row |= {"side": "low" if record.below else "high", "levels": name}
        ratio = ours / counting if counting else np.nan
        rows.append(row | {"counting": counting, "tlets": ours, "ratio": ratio})
    return rows


def _errors(seen: Estimator, unseen: Record, levels: tuple[float, ...]) -> FloatArray:
    """The error of counting, and then ours."""
    record = seen.record
    unseen = fill_short_gaps(unseen)
    limits = np.quantile(record.signed, levels, method="lower")
    observed = spell_counts(unseen.signed, record_layout(unseen), limits, DURATIONS)
    counted = spell_counts(record.signed, seen.layout, limits, DURATIONS)
    columns = np.array(DURATIONS) - 1
    ours = [seen.rates(record.sign * limit).rate[0, columns] for limit in limits]
    rates = np.array([counted / seen.exposure, ours])
    expected = rates * len(unseen.values) / len(seen.season)
    return abs(np.log1p(expected) - np.log1p(observed)).mean(axis=(1, 2))
