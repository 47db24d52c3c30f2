"""The source files behind a job. Snakemake notices an edit only to a file that a rule declares."""

import ast
from collections.abc import Callable
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from typing import Any

OURS = ("tlets", "tlets_files", "tlets_stations", "plumbing")
# Many results can print themselves as a table, but only a job that makes a table or a page runs that code.
TABLE, LATEX = "tlets._support.table", "tlets._support.latex"


def modules(*roots: Callable[..., Any] | str) -> list[str]:
    """The files of these functions or modules and of the job's runner, and all of ours that those import."""
    named = {root if isinstance(root, str) else root.__module__ for root in roots} | {"plumbing.runner"}
    found: set[str] = set()
    waiting = list(named)
    while waiting:
        name = waiting.pop()
        if name not in found and (name in named or name not in (TABLE, LATEX)):
            found.add(name)
            waiting += _imported(name)
    return sorted(str(_file(name)) for name in found)


def name_of(function: Callable[..., Any]) -> str:
    """As scripts/call.py takes it."""
    return f"{function.__module__}:{function.__name__}"


@cache
def _file(name: str) -> Path | None:
    top, *rest = name.split(".")
    spec = find_spec(top) if top in OURS else None
    if spec is None or spec.origin is None:
        return None
    path = Path(spec.origin).parent.joinpath(*rest)
    return next((file for file in (path / "__init__.py", path.with_suffix(".py")) if file.is_file()), None)


@cache
def _imported(name: str) -> list[str]:
    """Its package, and what it imports anywhere, inside functions too."""
    file = _file(name)
    if file is None:
        raise ModuleNotFoundError(name)
    names = [name.rpartition(".")[0]]
    for node in ast.walk(ast.parse(file.read_bytes())):
        if isinstance(node, ast.Import):
            names += [alias.name for alias in node.names]
        elif isinstance(node, ast.ImportFrom):
            module = ".".join([*_package(name, file, node.level), *filter(None, [node.module])])
            names += [module, *(f"{module}.{alias.name}" for alias in node.names)]
    return [one for one in names if _file(one)]


def _package(name: str, file: Path, level: int) -> list[str]:
    """Where a relative import of this `level` starts from."""
    parts = name.split(".") + (["__init__"] if file.stem == "__init__" else [])
    return parts[:-level] if level else []
