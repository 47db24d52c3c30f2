"""Telling which station a file holds by what is inside it."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from tlets._support.errors import InputError
from tlets.estimate.origin import Origin
from tlets_files.joining import APART
from tlets_files.source import Source

Expect = Mapping[str, Any]  # the id, latitude and longitude of a station


def mismatch(origin: Origin, expect: Expect) -> str:
    """How the file's station differs from the expected one; nothing if they match."""
    found = np.array([origin.latitude, origin.longitude], dtype=float)
    wanted = np.array([expect.get("latitude"), expect.get("longitude")], dtype=float)
    place, is_there = "", True
    if not np.isnan(wanted).all():
        place = f" at {wanted[0]:g}, {wanted[1]:g}"
        is_there = bool((abs(found - wanted) <= APART).all())
    if is_there and expect["id"] in origin.station_ids:
        return ""
    return (
        f"holds station {'/'.join(origin.station_ids) or 'unknown'} at {found[0]:g}, "
        f"{found[1]:g}, but the study expects {expect['id']}{place}"
    )


def verify_hadisd(expect: Expect, source: Source) -> None:
    if source.is_netcdf and (problem := mismatch(hadisd_origin(source), expect)):
        raise InputError(f"it {problem}")


def hadisd_origin(source: Source) -> Origin:
    from tlets_files.netcdf import hadisd  # slow to import
    from tlets_files.netcdf.dataset import open_netcdf

    with open_netcdf(source) as dataset:
        if hadisd.recognises(dataset):
            return hadisd.read(dataset, source).origin
    return Origin()
