"""Tying a Series to the file that it was read from, for only as long as it still holds that file's values.

pandas copies `attrs` through any arithmetic, so the Series carries a fingerprint to be checked against.
"""

import base64
import copy
import hashlib
from dataclasses import asdict
from typing import Any

import numpy as np

from tlets._support.arrays import FloatArray, is_dated
from tlets.estimate.origin import Origin
from tlets_files.reports import Parts

PROBES = 1000  # stamps with their values, by which a part of the series is recognised


def attach_origin(
    series: Any,
    origin: Origin,
    failed: np.ndarray | None = None,
    parts: Parts | None = None,
) -> None:
    if parts:
        columns = [
            parts.stamps.astype(np.int64),
            parts.values,
            parts.into.astype(np.int64),
        ]
        text = base64.b64encode(np.column_stack(columns).tobytes()).decode()
        series.attrs["parts"] = {
            "rows": text,
            "step_hours": parts.step_hours,
            "width": parts.width,
        }
    if failed is not None:
        series.attrs["failed"] = base64.b64encode(
            failed.astype("datetime64[s]").tobytes()
        ).decode()
    pairs = _pairs(series)
    telling = pairs[pairs[:, 1] != 0]  # a change of unit leaves 0 as it is
    probes = telling[:: len(telling) // PROBES + 1]
    series.attrs["origin"] = asdict(origin)
    series.attrs["fingerprint"] = {
        "whole": _digest(pairs),
        "values": _digest(pairs[:, 1]),
        "probes": base64.b64encode(
            probes.tobytes()
        ).decode(),  # text, which pandas copies and saves cheaply
        "unit": origin.unit,
    }


def failed_steps(series: Any) -> np.ndarray | None:
    """The stamps at which the series fails the --where condition that it was read with, or None."""
    text = series.attrs.get("failed")
    return (
        None if text is None else np.frombuffer(base64.b64decode(text), "datetime64[s]")
    )


def parts_of(series: Any) -> Parts | None:
    """The values that a Series of days or moving means was made from, or None."""
    found = getattr(series, "attrs", {}).get("parts")
    if found is None:
        return None
    stamps, values, into = (
        np.frombuffer(base64.b64decode(found["rows"])).reshape(-1, 3).T
    )
    stamps, into = (x.astype(np.int64).astype("datetime64[s]") for x in (stamps, into))
    return Parts(stamps, values, found["step_hours"], into, found["width"])


def origin_of(series: Any) -> Origin:
    """The origin attached to a Series, without the facts that later changes to the Series have made untrue."""
    attrs = getattr(series, "attrs", {})
    origin, mark = (
        Origin(**copy.deepcopy(attrs.get("origin", {}))),
        attrs.get("fingerprint"),
    )
    if mark is None:
        return origin
    pairs = _pairs(series)
    if _digest(pairs) == mark["whole"]:
        return origin
    changed = f"The series was changed after it was read from {', '.join(origin.files)}, so the file's checksum"
    origin.files, origin.n_rows, origin.dropped = {}, 0, {}
    if origin.unit != mark["unit"]:  # the user has named the new unit
        origin.file_unit = origin.unit
    elif _digest(pairs[:, 1]) != mark["values"] and not _most_probes_agree(
        pairs, mark["probes"]
    ):
        origin.unit, origin.file_unit, origin.quantity = "", "", "value"
        changed += ", unit"
    origin.notice(f"{changed} and row count do not describe it.")
    return origin


def _pairs(series: Any) -> FloatArray:
    """An array with a row (time in seconds, value) for each value that is not missing."""
    values = np.asarray(series, dtype=float)
    seconds = np.full(len(values), np.nan)
    if is_dated(series) and series.index.dtype.kind == "M":
        seconds = series.index.as_unit("s").asi8
    return np.column_stack([seconds, values])[~np.isnan(values)]


def _digest(numbers: FloatArray) -> str:
    return hashlib.sha256(numbers.tobytes()).hexdigest()


def _most_probes_agree(pairs: FloatArray, text: str) -> bool:
    probes = np.frombuffer(base64.b64decode(text)).reshape(-1, 2)
    _, here, there = np.intersect1d(pairs[:, 0], probes[:, 0], return_indices=True)
    return (
        len(here) > 0
        and np.isclose(pairs[here, 1], probes[there, 1], rtol=1e-6).mean() > 0.8
    )
