"""The source files behind a job. Snakemake notices an edit only to a file that a rule declares."""

import re
from collections.abc import Callable
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from typing import Any

OURS = ("tlets", "tlets_files", "tlets_stations", "plumbing")
# Many results can print themselves as a table, but only a job that makes a table or a page runs that code.
TABLE, LATEX = "tlets._support.table", "tlets._support.latex"
# Parsing every file instead would add a second to each start of the workflow.
IMPORT = re.compile(r"^ *(?:from (\S+) )?import (\([^)]*\)|.*)", re.MULTILINE)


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
    for source, listed in IMPORT.findall(file.read_text(encoding="utf-8")):
        members = re.findall(r"\w[\w.]*", listed)
        names += [source, *(f"{source}.{member}" for member in members)] if source else members
    return [one for one in names if _file(one)]
