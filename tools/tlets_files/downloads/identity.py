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
    """Say how the file's station differs from the expected one. The text is empty if they match."""
    found = np.array([origin.latitude, origin.longitude], dtype=float)
    wanted = np.array([expect.get("latitude"), expect.get("longitude")], dtype=float)
    place = "" if np.isnan(wanted).all() else f" at {wanted[0]:g}, {wanted[1]:g}"
    if expect["id"] in origin.station_ids and (
        not place or (abs(found - wanted) <= APART).all()
    ):
        return ""
    return (
        f"holds station {'/'.join(origin.station_ids) or 'unknown'} at {found[0]:g}, {found[1]:g}, "
        f"but the study expects {expect['id']}{place}"
    )


def verify_hadisd(expect: Expect, source: Source) -> None:
    if source.is_netcdf and (problem := mismatch(hadisd_origin(source), expect)):
        raise InputError(f"it {problem}")


def hadisd_origin(source: Source) -> Origin:
    from tlets_files.formats import hadisd  # here, because the readers load pandas
    from tlets_files.netcdf import open_netcdf

    with open_netcdf(source) as dataset:
        return (
            hadisd.read(dataset, source).origin
            if hadisd.recognises(dataset)
            else Origin()
        )
