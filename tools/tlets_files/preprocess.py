"""Steps 1 to 4: from a series, or a study's file, to anomalies."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from tlets._support.arrays import FloatArray, is_dated, vector
from tlets._support.errors import InputError
from tlets._support.settings import Settings, options_of
from tlets._support.storage import Paths
from tlets.estimate.anomalies import (
    Record,
    dated_record,
    parse_season,
    parse_years,
    undated_record,
)
from tlets.estimate.origin import GUST, Origin
from tlets.estimate.series import series_stamps
from tlets_files.downloads.identity import mismatch
from tlets_files.options import LABEL_KEYS, ReadOptions
from tlets_files.provenance import failed_steps, origin_of
from tlets_files.quality import check_few, check_quality
from tlets_files.regular import as_seconds, find_strays, regularise
from tlets_files.reports import Reports

Season = str | Sequence[str] | None
Years = str | Sequence[int] | None


def prepare(
    series: ArrayLike,
    season: Season = None,
    years: Years = None,
    gaps: str = "keep",
    below: bool = False,
) -> Record:
    """Keep a season of each year, and find the mean cycle.

    `series` is dated, as `read` gives it; a plain array is taken as hourly anomalies.
    `season` and `years` are the part to keep, such as ("09-22", "12-22") and
    (1973, 2019), and by default all of it. `gaps` is "keep" for the true time axis, or
    "concatenate". `below` says that the spells of interest are low ones.
    """
    values = vector(series, "series", gaps=True)
    origin = origin_of(series)
    if is_dated(series):
        reports = Reports(*series_stamps(series, "series"), values, origin)
        reports.failed = failed_steps(series)
        return checked_record(regularise(reports), reports, season, years, gaps, below)
    if season or years:
        raise InputError(
            "season and years need dates; give series as a pandas Series with a time "
            "index"
        )
    record = on_side(undated_record(values, origin, gaps), below)
    check_quality(record)
    return record


def checked_record(
    regular: tuple[np.ndarray, FloatArray, int],
    reports: Reports,
    season: Season,
    years: Years,
    gaps: str,
    below: bool,
) -> Record:
    """The record of a regular series, with a warning for whatever would mislead."""
    stamps, values, step = regular
    origin = reports.origin
    part = parse_season(season), parse_years(years), gaps
    record = dated_record(stamps, values, step, origin, *part)
    sound = ~find_strays(as_seconds(stamps))
    strays = np.isin(record.stamps, stamps[~sound])
    if strays.any():
        whole = record
        record = dated_record(stamps[sound], values[sound], step, origin, *part)
        _check_ordinary(record, whole.stamps[strays], whole.values[strays])
        origin.drop("an ordinary value, dated far from the others", strays.sum())
    if reports.failed is not None:
        failed = np.isin(record.stamps, reports.failed)
        record = replace(record, failed=record.offsets[failed])
    what = "values lie within --season and --years"
    check_few(origin, len(record.values), len(values), what)
    check_quality(record)
    return on_side(record, below)


def _check_ordinary(record: Record, stamps: np.ndarray, values: FloatArray) -> None:
    """Refuse stray values that would matter: those beyond most seasons' extremes."""
    _, first = np.unique(record.seasons, return_index=True)
    low = np.median(np.minimum.reduceat(record.values, first))
    high = np.median(np.maximum.reduceat(record.values, first))
    for stamp, value in zip(stamps, values, strict=True):
        if not low <= value <= high:
            raise InputError(
                f"the extreme value {record.origin.amount(value)} is dated {stamp}, "
                "over a year from all the others; correct its date, or leave it out "
                f"with --years {record.seasons[0]}:{record.seasons[-1]}"
            )


def on_side(record: Record, below: bool) -> Record:
    """A copy of the record whose spells are low ones if `below`, or else high ones."""
    if below and record.origin.floored and record.failed is None:
        if record.origin.quantity == GUST:
            raise InputError(
                "this record's blank gusts have no known value, so --below cannot be "
                "used; read the mean speed"
            )
        raise InputError(
            "this record does not say which steps fail its condition; read the file "
            "again, with --below"
        )
    return replace(record, below=bool(below))


def preprocess(file: Paths, study: Mapping[str, Any], settings: Settings) -> Record:
    """The record in a file, read and cut as the keys of `study` say."""
    return record_with_reports(file, study, settings.gaps)[0]


def record_with_reports(
    file: Paths, study: Mapping[str, Any], gaps: str
) -> tuple[Record, Reports]:
    """The record of `preprocess`, and the file's rows from which it was made."""
    from tlets_files.reading import as_series, read_reports  # it loads pandas

    keys = study.keys() & options_of(ReadOptions)
    options = ReadOptions(**{key: study[key] for key in keys})
    reports = read_reports(file, options)
    series = as_series(reports, options)
    # Another station's numbers must never go out under this study's name.
    if "expect" in study and (problem := mismatch(reports.origin, study["expect"])):
        raise InputError(
            f"{next(iter(reports.origin.files))} {problem}; replace the file in data/ "
            "(or below data/downloads/), or give that station a study of its own"
        )
    below = study.get("below", False)
    record = prepare(series, study.get("season"), study.get("years"), gaps, below)
    add_labels(record.origin, study)
    return record, reports


def add_labels(origin: Origin, study: Mapping[str, Any]) -> None:
    for key in LABEL_KEYS.keys() & study.keys():
        setattr(origin, key, study[key])
