"""What was read from a file, before any analysis."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from tlets._support.errors import InputError, naming
from tlets._support.settings import Settings
from tlets._support.storage import Paths
from tlets.estimate.anomalies import Record, parse_season, parse_years
from tlets_files.options import ReadOptions
from tlets_files.preprocess import checked_record
from tlets_files.reading import read_reports, regular_series
from tlets_files.regular import check_usable


def inspect(
    path: Paths,
    *,
    season: str | Sequence[str] | None = None,
    years: str | Sequence[int] | None = None,
    gaps: str = "keep",
    **options: Any,
) -> dict[str, Any]:
    """Summary statistics of a file's raw rows, and, under the key `record`, of what `analyse` would be given.

    `season`, `years` and `gaps` are as in `prepare`, and the other keywords as in `read`.
    """
    given = ReadOptions(**options)
    (
        parse_season(season),
        parse_years(years),
        Settings(gaps=gaps),
    )  # a mistake here is no fault of the file
    reports = read_reports(path, given)
    origin, valid = reports.origin, ~np.isnan(reports.values)
    with naming(", ".join(origin.files)):
        check_usable(reports)
    steps: dict[str, Any] = dict.fromkeys(
        ("step_hours", "n_steps", "coverage", "record")
    )
    try:
        stamps, regular, step = regular_series(reports, given)
        share = len(stamps) / float(
            (stamps[-1] - stamps[0]) / np.timedelta64(step, "h") + 1
        )
        steps |= {
            "step_hours": step,
            "n_steps": len(stamps),
            "coverage": round(share, 4),
        }
        steps["record"] = _figures(
            checked_record(stamps, regular, step, origin, season, years, gaps)
        )
    except InputError as error:  # the rows were read, and are worth showing
        origin.warn(f"The file cannot be analysed: {error}.")
    values, clock = reports.values[valid], reports.clock[valid]
    figures = {
        "max": round(float(values.max()), 6),
        "mean": round(float(values.mean()), 6),
    }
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
        "n_valid": len(values),
        "n_distinct_valid_stamps": len(np.unique(reports.utc[valid])),
        "first_valid": str(clock.min()),
        "last_valid": str(clock.max()),
        **figures,
        **{
            f"{name}_ms": value if origin.unit in ("m/s", "") else None
            for name, value in figures.items()
        },
        **steps,
        "dropped": origin.dropped,
        "notices": origin.notices,
        "warnings": origin.warnings,
        "sha256": origin.sha256,
    }


def _figures(record: Record) -> dict[str, Any]:
    return {
        "period": record.period,
        "n": len(record.values),
        "seasons": len(np.unique(record.seasons)),
        "first": str(record.stamps[0]),
        "last": str(record.stamps[-1]),
        "mean": round(float(record.values.mean()), 6),
        "max": round(float(record.values.max()), 6),
    }
