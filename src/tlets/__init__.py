"""Transformed-linear models for time series extremes.

__init__.pyi lists the public names with their homes, some of which are in the two packages that are built on this
one. Each name loads on first use, so the import costs next to nothing.
"""

import ast
from importlib import import_module, resources
from typing import Any

__version__ = "0.1.0"

_HOMES = {
    line.names[0].name: str(line.module)
    for line in ast.parse(resources.files(__name__).joinpath("__init__.pyi").read_bytes()).body
    if isinstance(line, ast.ImportFrom)
}
__all__ = sorted(name for name in _HOMES if not name.startswith("_"))


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'tlets' has no attribute {name!r}")
    return getattr(import_module(_HOMES[name]), name)


def __dir__() -> list[str]:
    return __all__
