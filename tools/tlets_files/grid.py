"""Choosing one place and one height from a netCDF variable."""

from typing import Any

import numpy as np

from tlets._support.errors import InputError
from tlets.estimate.origin import Origin
from tlets_files.netcdf import position
from tlets_files.options import ReadOptions
from tlets_files.tables.layout import listing
from tlets_files.tables.names import height_in

NEAR = 0.5  # degrees; on a coarser grid, one spacing


def choose_point(
    dataset: Any, variable: Any, time: Any, origin: Origin, options: ReadOptions
) -> dict[str, int]:
    """The index of the chosen place and height along each dimension other than time."""
    place = _place(dataset, variable, time, origin, options.point)
    height_used = options.height in (None, height_in(variable.name))
    for name, size in zip(variable.dimensions, variable.shape, strict=True):
        if name in (*place, *time.dimensions, "expver"):
            continue
        levels = (
            np.ravel(dataset[name][:]).tolist() if name in dataset.variables else []
        )
        if options.height in levels:
            place[name], height_used = levels.index(options.height), True
            origin.name += f", {name} {options.height:g}"
        elif size > 1:
            advice = (
                f"give --height one of {listing(list(map(str, levels)))}"
                if levels
                else "extract one"
            )
            raise InputError(f"{variable.name} has {size} values of {name}; {advice}")
    if not height_used:
        raise InputError(
            f"{variable.name} has no height of {options.height:g}; leave out --height"
        )
    return place


def _coordinate(dataset: Any, variable: Any, time: Any, word: str) -> Any:
    for name, one in dataset.variables.items():
        named = (
            name.lower() in (word, word[:3])
            or getattr(one, "standard_name", "") == word
        )
        if named and set(one.dimensions) <= set(variable.dimensions) - set(
            time.dimensions
        ):
            return one
    return None


def _place(
    dataset: Any, variable: Any, time: Any, origin: Origin, point: str | None
) -> dict[str, int]:
    axes = [
        _coordinate(dataset, variable, time, word) for word in ("latitude", "longitude")
    ]
    if any(axis is None for axis in axes):
        if point:
            raise InputError(
                "the file has no latitudes and longitudes to choose from; leave out --point"
            )
        origin.latitude, origin.longitude = position(dataset)
        return {}
    dimensions = list(dict.fromkeys(name for axis in axes for name in axis.dimensions))
    north, east = (np.ma.filled(axis[:].astype(float), np.nan) for axis in axes)
    if axes[0].dimensions != axes[1].dimensions:
        north, east = np.meshgrid(north, east, indexing="ij")
    shape = [len(dataset.dimensions[name]) for name in dimensions]
    north, east = np.ravel(north), (np.ravel(east) + 180) % 360 - 180
    if not point and len(north) > 1:
        raise InputError(
            f"the file holds {len(north)} grid points or stations; choose the nearest with --point, such as "
            f"--point={north[0]:g},{east[0]:g}"
        )
    best = _nearest(north, east, point) if point else 0
    origin.latitude, origin.longitude = (
        round(float(north[best]), 4),
        round(float(east[best]), 4),
    )
    if point:
        origin.notice(
            f"The point nearest to {point} is {origin.latitude:g},{origin.longitude:g}."
        )
    return (
        dict(zip(dimensions, map(int, np.unravel_index(best, shape)), strict=True))
        if shape
        else {}
    )


def _nearest(north: np.ndarray, east: np.ndarray, point: str) -> int:
    def distances(latitude: float, longitude: float) -> np.ndarray:
        across = ((east - longitude + 180) % 360 - 180) * np.cos(np.radians(latitude))
        return np.nan_to_num(np.hypot(north - latitude, across), nan=np.inf)

    try:
        latitude, longitude = map(float, point.split(","))
    except ValueError:
        raise InputError(
            f"--point must be LATITUDE,LONGITUDE in degrees, such as 33.9,-117.25; not {point!r}"
        ) from None
    best = int(np.argmin(distances(latitude, longitude)))
    spacing = np.sort(distances(north[best], east[best]))[:2][-1]
    if not distances(latitude, longitude)[best] <= max(NEAR, spacing):
        raise InputError(
            f"--point {point} lies outside the file, whose nearest point is {north[best]:g},{east[best]:g}; "
            "give the latitude first, and west as negative"
        )
    return best
