"""Telling which station a file holds by what is inside it."""

import gzip
import json
import zlib
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

import numpy as np

from tlets._support.errors import InputError
from tlets._support.files import write_text
from tlets.estimate.origin import Origin
from tlets_files.joining import APART
from tlets_files.source import NETCDF_MAGIC, Source

Expect = Mapping[str, Any]  # the id, latitude and longitude of a station


def mismatch(origin: Origin, expect: Expect) -> str:
    """Say how the file's station differs from the expected one. The text is empty if they match."""
    found = np.array([origin.latitude, origin.longitude], dtype=float)
    wanted = np.array([expect.get("latitude"), expect.get("longitude")], dtype=float)
    place = "" if np.isnan(wanted).all() else f" at {wanted[0]:g}, {wanted[1]:g}"
    if expect["id"] in origin.station_ids and (not place or (abs(found - wanted) <= APART).all()):
        return ""
    return (
        f"holds station {'/'.join(origin.station_ids) or 'unknown'} at {found[0]:g}, {found[1]:g}, "
        f"but the study expects {expect['id']}{place}"
    )


def verify_hadisd(expect: Expect, source: Source) -> None:
    if source.is_netcdf and (problem := mismatch(_hadisd_origin(source), expect)):
        raise InputError(f"it {problem}")


def find_hadisd(folder: Path, expect: Expect) -> list[Path]:
    """The HadISD files of a station in `folder`, whatever their names.

    Opening hundreds of files at every run would be slow, so what each holds is noted beside the downloads.
    """
    notes_file, old, notes = folder / "downloads" / "stations.json", {}, {}
    with suppress(OSError, ValueError):
        old = json.loads(notes_file.read_bytes())
    found = []
    for file in sorted(file for file in folder.glob("*") if _is_netcdf(file)):
        key = f"{file.name} {file.stat().st_size} {file.stat().st_ctime_ns}"
        notes[key] = old[key] if key in old else _station_in(file)
        if not mismatch(Origin(**notes[key]), expect):
            found.append(file)
    if notes != old:
        with suppress(OSError, InputError):
            write_text(notes_file, json.dumps(notes))
    return found


def _is_netcdf(file: Path) -> bool:
    with suppress(OSError, EOFError, zlib.error):
        if file.is_file():
            with file.open("rb") as raw:
                packed = raw.peek(2).startswith(b"\x1f\x8b")
                return (gzip.open(raw) if packed else raw).read(4).startswith(NETCDF_MAGIC)
    return False


def _station_in(file: Path) -> dict[str, Any]:
    try:
        origin = _hadisd_origin(Source(file))
    except InputError:
        return {}
    return {"station_ids": origin.station_ids, "latitude": origin.latitude, "longitude": origin.longitude}


def _hadisd_origin(source: Source) -> Origin:
    from tlets_files.formats import hadisd  # here, because the readers load pandas
    from tlets_files.netcdf import open_netcdf

    with open_netcdf(source) as dataset:
        return hadisd.read(dataset, source).origin if hadisd.recognises(dataset) else Origin()
