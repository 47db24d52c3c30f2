"""Finding a station's HadISD file among those that a user has put in a folder."""

import gzip
import json
import zlib
from contextlib import suppress
from pathlib import Path

from tlets._support.errors import InputError
from tlets._support.files import write_text
from tlets._support.storage import Json
from tlets.estimate.origin import Origin
from tlets_files.downloads.identity import Expect, hadisd_origin, mismatch
from tlets_files.source import NETCDF_MAGIC, Source


def find_hadisd(folder: Path, expect: Expect) -> list[Path]:
    """The HadISD files of a station in `folder`, whatever their names.

    Opening hundreds of files at every run would be slow, so what each holds is noted
    beside the downloads.
    """
    notes_file = folder / "downloads" / "stations.json"
    old = {}
    notes = {}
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
        if not file.is_file():
            return False
        with file.open("rb") as raw:
            start = raw.read(4)
        if start.startswith(b"\x1f\x8b"):
            with gzip.open(file) as unpacked:
                start = unpacked.read(4)
        return start.startswith(NETCDF_MAGIC)
    return False


def _station_in(file: Path) -> Json:
    try:
        origin = hadisd_origin(Source(file))
    except InputError:
        return {}
    return {
        "station_ids": origin.station_ids,
        "latitude": origin.latitude,
        "longitude": origin.longitude,
    }
