"""Writing that leaves a whole file or none, and clears away what a killed run left."""

import hashlib
import os
import re
import secrets
import shutil
import tempfile
import time
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from tlets.core.errors import InputError

PathLike = str | os.PathLike[str]
Paths = PathLike | Sequence[PathLike]
SCRATCH = ".partial-"
ABANDONED = 24 * 3600  # seconds, after which scratch that no lock vouches for is taken to have no owner


@contextmanager
def whole_file(path: PathLike) -> Iterator[Path]:
    """A scratch path that takes the place of `path` if the block ends well, and is removed if not."""
    target = Path(path)
    target.parent.mkdir(parents=True, exist_ok=True)
    scratch = target.with_name(f"{SCRATCH}{secrets.token_hex(4)}{target.suffix}")
    try:
        yield scratch
        scratch.replace(target)
    finally:
        scratch.unlink(missing_ok=True)


def write_text(path: PathLike, text: str) -> None:
    with whole_file(path) as scratch:
        scratch.write_text(text, encoding="utf-8", newline="")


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


def copy(source: PathLike, target: PathLike) -> Path:
    with whole_file(target) as scratch:
        shutil.copyfile(source, scratch)
    return Path(target)


def checksum(path: PathLike) -> str:
    with open(path, "rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()
