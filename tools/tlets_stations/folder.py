"""An output folder, which keeps what tlets did not write.

New files are first written to a stage. One rename marks them as ready, and each then
takes the place of its old version. If a run is killed after that rename, every file is
still there, old or new, and the next command on the folder finishes the work.
"""

import os
import shutil
import tempfile
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from filelock import FileLock

from tlets._support.errors import InputError
from tlets._support.files import SCRATCH
from tlets._support.storage import json_text, plain, read_json, write_files

MANIFEST, LOCK = ".tlets.json", ".tlets.lock"
STAGE, READY = f"{SCRATCH}staged", f"{SCRATCH}ready"
Contents = Mapping[str, str | bytes]


@dataclass(frozen=True)
class Manifest:
    """The `files` that tlets wrote, what they are about, and the writer's `stamp`."""

    subject: dict[str, Any] | None = None
    files: list[str] = field(default_factory=list)
    stamp: dict[str, Any] | None = None


def manifest(root: Path) -> Manifest:
    try:
        found = read_json(root / MANIFEST)
        paths = [Path(name) for name in found["files"]]
        # The list may have been edited, and must not lead out of the folder.
        inside = [p for p in paths if not p.is_absolute() and ".." not in p.parts]
        files = [path.as_posix() for path in inside]
        return Manifest(found["subject"], files, found["stamp"])
    except (InputError, KeyError, TypeError):
        return Manifest()


def check_writable(folder: Path) -> None:
    """Refuse, before any work, a folder that cannot be written to or made."""
    places = folder, *folder.absolute().parents
    nearest = next(path for path in places if os.path.exists(path))
    if not nearest.is_dir():
        raise InputError(f"{nearest} is a file, not a folder; choose another --out")
    try:
        tempfile.TemporaryFile(dir=nearest, prefix=SCRATCH).close()
    except OSError as error:
        raise InputError(
            f"{nearest} cannot be written to ({error.strerror}); choose another --out"
        ) from None


def check_free(root: Path, subject: dict[str, Any], force: bool) -> None:
    """Refuse a folder that holds anything but earlier outputs about `subject`."""
    recover(root)
    found = manifest(root)
    for place in sorted({root, *((root / name).parent for name in found.files)}):
        check_writable(place)
    if force or not root.exists() or found.subject == plain(subject):
        return
    others = sorted(x for x in os.listdir(root) if not x.startswith((SCRATCH, LOCK)))
    if others:
        what = f"other work, such as {others[0]}"
        if MANIFEST in others:
            what = "the results of another analysis"
        raise InputError(
            f"{root} holds {what}; choose another --out, or add --force to write there "
            "all the same"
        )


def keep_inputs(inputs: Iterable[Path], root: Path, *names: str) -> None:
    """Refuse, even with force, a file that is one of `names` or lies below one."""
    places = [(root / name).resolve() for name in names]
    for path in inputs:
        if any(path.resolve().is_relative_to(place) for place in places):
            raise InputError(f"{path} lies where the outputs go; choose another --out")


@contextmanager
def locked(root: Path) -> Iterator[None]:
    """Wait for any other run on the folder, and finish what a killed one left."""
    lock = FileLock(root / LOCK)
    with suppress(OSError):  # a read-only folder can have no lock, and needs none
        lock.acquire()
    try:
        _finish(root)
        yield
    finally:
        lock.release()


def recover(root: Path) -> None:
    if os.path.exists(root / READY):
        with locked(root):
            pass


def publish(
    root: Path,
    files: Contents,
    subject: dict[str, Any],
    force: bool = False,
    stamp: dict[str, Any] | None = None,
) -> list[str]:
    """Write `files` in place of the last outputs. Give the other work that is lost."""
    check_writable(root)
    root.resolve().mkdir(parents=True, exist_ok=True)
    with locked(root):
        check_free(root, subject, force)
        before = manifest(root)
        _check_ours(root, files, before, force)
        lost = {name for name in [*files, *before.files] if (root / name).is_file()}
        if before.subject == plain(subject):
            lost -= set(before.files)
        _write(root, files, Manifest(subject, list(files), stamp))
    return sorted(lost)


def amend(root: Path, files: Contents) -> None:
    """Replace some of the outputs of a locked folder, and leave the rest."""
    before = manifest(root)
    if before.subject is None:  # the workflow's folder, which has no list of its files
        _write(root, files, None)
        return
    _check_ours(root, files, before, force=False)
    names = list(dict.fromkeys([*before.files, *files]))
    _write(root, files, replace(before, files=names))


def _check_ours(root: Path, files: Contents, before: Manifest, force: bool) -> None:
    for name in files:
        path = root / name
        if path.is_dir() or (path.exists() and name not in before.files and not force):
            raise InputError(f"{path} was not written by tlets; move it, and try again")
        check_writable(path.parent)


def _write(root: Path, files: Contents, listed: Manifest | None) -> None:
    try:
        write_files(root / STAGE, files)
        if listed:
            write_files(root / STAGE, {MANIFEST: json_text(vars(listed), indent=1)})
        (root / STAGE).replace(root / READY)
        _finish(root)
    finally:
        _finish(root)  # if that was interrupted


def _finish(root: Path) -> None:
    """Put the ready files in place. This too may be interrupted, and run again."""
    shutil.rmtree(root / STAGE, ignore_errors=True)
    ready = root / READY
    if not os.path.exists(ready):
        return
    check_writable(root)
    if (ready / MANIFEST).exists():
        for name in set(manifest(root).files) - set(manifest(ready).files):
            if (root / name).is_file():
                (root / name).unlink()
    for path in sorted(path for path in ready.rglob("*") if path.is_file()):
        target = root / path.relative_to(ready)
        target.parent.mkdir(parents=True, exist_ok=True)
        path.replace(target)
    shutil.rmtree(ready)
