"""Results as strict JSON, in which null stands for NaN. docs/outputs.md describes the files."""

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
from numpy.typing import NDArray

from tlets._support.errors import InputError
from tlets._support.files import PathLike, whole_file

Paths = PathLike | Sequence[PathLike]

FORMAT_VERSION = 5
T = TypeVar("T")

_converter = cattrs.Converter()
_converter.register_structure_hook(
    float, lambda value, _: math.nan if value is None else float(value)
)
_converter.register_structure_hook_func(
    lambda t: t == NDArray[np.float64], lambda x, _: np.array(x, float)
)
_converter.register_structure_hook_func(
    lambda t: t == NDArray[np.int64], lambda x, _: np.array(x, np.int64)
)


def copy(source: PathLike, target: PathLike) -> Path:
    with whole_file(target) as scratch:
        shutil.copyfile(source, scratch)
    return Path(target)


def write_files(folder: PathLike, files: Mapping[str, str | bytes]) -> None:
    """Write each content under its name in `folder`, whole or not at all."""
    for name, content in files.items():
        with whole_file(Path(folder, name)) as scratch:
            scratch.write_bytes(
                content.encode() if isinstance(content, str) else content
            )


def checksum(path: PathLike) -> str:
    with open(path, "rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def plain(value: Any) -> Any:
    """`value` in JSON's own types."""
    if is_dataclass(value):
        return {
            field.name: plain(getattr(value, field.name))
            for field in fields(value)
            if field.init
        }
    if isinstance(value, dict):
        return {key: plain(item) for key, item in value.items()}
    if isinstance(value, np.ndarray | np.generic):
        return value.tolist() if np.isfinite(value).all() else plain(value.tolist())
    if isinstance(value, list | tuple):
        return [plain(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value


def json_text(content: dict[str, Any], indent: int | None = None) -> str:
    versioned = {"format_version": FORMAT_VERSION} | plain(content)
    return json.dumps(versioned, indent=indent, allow_nan=False) + "\n"


def read_json(path: PathLike) -> dict[str, Any]:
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
            f"{path} has format version {content['format_version']}, and this tlets reads up to "
            f"{FORMAT_VERSION}; upgrade tlets"
        )
    return content


def part_text(part: Any, made_from: dict[str, Any] | None = None) -> str:
    """The JSON text of a step's result, with the record and settings that it was `made_from`."""
    return json_text(
        {"kind": type(part).__name__, "made_from": made_from or {}, "content": part}
    )


def load_part(path: PathLike, kind: type[T]) -> tuple[T, dict[str, Any]]:
    """Load a step's result and what it was made from. The latter is empty if the file does not say."""
    stored = read_json(path)
    try:
        return _converter.structure(stored["content"], kind), dict(
            stored.get("made_from", {})
        )
    except (KeyError, TypeError, ValueError, cattrs.BaseValidationError):
        raise InputError(f"{path} is damaged; run the analysis again") from None


def check_belongs(
    path: PathLike, made_from: dict[str, Any], expected: dict[str, Any]
) -> None:
    """Refuse a part that was made from another record, or under other settings, than `expected`."""
    for name, wanted in plain(expected).items():
        if made_from.get(name, wanted) != wanted:
            cause = (
                "from another record"
                if name == "record"
                else f"with {name} = {made_from[name]}, not {wanted}"
            )
            raise InputError(
                f"{path} belongs to another analysis: it was made {cause}; remove it, and run the analysis again"
            )
