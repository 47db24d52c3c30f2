"""An output folder, which gets all of its new files or none, and keeps what tlets did not write."""

import os
import re
import secrets
import shutil
import tempfile
import time
from collections.abc import Iterable, Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import Any

from tlets._support.errors import InputError
from tlets._support.files import SCRATCH, PathLike
from tlets_files.storage import json_text, plain, read_json

ABANDONED = 24 * 3600  # seconds, after which scratch that no lock vouches for is taken to have no owner

MANIFEST = ".tlets.json"


def check_writable(folder: Path) -> None:
    """Try the folder, or the nearest above it that exists, so that no work is done for nothing."""
    nearest = next(path for path in (folder, *folder.absolute().parents) if os.path.exists(path))
    if not nearest.is_dir():
        raise InputError(f"{nearest} is a file, not a folder; choose another --out")
    try:
        tempfile.TemporaryFile(dir=nearest, prefix=SCRATCH).close()
    except OSError as error:
        raise InputError(f"{nearest} cannot be written to ({error.strerror}); choose another --out") from None


@contextmanager
def locked(folder: Path) -> Iterator[None]:
    """Be the only run that stages outputs in `folder`. Any stage already there is then a dead run's, and goes."""
    with ExitStack() as stack:
        alone = False
        with suppress(ImportError, OSError):  # Windows and some network drives cannot lock a folder
            import fcntl

            handle = os.open(folder, os.O_RDONLY)
            stack.callback(os.close, handle)
            fcntl.flock(handle, fcntl.LOCK_EX)
            alone = True
        for path in folder.glob(f"{SCRATCH}*"):
            with suppress(OSError):
                _remove_if_dead(path, alone)
        yield


def _remove_if_dead(path: Path, alone: bool) -> None:
    if not re.fullmatch(r"[0-9a-f]+(\.\w+)?", path.name.removeprefix(SCRATCH)):
        return  # not a name that tlets gives
    is_old = time.time() - path.stat().st_mtime > ABANDONED
    if path.is_dir() and (alone or is_old):
        shutil.rmtree(path)
    elif is_old:
        path.unlink()


def manifest(folder: PathLike) -> dict[str, Any]:
    """What tlets last wrote here: its `subject`, its `files`, and the caller's `stamp`."""
    path = Path(folder, MANIFEST)
    try:
        found = read_json(path)
        # Only plain paths below the folder, because these are the files that a later run removes.
        inside = [
            name for name in found["files"] if not Path(name).is_absolute() and ".." not in Path(name).parts
        ]
        return {"subject": found["subject"], "files": inside, "stamp": found["stamp"]}
    except (InputError, KeyError, TypeError):
        return {"subject": None, "files": [], "stamp": None}


def check_free(folder: PathLike, subject: Any, force: bool) -> None:
    """Refuse a folder that holds anything but earlier outputs about `subject`."""
    root = Path(folder)
    for place in sorted({root, *((root / name).parent for name in manifest(root)["files"])}):
        check_writable(place)
    if force or not root.exists() or manifest(root)["subject"] == plain(subject):
        return
    if others := sorted(path.name for path in root.iterdir() if not path.name.startswith(SCRATCH)):
        what = "the results of another analysis" if MANIFEST in others else f"other work, such as {others[0]}"
        raise InputError(
            f"{folder} holds {what}; choose another --out, or add --force to write there all the same"
        )


def keep_inputs(
    inputs: Iterable[Path], folder: Path, *names: str, problem: str = "lies where the outputs go"
) -> None:
    """Refuse, even with force, if an input is one of `names` in `folder`, or lies below one."""
    places = [(folder / name).resolve() for name in names]
    for path in inputs:
        if any(path.resolve().is_relative_to(place) for place in places):
            raise InputError(f"{path} {problem}; choose another --out")


def publish(
    folder: PathLike, files: Mapping[str, str | bytes], subject: Any, force: bool = False, stamp: Any = None
) -> None:
    """Write `files` by their paths below `folder`, in place of the last outputs.

    The last of `files` is the first to go and the last to come, so it marks a whole set even after a power cut.
    """
    root = Path(folder)
    check_writable(root)
    parent = root.resolve().parent
    parent.mkdir(parents=True, exist_ok=True)
    with locked(parent), locked(root):  # a second run waits here, and then finds the first one's results
        try:
            _publish(root, files, subject, force, stamp)
        except (FileNotFoundError, FileExistsError):  # where the file system has no locks
            raise InputError(
                f"another program changed {root} while it was written; let it finish, or choose another --out"
            ) from None


def _publish(root: Path, files: Mapping[str, str | bytes], subject: Any, force: bool, stamp: Any) -> None:
    check_free(root, subject, force)
    before = manifest(root)["files"]
    for name in files:
        if (root / name).is_dir() or ((root / name).exists() and name not in before and not force):
            raise InputError(f"{root / name} was not written by tlets; move it, or choose another --out")
    listed = json_text({"subject": subject, "files": list(files), "stamp": stamp}, indent=1)
    _write(root, {MANIFEST: listed, **files}, before)


def amend(root: Path, files: Mapping[str, str | bytes]) -> None:
    """Replace some of the outputs in a locked folder, and leave the rest. It is all of them or none."""
    found = manifest(root)
    if found["subject"] is None:  # the workflow's folder, which has no list of its files
        _write(root, files, [])
        return
    for name in files:
        if (root / name).exists() and name not in found["files"]:
            raise InputError(f"{root / name} was not written by tlets; move it, and ask again")
    found["files"] = list(dict.fromkeys([*found["files"], *files]))
    _write(root, {MANIFEST: json_text(found, indent=1), **files}, [])


def _write(root: Path, files: Mapping[str, str | bytes], outdated: list[str]) -> None:
    is_new = not root.exists()
    stage = (root.resolve().parent if is_new else root) / f"{SCRATCH}{secrets.token_hex(4)}"
    try:
        for name, content in files.items():
            (stage / "new" / name).parent.mkdir(parents=True, exist_ok=True)
            (stage / "new" / name).write_bytes(content.encode() if isinstance(content, str) else content)
        if is_new:
            (stage / "new").rename(root.resolve())
        else:
            _exchange(root, stage, list(files), outdated)
    finally:
        shutil.rmtree(stage, ignore_errors=True)


def _exchange(root: Path, stage: Path, new: list[str], before: list[str]) -> None:
    old = [name for name in dict.fromkeys([*new[:0:-1], *before, new[0]]) if (root / name).is_file()]
    moves = [(root / name, stage / "old" / name) for name in old]
    moves += [(stage / "new" / name, root / name) for name in new]
    begun = []
    try:
        for source, target in moves:
            target.parent.mkdir(parents=True, exist_ok=True)
            begun.append((source, target))
            source.replace(target)
    except BaseException:
        for source, target in reversed(begun):
            if not source.exists():
                target.replace(source)
        raise
