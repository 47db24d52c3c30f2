"""An input file: unpacked as it is read, measured against the limits, and never changed."""

import gzip
import re
import zipfile
import zlib
from pathlib import Path
from typing import IO, cast

import numpy as np

from tlets._support.errors import InputError
from tlets._support.files import PathLike
from tlets.estimate.origin import Origin
from tlets_files.storage import checksum

MAX_BYTES = 2 * 2**30
MAX_ROWS = 20_000_000
MAX_COLUMNS = 2000
MAX_LINE = HEAD_BYTES = 2**18
ZIP_MAGIC = b"PK\x03\x04"
NETCDF_MAGIC = (b"CDF\x01", b"CDF\x02", b"CDF\x05", b"\x89HDF")
PAPERWORK = re.compile(r"readme|licen[cs]e|__macosx|/$|\.(pdf|png|json|md)$", re.I)


class Source:
    """A file that exists, is whole, and is within the limits. `head` is the start of its unpacked content.

    Of a zip archive it is one `member`, by default the first of its data files, which are its `members`.
    """

    def __init__(self, path: PathLike, member: str | None = None) -> None:
        self.path = Path(path)
        self.stem = Path(self.path.name.removesuffix(".gz")).stem
        if not self.path.is_file():
            problem = "is not a plain file" if self.path.exists() else "does not exist"
            raise InputError(f"the file {problem}; give the path of a data file")
        try:
            with self.path.open("rb") as file:
                magic = file.read(4)
            self.gzipped = magic.startswith(b"\x1f\x8b")
            self.members = self._data_files() if magic == ZIP_MAGIC else []
            self.member = member or next(iter(self.members), None)
            with self.open() as file:
                self.head = file.read(HEAD_BYTES)
            self._check_head()
            self._measure()
        except (EOFError, zlib.error, gzip.BadGzipFile, zipfile.BadZipFile, RuntimeError, UnicodeError):
            raise InputError("the packed file is damaged or cut short; download it again") from None
        except OSError as error:
            raise InputError(f"the file cannot be read ({error.strerror})") from None

    @property
    def is_netcdf(self) -> bool:
        return self.head.startswith(NETCDF_MAGIC)

    @property
    def is_zip(self) -> bool:
        return self.head.startswith(ZIP_MAGIC)

    @property
    def is_parquet(self) -> bool:
        return self.head.startswith(b"PAR1\x15")

    def open(self) -> IO[bytes]:
        if self.member:
            with zipfile.ZipFile(self.path) as archive:  # the member keeps the file open
                return archive.open(self.member)
        return cast(IO[bytes], gzip.open(self.path)) if self.gzipped else self.path.open("rb")

    def digests(self) -> dict[str, str]:
        return {self.path.name: checksum(self.path)}

    def origin(self, format: str) -> Origin:
        """Its `files` are left for the caller to fill with `digests`."""
        return Origin(name=self.stem, format=format)

    def _data_files(self) -> list[str]:
        """One file, as DWD and KNMI serve them, or a few netCDF files, as Copernicus does. None for a workbook."""
        with zipfile.ZipFile(self.path) as archive:
            check_size(sum(entry.file_size for entry in archive.infolist()))
            names = [name for name in archive.namelist() if not PAPERWORK.search(name)]
        if "[Content_Types].xml" in names:
            return []
        names = [name for name in names if name.startswith("produkt_")] or names
        if len(names) != 1 and not (0 < len(names) <= 10 and all(name.endswith(".nc") for name in names)):
            raise InputError(
                f"the archive holds {len(names)} data files; unpack it, and give one of them, or several with --join"
            )
        return names

    def _check_head(self) -> None:
        start = self.head.removeprefix(b"\xef\xbb\xbf").lstrip()[:1000].lower()
        if not start:
            raise InputError("the file is empty; download or export it again")
        if self.head.startswith(b"\xd0\xcf\x11\xe0"):
            raise InputError("the file is an old or encrypted Excel workbook; save it as xlsx or CSV")
        if start.startswith(b"<") and any(tag in start for tag in (b"html", b"<head", b"<body", b"<?xml")):
            raise InputError("the file is a web page, not data; download it again from the data's own link")
        self._check_line(self.head, 1)

    def _check_line(self, block: bytes, number: int) -> None:
        unbroken = len(block) == MAX_LINE and b"\n" not in block and b"\r" not in block
        if unbroken and self._is_text and block.strip(b"\0"):  # loggers pad their files with zeros
            raise InputError(
                f"line {number} is longer than the limit of {MAX_LINE // 1024} KiB; export the data with a line "
                "for each time"
            )

    @property
    def _is_text(self) -> bool:
        return not (self.is_netcdf or self.is_zip or self.is_parquet)

    def _measure(self) -> None:
        size = self.path.stat().st_size
        check_size(size)
        if size <= MAX_ROWS and not self.gzipped and not self.member:
            return
        if self.gzipped:
            with self.path.open("rb") as file:
                file.seek(-4, 2)
                stated = int.from_bytes(file.read(), "little")
            # A gzip file ends with its unpacked size. In one cut short those bytes are noise, which
            # mostly exceeds what deflate can pack into this many bytes.
            if stated <= 1032 * size:
                check_size(stated, " (or it is cut short)")
        size = rows = 0
        with self.open() as file:
            while block := file.read(MAX_LINE):
                size += len(block)
                check_size(size)
                if self._is_text:
                    self._check_line(block, rows + 1)
                    rows += _count(block, "\n") or _count(block, "\r")
                    check_rows(rows - 1)


def _count(block: bytes, character: str) -> int:
    """Several times as fast as `block.count`."""
    return int(np.count_nonzero(np.frombuffer(block, np.uint8) == ord(character)))


def check_size(size: int, doubt: str = "") -> None:
    if size > MAX_BYTES:
        raise InputError(
            f"the file holds more than the limit of {MAX_BYTES / 2**30:g} GiB unpacked{doubt}; "
            "export fewer columns or years"
        )


def check_rows(rows: int) -> None:
    if rows > MAX_ROWS:
        raise InputError(f"the file has more than the limit of {MAX_ROWS:,} rows; export fewer years")


def check_columns(columns: int) -> None:
    if columns > MAX_COLUMNS:
        raise InputError(f"the table has more than the limit of {MAX_COLUMNS:,} columns; export fewer")
