"""Results as strict JSON, with null for NaN. docs/outputs.md describes the files."""

import hashlib
import json
import math
import shutil
from collections.abc import Mapping, Sequence
from dataclasses import fields, is_dataclass
from pathlib import Path
from typing import Any, TypeVar

import cattrs
import numpy as np

from tlets._support.arrays import FloatArray, IntArray
from tlets._support.errors import InputError
from tlets._support.files import PathLike, whole_file

Paths = PathLike | Sequence[PathLike]
Json = dict[str, Any]

FORMAT_VERSION = 5
T = TypeVar("T")


def _float(value: float | None, _: type) -> float:
    return math.nan if value is None else float(value)


_converter = cattrs.Converter()
_converter.register_structure_hook(float, _float)
_converter.register_structure_hook_func(
    lambda kind: kind == FloatArray, lambda values, _: np.array(values, float)
)
_converter.register_structure_hook_func(
    lambda kind: kind == IntArray, lambda values, _: np.array(values, np.int64)
)


def copy(source: PathLike, target: PathLike) -> Path:
    with whole_file(target) as scratch:
        shutil.copyfile(source, scratch)
    return Path(target)


def write_files(folder: PathLike, files: Mapping[str, str | bytes]) -> None:
    """Write each content under its name in `folder`, whole or not at all."""
    for name, content in files.items():
        if isinstance(content, str):
            content = content.encode()
        with whole_file(Path(folder, name)) as scratch:
            scratch.write_bytes(content)


def checksum(path: PathLike) -> str:
    with open(path, "rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def plain(value: object) -> Any:
    """`value` in JSON's own types."""
    if is_dataclass(value):
        names = [field.name for field in fields(value) if field.init]
        return {name: plain(getattr(value, name)) for name in names}
    if isinstance(value, dict):
        return {key: plain(item) for key, item in value.items()}
    if isinstance(value, np.ndarray | np.generic):
        if np.isfinite(value).all():
            return value.tolist()
        return plain(value.tolist())
    if isinstance(value, list | tuple):
        return [plain(item) for item in value]
    if isinstance(value, float) and not math.isfinite(value):
        return None
    return value


def json_text(content: Json, indent: int | None = None) -> str:
    versioned = {"format_version": FORMAT_VERSION} | plain(content)
    return json.dumps(versioned, indent=indent, allow_nan=False) + "\n"


def read_json(path: PathLike) -> Json:
    try:
        content = json.loads(Path(path).read_bytes())
        newer = content["format_version"] > FORMAT_VERSION
    except OSError as error:
        raise InputError(
            f"{path} cannot be read ({error.strerror}); run the analysis again"
        ) from None
    except (ValueError, KeyError, TypeError):
        raise InputError(
            f"{path} is damaged, or was not written by tlets; run the analysis again"
        ) from None
    if newer:
        raise InputError(
            f"{path} has format version {content['format_version']}, and this tlets "
            f"reads up to {FORMAT_VERSION}; upgrade tlets"
        )
    return content


def part_text(part: object, made_from: Json | None = None) -> str:
    """A step's result as JSON, with the record and settings that it was `made_from`."""
    return json_text(
        {"kind": type(part).__name__, "made_from": made_from or {}, "content": part}
    )


def load_part(path: PathLike, kind: type[T]) -> tuple[T, Json]:
    """A step's result, and what it was made from if the file says."""
    stored = read_json(path)
    try:
        part = _converter.structure(stored["content"], kind)
        return part, dict(stored.get("made_from", {}))
    except (KeyError, TypeError, ValueError, cattrs.BaseValidationError):
        raise InputError(f"{path} is damaged; run the analysis again") from None


def check_belongs(path: PathLike, made_from: Json, expected: Json) -> None:
    """Refuse a part whose record or settings are not the `expected` ones."""
    for name, wanted in plain(expected).items():
        if made_from.get(name, wanted) == wanted:
            continue
        if name == "record":
            cause = "from another record"
        else:
            cause = f"with {name} = {made_from[name]}, not {wanted}"
        raise InputError(
            f"{path} belongs to another analysis: it was made {cause}; "
            "remove it, and run the analysis again"
        )
