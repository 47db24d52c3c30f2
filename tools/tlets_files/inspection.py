"""What was read from a file, before any analysis."""

from typing import Any

import numpy as np

from tlets._support.errors import InputError, naming
from tlets._support.settings import Settings
from tlets._support.storage import Paths
from tlets.estimate.anomalies import Record, parse_season, parse_years
from tlets_files.options import ReadOptions
from tlets_files.preprocess import Season, Years, checked_record
from tlets_files.reading import read_reports, regular_series
from tlets_files.regular import check_usable
from tlets_files.reports import Parts, Reports


def inspect(path: Paths, **options: Any) -> dict[str, Any]:
    """Figures of a file's rows and, under `record`, of what `analyse` would be given.

    `season`, `years`, `gaps` and `below` are as in `prepare`, and the other keywords
    as in `read`.
    """
    return inspect_record(path, **options)[0]


def inspect_record(
    path: Paths,
    *,
    season: Season = None,
    years: Years = None,
    gaps: str = "keep",
    below: bool = False,
    **options: Any,
) -> tuple[dict[str, Any], Record | None, Parts | None]:
    """The figures of `inspect`, the record if there is one, and its days' parts."""
    given = ReadOptions(**options)
    # A mistake in these is no fault of the file, and is raised.
    parse_season(season)
    parse_years(years)
    Settings(gaps=gaps)

    reports = read_reports(path, given)
    record = None
    found: dict[str, Any] = dict.fromkeys(["step_hours", "n_steps", "coverage"])
    try:
        regular = regular_series(reports, given)
        stamps, _, step = regular
        span = (stamps[-1] - stamps[0]) / np.timedelta64(step, "h") + 1
        found["step_hours"] = step
        found["n_steps"] = len(stamps)
        found["coverage"] = round(len(stamps) / float(span), 4)
        record = checked_record(regular, reports, season, years, gaps, below)
    except InputError as error:  # any rows that were read are worth showing
        with naming(", ".join(reports.origin.files)):
            check_usable(reports)
        reports.origin.warn(f"The file cannot be analysed: {error}.")
    found["record"] = record and _record_figures(record)
    return _row_figures(reports) | found, record, reports.parts


def _row_figures(reports: Reports) -> dict[str, Any]:
    origin, valid = reports.origin, reports.valid
    highest = round(float(np.nanmax(reports.values)), 6)
    mean = round(float(reports.values[valid].mean()), 6)
    may_be_speed = origin.unit in ("m/s", "")
    return {
        "name": origin.name,
        "format": origin.format,
        "station": next(iter(origin.station_ids), None),
        "latitude": origin.latitude,
        "longitude": origin.longitude,
        "columns": origin.columns,
        "condition": origin.condition or None,
        "quantity": origin.quantity,
        "unit": origin.file_unit or None,
        "analysis_unit": origin.unit or None,
        "time_zone": origin.time_zone,
        "n_rows": origin.n_rows,
        "n_valid": int(valid.sum()),
        "n_distinct_valid_stamps": len(np.unique(reports.utc[valid])),
        "first_valid": str(reports.clock[valid].min()),
        "last_valid": str(reports.clock[valid].max()),
        "max": highest,
        "mean": mean,
        "max_ms": highest if may_be_speed else None,
        "mean_ms": mean if may_be_speed else None,
        "dropped": origin.dropped,
        "notices": origin.notices,
        "warnings": origin.warnings,
        "sha256": origin.sha256,
    }


def _record_figures(record: Record) -> dict[str, Any]:
    return {
        "period": record.period,
        "n": len(record.values),
        "seasons": len(np.unique(record.seasons)),
        "first": str(record.stamps[0]),
        "last": str(record.stamps[-1]),
        "mean": round(float(record.values.mean()), 6),
        "max": round(float(record.values.max()), 6),
    }
