"""Steps 1 to 4: from a series, or a study's file, to anomalies."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from tlets._support.arrays import FloatArray, is_dated, vector
from tlets._support.errors import InputError
from tlets._support.settings import Settings
from tlets._support.storage import Paths
from tlets.estimate.anomalies import (
    Record,
    dated_record,
    parse_season,
    parse_years,
    undated_record,
)
from tlets.estimate.origin import Origin
from tlets.estimate.series import series_stamps
from tlets_files.downloads.identity import mismatch
from tlets_files.options import LABEL_KEYS, ReadOptions
from tlets_files.provenance import failed_steps, origin_of
from tlets_files.quality import check_few, check_quality
from tlets_files.regular import regularise
from tlets_files.reports import Reports


def prepare(
    series: Any,
    season: str | Sequence[str] | None = None,
    years: str | Sequence[int] | None = None,
    gaps: str = "keep",
    below: bool = False,
) -> Record:
    """Keep a season of each year, and find the mean cycle.

    `series` is dated, as `read` gives it; a plain array is taken as hourly anomalies. `season` and `years` are the
    part to keep, such as ("09-22", "12-22") and (1973, 2019), and by default all of it. `gaps` is "keep" for the
    true time axis, or "concatenate". `below` says that the spells of interest are low ones.
    """
    values = vector(series, "series", gaps=True)
    origin = origin_of(series)
    if not is_dated(series):
        if season or years:
            raise InputError(
                "season and years need dates; give series as a pandas Series with a time index"
            )
        record = on_side(undated_record(values, origin, gaps), below)
        check_quality(record)
        return record
    regular = regularise(Reports(*series_stamps(series, "series"), values, origin))
    return checked_record(
        *regular, origin, season, years, gaps, below, failed_steps(series)
    )


def checked_record(
    stamps: np.ndarray,
    values: FloatArray,
    step_hours: int,
    origin: Origin,
    season: str | Sequence[str] | None,
    years: str | Sequence[int] | None,
    gaps: str,
    below: bool = False,
    failed: np.ndarray | None = None,
) -> Record:
    """The record of a regular series, with a warning in its origin for each thing that would mislead."""
    record = dated_record(
        stamps,
        values,
        step_hours,
        origin,
        parse_season(season),
        parse_years(years),
        gaps,
    )
    if failed is not None:
        record = replace(record, failed=record.offsets[np.isin(record.stamps, failed)])
    record = on_side(record, below)
    check_few(
        origin,
        len(record.values),
        len(values),
        "values lie within --season and --years",
    )
    check_quality(record)
    return record


def on_side(record: Record, below: bool) -> Record:
    """A copy of the record whose spells are low ones if `below` is true, and high ones otherwise."""
    if below and record.origin.floored and record.failed is None:
        raise InputError(
            "this record's blank gusts have no known value, so --below cannot be used; read the mean speed"
            if "no gust" in " ".join(record.origin.notices)
            else "this record does not say which steps fail its condition; read the file again, with --below"
        )
    return replace(record, below=bool(below))


def preprocess(file: Paths, study: Mapping[str, Any], settings: Settings) -> Record:
    """The record in a file, read and cut as the keys of `study` say."""
    return record_with_reports(file, study, settings.gaps)[0]


def record_with_reports(
    file: Paths, study: Mapping[str, Any], gaps: str
) -> tuple[Record, Reports]:
    """The record of `preprocess`, and the file's rows from which it was made."""
    from tlets_files.reading import (  # here, because it loads pandas
        as_series,
        read_reports,
    )

    options = ReadOptions(
        **{key: value for key, value in study.items() if key in vars(ReadOptions())}
    )
    reports = read_reports(file, options)
    series = as_series(reports, options)
    if "expect" in study:
        check_station(reports.origin, study["expect"])
    record = prepare(
        series, study.get("season"), study.get("years"), gaps, study.get("below", False)
    )
    add_labels(record.origin, study)
    return record, reports


def add_labels(origin: Origin, study: Mapping[str, Any]) -> None:
    for key in LABEL_KEYS.keys() & study.keys():
        setattr(origin, key, study[key])


def check_station(origin: Origin, expect: Mapping[str, Any]) -> None:
    """Refuse a file of another station, so that its numbers never go out under this study's name."""
    if problem := mismatch(origin, expect):
        raise InputError(
            f"{next(iter(origin.files))} {problem}; replace the file in data/ (or below data/downloads/), "
            "or give that station a study of its own"
        )
