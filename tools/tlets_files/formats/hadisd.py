"""HadISD station files (Met Office Hadley Centre)."""

import re
from typing import Any

import numpy as np

from tlets.estimate.origin import WIND
from tlets_files.netcdf import position, time_axis
from tlets_files.reports import BLANK, Reports
from tlets_files.source import Source

STATION_ID = re.compile(r"[0-9A-Z]{6}-\d{5}")


def recognises(dataset: Any) -> bool:
    return {"windspeeds", "time"} <= dataset.variables.keys()


def read(dataset: Any, source: Source) -> Reports:
    dataset.set_auto_mask(
        False
    )  # the two codes mean different things, and are counted apart
    origin = source.origin("HadISD")
    origin.station_ids = _station_ids(dataset)
    if origin.station_ids:
        origin.name = f"HadISD {origin.station_ids[0]}"
    origin.latitude, origin.longitude = position(dataset)
    version = getattr(dataset, "hadisd_version", "")
    origin.credit = (
        f"HadISD {version}, Met Office Hadley Centre, Non-Commercial Government Licence"
    )
    origin.columns = {"time": "time", "value": "windspeeds"}
    origin.quantity, origin.unit, origin.file_unit = WIND, "m/s", "m/s"

    stamps = time_axis(dataset["time"])
    speeds = dataset["windspeeds"][:].astype(float).reshape(len(stamps))
    origin.n_rows = len(speeds)
    origin.drop(BLANK, np.isnan(speeds).sum())
    reports = Reports(stamps, stamps, speeds, origin)
    reports.discard(
        speeds < -1.5e30, "code -2e30 (removed by HadISD's quality control)"
    )
    reports.discard(speeds < -0.5e30, "code -1e30 (missing)")
    return reports


def _station_ids(dataset: Any) -> list[str]:
    """The file's id, or failing that the ids that its reports came from, commonest first.

    Version 2 files fill `station_id` with one repeated digit, so it cannot be relied on.
    """
    stated = [str(getattr(dataset, "station_id", ""))]
    dataset.set_auto_chartostring(False)
    if "station_id" in dataset.variables:
        stated.append(
            np.asarray(dataset["station_id"][:]).tobytes().decode("ascii", "ignore")
        )
    ids = [match[0] for text in stated if (match := STATION_ID.search(text))]
    if not ids and "input_station_id" in dataset.variables:
        letters = np.ascontiguousarray(dataset["input_station_id"][:])[::25].copy()
        if letters.ndim == 2:
            found, counts = np.unique(
                letters.view(f"S{letters.shape[1]}"), return_counts=True
            )
            texts = (
                text.decode("ascii", "ignore") for text in found[np.argsort(-counts)]
            )
            ids = [match[0] for text in texts if (match := STATION_ID.search(text))]
    return list(dict.fromkeys(ids))
