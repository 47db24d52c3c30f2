"""Choosing one place and one height from a netCDF variable."""

import numpy as np
from netCDF4 import Dataset, Variable

from tlets._support.arrays import FloatArray
from tlets._support.errors import InputError
from tlets.estimate.origin import Origin
from tlets_files.netcdf.dataset import attribute, filled, position
from tlets_files.options import ReadOptions
from tlets_files.tables.layout import listing
from tlets_files.tables.names import height_in

NEAR = 0.5  # degrees; on a coarser grid, one spacing


def choose_point(
    dataset: Dataset,
    variable: Variable,
    time: Variable,
    origin: Origin,
    options: ReadOptions,
) -> dict[str, int]:
    """The index of the chosen place and height along each dimension other than time."""
    others = [name for name in variable.dimensions if name not in time.dimensions]
    place = _place(dataset, others, origin, options.point)
    height_used = options.height in (None, height_in(variable.name))
    for name in others:
        if name in (*place, "expver"):
            continue
        size, levels = len(dataset.dimensions[name]), []
        if name in dataset.variables:
            levels = np.ravel(dataset[name][:]).tolist()
        if options.height in levels:
            place[name], height_used = levels.index(options.height), True
            origin.name += f", {name} {options.height:g}"
        elif size > 1:
            advice = "extract one"
            if levels:
                advice = f"give --height one of {listing(list(map(str, levels)))}"
            raise InputError(f"{variable.name} has {size} values of {name}; {advice}")
    if not height_used:
        raise InputError(
            f"{variable.name} has no height of {options.height:g}; leave out --height"
        )
    return place


def _coordinate(dataset: Dataset, dimensions: list[str], word: str) -> Variable | None:
    for name, one in dataset.variables.items():
        is_named = name.lower() in (word, word[:3])
        is_named |= attribute(one, "standard_name") == word
        if is_named and set(one.dimensions) <= set(dimensions):
            return one
    return None


def _place(
    dataset: Dataset, others: list[str], origin: Origin, point: str | None
) -> dict[str, int]:
    latitude = _coordinate(dataset, others, "latitude")
    longitude = _coordinate(dataset, others, "longitude")
    if latitude is None or longitude is None:
        if point:
            raise InputError(
                "the file has no latitudes and longitudes to choose from; leave out "
                "--point"
            )
        origin.latitude, origin.longitude = position(dataset)
        return {}
    north, east = filled(latitude[:]), filled(longitude[:])
    if latitude.dimensions != longitude.dimensions:
        north, east = np.meshgrid(north, east, indexing="ij")
    north, east = np.ravel(north), (np.ravel(east) + 180) % 360 - 180
    best = 0
    if point:
        best = _nearest(north, east, point)
        origin.notice(
            f"The point nearest to {point} is {north[best]:g},{east[best]:g}."
        )
    elif len(north) > 1:
        raise InputError(
            f"the file holds {len(north)} grid points or stations; choose the nearest "
            f"with --point, such as --point={north[0]:g},{east[0]:g}"
        )
    origin.latitude = round(float(north[best]), 4)
    origin.longitude = round(float(east[best]), 4)
    place = {}
    for name in reversed(dict.fromkeys(latitude.dimensions + longitude.dimensions)):
        best, place[name] = divmod(best, len(dataset.dimensions[name]))
    return place


def _nearest(north: FloatArray, east: FloatArray, point: str) -> int:
    def distances(latitude: float, longitude: float) -> FloatArray:
        across = ((east - longitude + 180) % 360 - 180) * np.cos(np.radians(latitude))
        return np.nan_to_num(np.hypot(north - latitude, across), nan=np.inf)

    try:
        latitude, longitude = map(float, point.split(","))
    except ValueError:
        raise InputError(
            "--point must be LATITUDE,LONGITUDE in degrees, such as 33.9,-117.25; not "
            f"{point!r}"
        ) from None
    away = distances(latitude, longitude)
    best = int(np.argmin(away))
    spacing = np.sort(distances(north[best], east[best]))[:2][-1]
    if away[best] > max(NEAR, spacing):
        raise InputError(
            f"--point {point} lies outside the file, whose nearest point is "
            f"{north[best]:g},{east[best]:g}; give the latitude first, and west as "
            "negative"
        )
    return best
