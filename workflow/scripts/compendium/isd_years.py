"""A station's record as NOAA's ISD files, one for each year and id."""

import time
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from tlets._support.errors import InputError, Unavailable
from tlets_files.downloads.download import NotFetched, Remote, is_offline
from tlets_files.source import HEAD_BYTES, Source

PAUSE = 0.25  # seconds between requests, which are made one at a time


@dataclass(frozen=True)
class IsdYears:
    """A station's yearly ISD files.

    `url` has the fields {year} and {id}, as a station may have had several `ids`.
    """

    url: str
    ids: tuple[str, ...]
    years: range

    def files(self) -> list[Path]:
        """The local files, or none if some are still to be requested.

        Offline, one file for each year is enough.
        """
        found = [self._copies(year) for year in self.years]
        unasked = any(self._unasked(year) for year in self.years)
        is_settled = not unasked or (is_offline() and all(found))
        if not is_settled:
            return []
        return [file for some in found for file in some]

    def fetch(self) -> list[Path]:
        """Download the missing files. A later call resumes where this one fails."""
        for year in self.years:
            for remote in self._unasked(year):
                try:
                    remote.fetch()
                except NotFetched as error:
                    if not error.absent:
                        raise Unavailable(f"{remote.url}: {error.reason}") from None
                    _mark(remote).parent.mkdir(parents=True, exist_ok=True)
                    _mark(remote).touch()
                time.sleep(PAUSE)
        if files := self.files():
            return files
        # The address is likelier wrong than the station empty, so ask again next time.
        for year in self.years:
            for remote in self._remotes(year):
                _mark(remote).unlink()
        raise Unavailable(f"{self.url}: the server has no year of this station")

    def _remotes(self, year: int) -> list[Remote]:
        # Some addresses have the year only in their folder, and so share a file name.
        namesake = "{year}" not in self.url.rpartition("/")[2]
        return [
            Remote(
                self.url.format(year=year, id=one),
                namesake=namesake,
                verify=partial(_verify, one, year),
            )
            for one in self.ids
        ]

    def _copies(self, year: int) -> list[Path]:
        return [file for remote in self._remotes(year) if (file := remote.local_copy())]

    def _unasked(self, year: int) -> list[Remote]:
        return [
            remote
            for remote in self._remotes(year)
            if not remote.local_copy() and not _mark(remote).exists()
        ]


def _mark(remote: Remote) -> Path:
    return remote.kept.with_name("absent")


def _verify(station: str, year: int, source: Source) -> None:
    """Refuse a file whose head lacks the station's id followed by the year."""
    expected = f"{station.replace('-', '')}{year}".encode()
    head = source.content[:HEAD_BYTES].translate(None, b'",')  # a CSV's marks go
    if expected not in head:
        raise InputError(f"the file is not the ISD record of {station} for {year}")
