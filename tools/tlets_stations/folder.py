"""An output folder, which gets all of its new files or none, and keeps what tlets did not write."""

import os
import shutil
import sys
import tempfile
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from tlets._support.errors import InputError
from tlets._support.files import SCRATCH, PathLike
from tlets._support.storage import json_text, plain, read_json, write_files

MANIFEST, LOCK = ".tlets.json", ".tlets.lock"
STAGE = f"{SCRATCH}outputs"  # holds the new files until all are written, and then the old ones
JOURNAL = (
    f"{STAGE}/renames.json"  # exists only while the new and the old files change places
)


def check_writable(folder: Path) -> None:
    """Refuse a folder that cannot be written to, before any work. For a new one, try its nearest existing parent."""
    nearest = next(
        path for path in (folder, *folder.absolute().parents) if os.path.exists(path)
    )
    if not nearest.is_dir():
        raise InputError(f"{nearest} is a file, not a folder; choose another --out")
    try:
        tempfile.TemporaryFile(dir=nearest, prefix=SCRATCH).close()
    except OSError as error:
        raise InputError(
            f"{nearest} cannot be written to ({error.strerror}); choose another --out"
        ) from None


@contextmanager
def locked(folder: Path) -> Iterator[None]:
    """Hold the lock on `folder`. Any unfinished write that is found there was left by a dead run, and is undone."""
    from filelock import (
        FileLock,  # here, because a run that only reads has no need of it
    )

    lock = FileLock(folder / LOCK)
    with suppress(OSError):  # a read-only folder can have no lock, and needs none
        lock.acquire()
    try:
        _roll_back(folder)
        yield
    finally:
        if lock.is_locked:
            with suppress(OSError):  # on Windows, releasing the lock removes the file
                (folder / LOCK).unlink()
            lock.release()


def recover(root: PathLike) -> None:
    """Put back the earlier outputs, if a run was killed while it replaced them."""
    if os.path.exists(Path(root, JOURNAL)):
        with locked(Path(root)):
            pass


def manifest(folder: PathLike) -> dict[str, Any]:
    """What tlets last wrote here: its `subject`, its `files`, and the caller's `stamp`."""
    try:
        found = read_json(Path(folder, MANIFEST))
        files = list(filter(_is_inside, found["files"]))
        return {"subject": found["subject"], "files": files, "stamp": found["stamp"]}
    except (InputError, KeyError, TypeError):
        return {"subject": None, "files": [], "stamp": None}


def _is_inside(name: str) -> bool:
    """Whether a path stays inside its folder. A list on disk may have been edited, so its paths are checked."""
    return not Path(name).is_absolute() and ".." not in Path(name).parts


def check_free(folder: PathLike, subject: Any, force: bool) -> None:
    """Refuse a folder that holds anything but earlier outputs about `subject`."""
    root = Path(folder)
    recover(root)
    for place in sorted(
        {root, *((root / name).parent for name in manifest(root)["files"])}
    ):
        check_writable(place)
    if force or not root.exists() or manifest(root)["subject"] == plain(subject):
        return
    if others := sorted(
        path.name
        for path in root.iterdir()
        if not path.name.startswith((SCRATCH, LOCK))
    ):
        what = (
            "the results of another analysis"
            if MANIFEST in others
            else f"other work, such as {others[0]}"
        )
        raise InputError(
            f"{folder} holds {what}; choose another --out, or add --force to write there all the same"
        )


def keep_inputs(
    inputs: Iterable[Path],
    folder: Path,
    *names: str,
    problem: str = "lies where the outputs go",
) -> None:
    """Refuse, even with force, if an input is one of `names` in `folder`, or lies below one."""
    places = [(folder / name).resolve() for name in names]
    for path in inputs:
        if any(path.resolve().is_relative_to(place) for place in places):
            raise InputError(f"{path} {problem}; choose another --out")


def publish(
    folder: PathLike,
    files: Mapping[str, str | bytes],
    subject: Any,
    force: bool = False,
    stamp: Any = None,
) -> list[str]:
    """Write `files` by their paths below `folder`, in place of the last outputs.

    The result names the files that `force` replaced or removed, other than earlier outputs about `subject`.
    """
    root = Path(folder)
    check_writable(root)
    root.resolve().mkdir(parents=True, exist_ok=True)
    with locked(
        root
    ):  # a second run waits here, and then finds the first one's results
        check_free(root, subject, force)
        before = manifest(root)
        for name in files:
            if (root / name).is_dir() or (
                (root / name).exists() and name not in before["files"] and not force
            ):
                raise InputError(
                    f"{root / name} was not written by tlets; move it, or choose another --out"
                )
        own = before["files"] if before["subject"] == plain(subject) else []
        listed = json_text(
            {"subject": subject, "files": list(files), "stamp": stamp}, indent=1
        )
        replaced = _write(root, {MANIFEST: listed, **files}, before["files"])
    return sorted(set(replaced) - {MANIFEST, *own})


def tell_replaced(names: list[str]) -> None:
    if names:
        print("--force replaced:", ", ".join(names), file=sys.stderr)


def amend(root: Path, files: Mapping[str, str | bytes]) -> None:
    """Replace some of the outputs in a locked folder, and leave the rest. Either all are replaced or none."""
    found = manifest(root)
    if (
        found["subject"] is None
    ):  # the workflow's folder, which has no list of its files
        _write(root, files, [])
        return
    for name in files:
        if (root / name).exists() and name not in found["files"]:
            raise InputError(
                f"{root / name} was not written by tlets; move it, and ask again"
            )
    found["files"] = list(dict.fromkeys([*found["files"], *files]))
    _write(root, {MANIFEST: json_text(found, indent=1), **files}, [])


def _write(
    root: Path, files: Mapping[str, str | bytes], outdated: list[str]
) -> list[str]:
    """Put `files` in place, remove the `outdated` ones, and return the names of the old files that were removed.

    The last of `files` is removed first and put in place last, so its presence marks a complete set.
    """
    old = [
        name
        for name in dict.fromkeys([*reversed(list(files)), *outdated])
        if (root / name).is_file()
    ]
    renames = [(name, f"{STAGE}/old/{name}") for name in old] + [
        (f"{STAGE}/new/{name}", name) for name in files
    ]
    try:
        write_files(root / STAGE / "new", files)
        write_files(root, {JOURNAL: json_text({"renames": renames})})
        for source, target in renames:
            (root / target).parent.mkdir(parents=True, exist_ok=True)
            (root / source).replace(root / target)
        (root / JOURNAL).unlink()
    finally:
        _roll_back(root)
    return old


def _roll_back(root: Path) -> None:
    """Undo the renames of an unfinished write, and clear the stage. This too may be interrupted and run again."""
    if os.path.exists(root / JOURNAL):
        check_writable(root)
        for source, target in reversed(read_json(root / JOURNAL)["renames"]):
            was_renamed = (root / target).exists() and not (root / source).exists()
            if was_renamed and _is_inside(source) and _is_inside(target):
                (root / source).parent.mkdir(parents=True, exist_ok=True)
                (root / target).replace(root / source)
            if source.startswith(STAGE) and _is_inside(target):
                with suppress(
                    OSError
                ):  # a folder that was made for the new file, if it is empty
                    os.removedirs((root / target).parent)
        (root / JOURNAL).unlink()
    shutil.rmtree(root / STAGE, ignore_errors=True)
