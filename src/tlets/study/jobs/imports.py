"""The source files behind a step. Snakemake notices an edit only to a file that a rule declares."""

import ast
import hashlib
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

PACKAGE = Path(__file__).parents[2]


def modules(*roots: Callable[..., Any] | str) -> list[str]:
    """The files of these functions, or of modules named from `tlets` down, and all that those import from it."""
    names = [root if isinstance(root, str) else root.__module__.removeprefix("tlets.") for root in roots]
    found: set[Path] = set()
    waiting = [_file(name) or _missing(name) for name in names]
    while waiting:
        if (file := waiting.pop()) not in found:
            found.add(file)
            waiting += _imported(file)
    return sorted(map(str, found))


@cache
def code_digests() -> dict[str, str]:
    """Checksums of the code that computes a station's `numbers`, and of the code for `drawing` them."""
    digests = {"numbers": hashlib.sha256(), "drawing": hashlib.sha256()}
    for file in sorted([*PACKAGE.rglob("*.py"), *PACKAGE.rglob("*.html")]):
        top = file.relative_to(PACKAGE).parts[0]
        if top not in ("cli", "theory"):
            digests["drawing" if top == "outputs" else "numbers"].update(file.read_bytes())
    return {name: digest.hexdigest()[:16] for name, digest in digests.items()}


def templates() -> list[str]:
    return sorted(map(str, PACKAGE.rglob("*.html")))


def _file(name: str) -> Path | None:
    path = PACKAGE.joinpath(*name.split("."))
    return next((file for file in (path.with_suffix(".py"), path / "__init__.py") if file.is_file()), None)


def _missing(name: str) -> Path:
    raise ModuleNotFoundError(f"tlets.{name}")


@cache
def _imported(file: Path) -> list[Path]:
    files = []
    for node in ast.walk(ast.parse(file.read_bytes())):
        if isinstance(node, ast.ImportFrom) and (node.module or "").startswith("tlets."):
            module = str(node.module).removeprefix("tlets.")
            files += [
                _file(f"{module}.{alias.name}") or _file(module) or _missing(module) for alias in node.names
            ]
    return files
