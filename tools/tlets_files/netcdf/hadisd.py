"""HadISD station files (Met Office Hadley Centre)."""

import re
from collections import Counter

import numpy as np
from netCDF4 import Dataset

from tlets.estimate.origin import WIND
from tlets_files.netcdf.dataset import attribute, position, time_axis
from tlets_files.reports import BLANK, Reports
from tlets_files.source import Source

STATION_ID = re.compile(r"[0-9A-Z]{6}-\d{5}")


def recognises(dataset: Dataset) -> bool:
    return {"windspeeds", "time"} <= dataset.variables.keys()


def read(dataset: Dataset, source: Source) -> Reports:
    dataset.set_auto_mask(False)  # its two codes mean different things
    origin = source.origin("HadISD")
    origin.station_ids = _station_ids(dataset)
    if origin.station_ids:
        origin.name = f"HadISD {origin.station_ids[0]}"
    origin.latitude, origin.longitude = position(dataset)
    origin.credit = (
        f"HadISD {attribute(dataset, 'hadisd_version')}, Met Office Hadley Centre, "
        "Non-Commercial Government Licence"
    )
    origin.columns = {"time": "time", "value": "windspeeds"}
    origin.quantity, origin.unit, origin.file_unit = WIND, "m/s", "m/s"

    stamps = time_axis(dataset["time"])
    speeds = dataset["windspeeds"][:].astype(float).reshape(len(stamps))
    origin.n_rows = len(speeds)
    origin.drop(BLANK, np.isnan(speeds).sum())
    reports = Reports(stamps, stamps, speeds, origin)
    removed = "code -2e30 (removed by HadISD's quality control)"
    reports.discard(speeds < -1.5e30, removed)
    reports.discard(speeds < -0.5e30, "code -1e30 (missing)")
    return reports


def _station_ids(dataset: Dataset) -> list[str]:
    """The file's id, or else the ids that its reports came from, commonest first.

    Version 2 fills `station_id` with one repeated digit.
    """
    dataset.set_auto_chartostring(False)

    def text(name: str, stride: int) -> str:
        if name not in dataset.variables:
            return ""
        letters = np.atleast_1d(dataset[name][:])[::stride]
        return letters.tobytes().decode("ascii", "ignore")

    stated = attribute(dataset, "station_id") + " " + text("station_id", 1)
    ids = STATION_ID.findall(stated)
    ids = ids or STATION_ID.findall(text("input_station_id", 25))
    return [station for station, _ in Counter(ids).most_common()]
