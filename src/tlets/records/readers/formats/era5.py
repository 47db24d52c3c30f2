"""ERA5 reanalysis at one grid point, as netCDF."""

from typing import Any

import numpy as np

from tlets.core.errors import InputError
from tlets.maths.arrays import FloatArray
from tlets.records.origin import WIND
from tlets.records.readers.netcdf import position, time_axis
from tlets.records.readers.source import Source
from tlets.records.reports import BLANK, Reports

HEIGHTS = (10, 100)


def recognises(dataset: Any) -> bool:
    return _height(dataset) is not None


def read(dataset: Any, source: Source) -> Reports:
    origin, height = source.origin("ERA5"), _height(dataset)
    time = "valid_time" if "valid_time" in dataset.variables else "time"
    stamps = time_axis(dataset[time])
    speeds = np.hypot(*(_at_one_point(dataset[f"{part}{height}"], len(stamps)) for part in "uv"))
    origin.latitude, origin.longitude = position(dataset)
    origin.name = f"ERA5 reanalysis at {height} m ({origin.latitude}, {origin.longitude})"
    origin.credit = "ERA5 reanalysis, Copernicus Climate Change Service"
    origin.columns = {"time": time, "value": f"u{height}, v{height}"}
    origin.quantity, origin.unit, origin.file_unit = WIND, "m/s", "m/s (u and v components)"
    origin.n_rows = len(speeds)
    origin.drop(BLANK, np.isnan(speeds).sum())
    return Reports(stamps, stamps, speeds, origin)


def _height(dataset: Any) -> int | None:
    return next((h for h in HEIGHTS if {f"u{h}", f"v{h}"} <= dataset.variables.keys()), None)


def _at_one_point(variable: Any, steps: int) -> FloatArray:
    sizes = dict(zip(variable.dimensions, variable.shape, strict=True))
    points = variable.size // max(steps * sizes.get("expver", 1), 1)
    if points != 1:
        raise InputError(f"the ERA5 file holds {points} grid points or levels; extract one")
    # Recent months come from a preliminary version (expver), which fills only what the final one lacks.
    return np.fmax.reduce(np.ma.filled(variable[:].astype(float), np.nan).reshape(steps, -1), axis=1)
