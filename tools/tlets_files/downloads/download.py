"""Getting a remote record: from a copy on this machine if there is one, and from its address if not."""

import hashlib
import logging
import os
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

from tlets._support.errors import InputError, Unavailable
from tlets._support.files import PathLike
from tlets_files.source import Source
from tlets_files.storage import checksum, copy

TIMEOUT = 30.0
RETRIES = 2


def is_offline() -> bool:
    return os.environ.get("TLETS_OFFLINE", "").lower() not in ("", "0", "false", "no")


def mirrors() -> list[str]:
    """The folders that TLETS_MIRROR lists, separated as in PATH."""
    return list(filter(None, os.environ.get("TLETS_MIRROR", "").split(os.pathsep)))


class NotFetched(Unavailable):
    """Its `reason` is without the advice. It is `absent` if the server answered that there is no such file."""

    reason, absent = "", False


@dataclass(frozen=True)
class Remote:
    """A record at `url`. Users drop copies into `folder`, and downloads are kept below it, by their address.

    A `namesake` shares the last part of its address with another record, so that name alone cannot identify it.
    `verify` raises an InputError if a file is not this record.
    """

    url: str
    sha256: str | None = None
    folder: Path = Path("data")
    namesake: bool = False
    verify: Callable[[Source], None] | None = None

    @property
    def name(self) -> str:
        return Path(urlsplit(self.url).path).name

    @property
    def tag(self) -> str:
        return hashlib.sha256(self.url.encode()).hexdigest()[:12]

    @property
    def own_name(self) -> str:
        """The name to give a copy that is dropped in or mirrored."""
        return f"{self.tag}-{self.name}" if self.namesake else self.name

    @property
    def kept(self) -> Path:
        return self.folder / "downloads" / self.tag / self.name

    def dropped_in(self) -> Path | None:
        return self._search(self.folder)

    def local_copy(self) -> Path | None:
        return (
            self.dropped_in()
            or _find(self.kept.parent, self.name)
            # The first release kept it here, whatever its address.
            or self._pinned_in(self.folder / "downloads")
            or next(filter(None, map(self._search, mirrors())), None)
        )

    def instructions(self, reason: str) -> str:
        text = (
            f"the record is unavailable: {reason}.\n  Download  {self.url}\n"
            f"  and put it at  {self.folder / self.own_name}\n  The next run picks it up."
        )
        if unsure := _find(self.folder / "downloads", self.name):
            text += f" The address of {unsure} is not known; if it is this record, move it there."
        return text

    def fetch(self, timeout: float = TIMEOUT, retries: int = RETRIES) -> Path:
        """The path of a checked copy."""
        found = self.local_copy()
        if found is None:
            return self._download(timeout, retries)
        try:
            self._check(found)
        except InputError as error:
            raise InputError(f"{found}: {error}. Replace it with {self.url}") from None
        if found.parent not in (self.folder, self.kept.parent):  # later runs should not need the mirror
            return copy(found, self.kept.with_name(found.name.removeprefix(f"{self.tag}-")))
        return found

    def _search(self, folder: PathLike) -> Path | None:
        tagged = _find(folder, f"{self.tag}-{self.name}")
        return tagged or (self._pinned_in(folder) if self.namesake else _find(folder, self.name))

    def _pinned_in(self, folder: PathLike) -> Path | None:
        """The file of this name, if its checksum proves it to be this record."""
        found = _find(folder, self.name)
        return found if found and self.sha256 and checksum(found) == self.sha256.lower() else None

    def _check(self, path: PathLike) -> None:
        source = Source(path)
        if self.sha256 and (found := checksum(path)) != self.sha256.lower():
            raise InputError(f"its SHA-256 is {found}, not the pinned {self.sha256}")
        if self.name.removesuffix(".gz").endswith(".nc"):
            from tlets_files.netcdf import open_netcdf

            with open_netcdf(source):
                pass
        if self.verify:
            self.verify(source)

    def _failure(self, reason: str, absent: bool = False) -> NotFetched:
        error = NotFetched(self.instructions(reason))
        error.reason, error.absent = reason, absent
        return error

    def _download(self, timeout: float, retries: int) -> Path:
        if is_offline():
            raise self._failure("TLETS_OFFLINE forbids the download")
        import pooch
        from requests import HTTPError, RequestException
        from tqdm import tqdm

        def checked(url: str, scratch: str, store: Any) -> None:
            # pooch asks the bar for its truth value, which a bar without a total does not have.
            try:
                with tqdm(desc=self.name[-30:], total=1, unit="B", unit_scale=True) as bar:
                    pooch.HTTPDownloader(progressbar=bar, timeout=timeout, chunk_size=2**16)(
                        url, scratch, store
                    )
            except HTTPError as error:
                if error.response is not None and error.response.status_code == 404:
                    raise _Absent(error) from None
                raise
            self._check(scratch)

        pooch.get_logger().setLevel(logging.WARNING)
        store = pooch.Pooch(self.kept.parent, "", {self.name: None}, {self.name: self.url}, retries)
        try:
            store.fetch(self.name, downloader=checked)
        except (RequestException, InputError, _Absent) as error:
            raise self._failure(f"the download failed ({error})", isinstance(error, _Absent)) from None
        return self.kept


class _Absent(Exception):
    """Not a kind of error that pooch retries."""


def _find(folder: PathLike, name: str) -> Path | None:
    # Browsers often unpack a download, so the name without .gz counts too.
    paths = (Path(folder, one) for one in (name, name.removesuffix(".gz")))
    return next((path for path in paths if path.is_file()), None)
