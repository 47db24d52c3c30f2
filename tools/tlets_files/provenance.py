"""Tying a Series to the file that it was read from, while it holds that file's values.

pandas copies `attrs` through any arithmetic, so the Series carries a fingerprint.
Arrays are kept there as text, which pandas copies and saves cheaply.
"""

import base64
import copy
import hashlib
from dataclasses import asdict
from typing import TYPE_CHECKING

import numpy as np

from tlets._support.arrays import FloatArray, is_dated
from tlets.estimate.origin import Origin
from tlets_files.regular import as_seconds, as_stamps
from tlets_files.reports import Parts, Reports

if TYPE_CHECKING:
    from pandas import Series

PROBES = 1000  # stamps with their values, by which a part of the series is recognised


def attach_origin(series: "Series", reports: Reports) -> None:
    if parts := reports.parts:
        columns = [as_seconds(parts.stamps), parts.values, as_seconds(parts.into)]
        series.attrs["parts"] = {
            "rows": _as_text(np.column_stack(columns)),
            "step_hours": parts.step_hours,
            "width": parts.width,
        }
    if reports.failed is not None:
        series.attrs["failed"] = _as_text(reports.failed)
    pairs = _pairs(series)
    telling = pairs[pairs[:, 1] != 0]  # a change of unit leaves 0 as it is
    series.attrs["origin"] = asdict(reports.origin)
    series.attrs["fingerprint"] = {
        "whole": _digest(pairs),
        "values": _digest(pairs[:, 1]),
        "probes": _as_text(telling[:: len(telling) // PROBES + 1]),
        "unit": reports.origin.unit,
    }


def failed_steps(series: "Series") -> np.ndarray | None:
    """The stamps at which the series fails the condition that it was read with."""
    if "failed" not in series.attrs:
        return None
    return _from_text(series.attrs["failed"]).view("datetime64[s]")


def parts_of(series: object) -> Parts | None:
    """The values that a Series of days or moving means was made from."""
    found = getattr(series, "attrs", {}).get("parts")
    if found is None:
        return None
    stamps, values, into = _from_text(found["rows"]).reshape(-1, 3).T
    step, width = found["step_hours"], found["width"]
    return Parts(as_stamps(stamps), values, step, as_stamps(into), width)


def origin_of(series: object) -> Origin:
    """The origin attached to a Series, less what changes to it have made untrue."""
    attrs = getattr(series, "attrs", {})
    origin = Origin(**copy.deepcopy(attrs.get("origin", {})))
    mark = attrs.get("fingerprint")
    if mark is None:
        return origin
    pairs = _pairs(series)
    if _digest(pairs) == mark["whole"]:
        return origin
    untrue = "checksum"
    if origin.unit != mark["unit"]:  # the user has named the new unit
        origin.file_unit = origin.unit
    elif _digest(pairs[:, 1]) != mark["values"] and not _agree(pairs, mark["probes"]):
        origin.unit, origin.file_unit, origin.quantity = "", "", "value"
        untrue += ", unit"
    origin.notice(
        f"The series was changed after it was read from {', '.join(origin.files)}, so "
        f"the file's {untrue} and row count do not describe it."
    )
    origin.files, origin.n_rows, origin.dropped = {}, 0, {}
    return origin


def _pairs(series: "Series") -> FloatArray:
    """A row (time in seconds, value) for each value that is not missing."""
    values = np.asarray(series, dtype=float)
    seconds = np.full(len(values), np.nan)
    if is_dated(series) and series.index.dtype.kind == "M":
        seconds = series.index.as_unit("s").asi8
    return np.column_stack([seconds, values])[~np.isnan(values)]


def _agree(pairs: FloatArray, text: str) -> bool:
    """Whether the series has the probes' values at most of the stamps they share."""
    probes = _from_text(text).reshape(-1, 2)
    _, here, there = np.intersect1d(pairs[:, 0], probes[:, 0], return_indices=True)
    same = np.isclose(pairs[here, 1], probes[there, 1], rtol=1e-6)
    return bool(same.sum() > 0.8 * len(same))


def _digest(numbers: FloatArray) -> str:
    return hashlib.sha256(numbers.tobytes()).hexdigest()


def _as_text(numbers: np.ndarray) -> str:
    return base64.b64encode(numbers.tobytes()).decode()


def _from_text(text: str) -> FloatArray:
    return np.frombuffer(base64.b64decode(text))
