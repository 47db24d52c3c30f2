"""Getting a remote record: from a copy on this machine, or else from its address."""

import hashlib
import os
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING
from urllib.parse import urlsplit

from tlets._support.errors import InputError, Unavailable
from tlets._support.files import PathLike, whole_file
from tlets._support.storage import checksum, copy
from tlets_files.source import Source

if TYPE_CHECKING:
    from requests import Response

TIMEOUT = 30.0
TRIES = 3
LONGEST_WAIT = 60.0  # seconds; a server that asks for more is left until the next run


def is_offline() -> bool:
    return os.environ.get("TLETS_OFFLINE", "").lower() not in ("", "0", "false", "no")


def mirrors() -> list[str]:
    """The folders that TLETS_MIRROR lists, separated as in PATH."""
    return list(filter(None, os.environ.get("TLETS_MIRROR", "").split(os.pathsep)))


class NotFetched(Unavailable):
    """A failed download.

    `reason` is its cause without advice, `absent` a 404, and `host_down` a failed host.
    """

    def __init__(
        self,
        message: str,
        reason: str = "",
        absent: bool = False,
        host_down: bool = False,
    ) -> None:
        super().__init__(message)
        self.reason, self.absent, self.host_down = reason, absent, host_down


@dataclass(frozen=True)
class Remote:
    """A record at `url`. Users drop copies into `folder`; downloads are kept below it.

    A `namesake` shares the last part of its address with another record, so that name
    alone cannot identify it. `verify` raises an InputError for another record's file.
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
            f"  and put it at  {self.folder / self.own_name}\n"
            "  The next run picks it up."
        )
        if unsure := _find(self.folder / "downloads", self.name):
            text += (
                f" The address of {unsure} is not known; if it is this record, move it "
                "there."
            )
        return text

    def fetch(self, timeout: float = TIMEOUT) -> Path:
        """The path of a checked copy."""
        found = self.local_copy()
        if found is None:
            return self._download(timeout)
        try:
            self._check(found)
        except InputError as error:
            raise InputError(f"{found}: {error}. Replace it with {self.url}") from None
        if found.parent in (self.folder, self.kept.parent):
            return found
        name = found.name.removeprefix(f"{self.tag}-")
        return copy(found, self.kept.with_name(name))  # later runs need no mirror

    def _search(self, folder: PathLike) -> Path | None:
        if tagged := _find(folder, f"{self.tag}-{self.name}"):
            return tagged
        if self.namesake:
            return self._pinned_in(folder)
        return _find(folder, self.name)

    def _pinned_in(self, folder: PathLike) -> Path | None:
        """The file of this name, if its checksum proves it to be this record."""
        found = _find(folder, self.name)
        if found and self.sha256 and checksum(found) == self.sha256.lower():
            return found
        return None

    def _check(self, path: PathLike) -> None:
        source = Source(path)
        if self.sha256 and (found := checksum(path)) != self.sha256.lower():
            raise InputError(f"its SHA-256 is {found}, not the pinned {self.sha256}")
        if self.name.removesuffix(".gz").endswith(".nc"):
            from tlets_files.netcdf.dataset import open_netcdf

            with open_netcdf(source):
                pass
        if self.verify:
            self.verify(source)

    def _download(self, timeout: float) -> Path:
        if is_offline():
            reason = "TLETS_OFFLINE forbids the download"
            raise NotFetched(self.instructions(reason), reason)
        import requests  # here, so that a run with nothing to download starts sooner

        for attempt in range(1, TRIES + 1):
            try:
                return self._keep_if_whole(timeout)
            except (requests.RequestException, InputError) as error:
                failure = error
            response = getattr(failure, "response", None)
            absent = response is not None and response.status_code == 404
            wait = max(attempt, _retry_after(response))
            if absent or wait > LONGEST_WAIT or attempt == TRIES:
                break
            time.sleep(wait)
        reason = f"the download failed ({failure})"
        host_down = isinstance(failure, requests.ConnectionError)
        if wait > LONGEST_WAIT:
            reason += f", and the server asks for a wait of {wait:,.0f} s"
            host_down = True
        raise NotFetched(self.instructions(reason), reason, absent, host_down)

    def _keep_if_whole(self, timeout: float) -> Path:
        with whole_file(self.kept) as scratch:
            is_whole = _receive(self.url, scratch, timeout) or bool(self.sha256)
            if not is_whole:  # a cut cannot be seen, so compare with a second download
                size = scratch.stat().st_size
                _receive(self.url, scratch, timeout)
                body = scratch.read_bytes()
                ends_well = body.endswith((b"\n", b"\r")) or b"\0" in body
                is_whole = len(body) == size and ends_well
            self._check(scratch)
            if not is_whole:
                raise InputError(
                    "the server states no length, and the file seems to be cut short"
                )
        return self.kept


def _receive(url: str, file: Path, timeout: float) -> bool:
    """Write the reply to `file`. Return whether a cut in it would have raised."""
    import requests
    from tqdm import tqdm

    with (
        requests.get(url, stream=True, timeout=timeout) as response,
        file.open("wb") as raw,
    ):
        response.raise_for_status()
        length = response.raw.length_remaining
        with tqdm.wrapattr(raw, "write", total=length, desc=url[-30:]) as shown:
            for chunk in response.iter_content(2**16):
                shown.write(chunk)
        return length is not None or response.raw.chunked


def _retry_after(response: "Response | None") -> float:
    """The seconds that a server asks to be left alone for, or 0."""
    from urllib3 import Retry, exceptions

    if response is None:
        return 0
    try:
        return Retry().parse_retry_after(response.headers.get("Retry-After", "0"))
    except exceptions.InvalidHeader:
        return 0


def _find(folder: PathLike, name: str) -> Path | None:
    # Browsers often unpack a download, so the name without .gz counts too.
    paths = (Path(folder, one) for one in (name, name.removesuffix(".gz")))
    return next((path for path in paths if path.is_file()), None)
