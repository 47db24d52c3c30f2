"""From a study's files to its record, labelled with the source that gave it."""

from pathlib import Path

import numpy as np

from compendium.anomaly_file import read_column
from compendium.records import checked_files
from tlets.estimate.anomalies import Record, season_years, undated_record
from tlets.estimate.origin import WIND
from tlets_files.downloads.sources import Study
from tlets_files.preprocess import add_labels, on_side, record_with_reports
from tlets_files.reports import Parts, Reports


def preprocess(study: Study, gaps: str = "keep") -> Record:
    """The record of a study of the config."""
    files = checked_files(study)
    if study.get("anomalies") and files == [Path(study["anomalies"])]:
        record = _given_anomalies(study, gaps)
    else:
        record, reports = record_with_reports(files, study, gaps)
        if study.get("compare_with_paper"):
            record.origin.steps_with_row = steps_with_row(record, reports)
    if study.get("compare_with_paper") or study.get("isd"):
        _name_source(record)
    return record


def parts_of_study(study: Study) -> Parts | None:
    """The values that a study's days or moving means were made from, if it has any."""
    if not (study.get("daily") or study.get("moving_mean")):
        return None
    _, reports = record_with_reports(checked_files(study), study, "keep")
    return reports.parts


def _given_anomalies(study: Study, gaps: str) -> Record:
    values, origin = read_column(study["anomalies"])
    origin.unit = origin.file_unit = study.get("unit", "")
    if origin.unit == "m/s":
        origin.quantity = WIND
    add_labels(origin, study)
    return on_side(undated_record(values, origin, gaps), study.get("below", False))


def steps_with_row(record: Record, reports: Reports) -> int:
    """The steps of the season and years that have a row, with a value or without."""
    start, step = record.stamps[0], np.timedelta64(3600 * record.step_hours, "s")
    times = reports.utc if record.step_hours < 24 else reports.clock
    steps = start + np.unique((times - start + step // 2) // step) * step
    in_season, years = season_years(steps, record.season)
    first, last = record.years or (years.min(), years.max())
    return int(np.sum(in_season & (first <= years) & (years <= last)))


def _name_source(record: Record) -> None:
    """Put the source into the name, which every figure and table shows."""
    origin = record.origin
    if record.start is None:
        origin.source = "anomalies as supplied"
    elif origin.format.startswith("ISD"):
        origin.source = "NOAA ISD, not the paper's quality control"
        first, last = record.years or record.seasons[[0, -1]]
        absent = sorted(set(range(first, last + 1)) - set(record.seasons.tolist()))
        if absent:
            years = ", ".join(map(str, absent))
            origin.warn(f"ISD has no values for the season in {years}.")
    elif origin.format == "HadISD":
        origin.source = origin.credit.partition(",")[0].strip()
    else:
        origin.source = origin.format
    origin.name += f" ({origin.source})"
