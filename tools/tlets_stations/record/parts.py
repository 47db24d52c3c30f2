"""Faults among the values from which a record's days or moving means were made."""

from copy import deepcopy

import numpy as np

from tlets.estimate.anomalies import Record, dated_record
from tlets_files.reports import Parts
from tlets_stations.record.screening import screen


def note_faulty_parts(record: Record, parts: Parts | None) -> None:
    """Note the stamps of the values that have a faulty part, which a mean would hide."""
    if parts is None:
        return
    origin = deepcopy(record.origin)
    whole = dated_record(parts.stamps, parts.values, parts.step_hours, origin)
    later = np.arange(parts.width) * np.timedelta64(record.step_hours, "h")
    for kind, places in screen(whole).items():
        stamps = np.unique(parts.into[places, None] + later)
        record.origin.made_from_faults[kind] = stamps.astype(str).tolist()
