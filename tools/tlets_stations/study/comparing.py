"""Has the risk changed between two periods of a record?"""

import warnings
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from tlets._support.errors import DataWarning, InputError
from tlets._support.settings import Settings
from tlets.estimate.anomalies import Record
from tlets_files.preprocess import prepare
from tlets_stations.actual.basis import basis_of
from tlets_stations.answers.question import Question, question
from tlets_stations.answers.seasons import count_by_season
from tlets_stations.change.periods import Years, checked_years, in_period, rate_ratio
from tlets_stations.outputs.comparison import Comparison, Period
from tlets_stations.record import words


def compare(
    series: Any,
    before: str | Sequence[int],
    after: str | Sequence[int],
    threshold: float | str,
    duration: float | None = None,
    season: str | Sequence[str] | None = None,
    *,
    lull: float = 0,
    below: bool = False,
    gaps: str = "keep",
    faults: str = "leave_out",
) -> Comparison:
    """Compare the rate of spells in two periods.

    Parameters
    ----------
    series
        A dated Series, as `read` gives it.
    before, after
        The first and last year of each period, such as (1959, 1978). Each needs three seasons.
    threshold
        A number in the unit of the series, which for wind is m/s, or text with a unit, such as "25mph".
    duration, lull
        The least length of a spell, and the lull that it survives, in hours, or in days for a daily record.
    season
        The part of each year to keep, such as ("06-01", "10-31"). By default, all of it.
    below
        Whether the spells are low ones.
    gaps, faults
        As for `analyse`.

    Returns
    -------
    Comparison
        The `ratio` of the later rate to the earlier, its 95% limits `lower` and `upper`, and the `sentence`.
    """
    periods = checked_years(before, after)
    record = prepare(series, season, None, gaps, below)
    for text in record.origin.warnings:
        warnings.warn(text, DataWarning, stacklevel=2)
    return compare_periods(
        record,
        question(record, threshold, duration, lull),
        periods,
        Settings(faults=faults),
    )


def compare_periods(
    record: Record, asked: Question, periods: tuple[Years, Years], settings: Settings
) -> Comparison:
    if record.start is None:
        raise InputError(
            "periods need dates; give series as a pandas Series with a time index"
        )
    # The question is whether the level has changed, so an unusual season is not treated as a fault.
    basis = basis_of(record, replace(settings, as_of="whole"), odd_seasons=False)
    basis.check(record.sign * asked.threshold)
    seasons = count_by_season(basis.screened.used, asked)
    parts = [in_period(record, seasons, years) for years in periods]
    # A period is labelled by its first and last season in the record.
    before, after = (
        Period(
            (int(part.years[0]), int(part.years[-1])),
            int(part.counts.sum()),
            len(part.years),
            part.rate,
        )
        for part in parts
    )
    found = rate_ratio(*parts)
    return Comparison(
        found.ratio,
        found.lower,
        found.upper,
        before,
        after,
        record,
        asked,
        seasons,
        list(filter(None, [words.left_out(basis.screened)])),
    )
