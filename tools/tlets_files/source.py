"""An input file: unpacked, measured against the limits, and never changed."""

import gzip
import io
import re
import zipfile
import zlib
from pathlib import Path

from tlets._support.errors import InputError
from tlets._support.files import PathLike
from tlets._support.storage import checksum
from tlets.estimate.origin import Origin

MAX_BYTES = 2 * 2**30
MAX_ROWS = 20_000_000
MAX_COLUMNS = 2000
MAX_LINE = HEAD_BYTES = 2**18
ZIP_MAGIC = b"PK\x03\x04"
NETCDF_MAGIC = (b"CDF\x01", b"CDF\x02", b"CDF\x05", b"\x89HDF")
PAPERWORK = re.compile(r"readme|licen[cs]e|__macosx|/$|\.(pdf|png|json|md)$", re.I)
ENCODINGS = [
    "ascii",
    "utf_8",
    "utf_16",
    "utf_16_le",
    "utf_16_be",
    "utf_32",
    "cp1252",
    "latin_1",
]


def decode(content: bytes) -> str:
    """The text of a file, whatever its encoding, or nothing if it is not text."""
    from charset_normalizer import from_bytes

    return str(
        from_bytes(
            content, threshold=1, cp_isolation=ENCODINGS, preemptive_behaviour=False
        ).best()
        or ""
    )


class Source:
    """A file that exists, is whole, and is within the limits. `content` is unpacked.

    Of a zip archive it is one `member`, by default the first of its data files, which are its `members`.
    """

    def __init__(self, path: PathLike, member: str | None = None) -> None:
        self.path = Path(path)
        self.stem = Path(self.path.name.removesuffix(".gz")).stem
        if not self.path.is_file():
            problem = "is not a plain file" if self.path.exists() else "does not exist"
            raise InputError(f"the file {problem}; give the path of a data file")
        try:
            check_size(self.path.stat().st_size)
            self.content = self.path.read_bytes()
            self.members = (
                self._data_files() if self.content.startswith(ZIP_MAGIC) else []
            )
            if self.members:
                self.content = zipfile.ZipFile(self.path).read(
                    member or self.members[0]
                )
            elif self.content.startswith(b"\x1f\x8b"):
                self.content = _unpacked(self.content)
        except (
            EOFError,
            zlib.error,
            gzip.BadGzipFile,
            zipfile.BadZipFile,
            RuntimeError,
            UnicodeError,
        ):
            raise InputError(
                "the packed file is damaged or cut short; download it again"
            ) from None
        except OSError as error:
            raise InputError(f"the file cannot be read ({error.strerror})") from None
        self.is_netcdf, self.is_zip = (
            self.content.startswith(NETCDF_MAGIC),
            self.content.startswith(ZIP_MAGIC),
        )
        self.is_parquet = self.content.startswith(b"PAR1\x15")
        if not (self.is_netcdf or self.is_zip or self.is_parquet):
            self._check_text()

    def digests(self) -> dict[str, str]:
        return {self.path.name: checksum(self.path)}

    def origin(self, format: str) -> Origin:
        """A new `Origin` named after the file. The caller fills in its `files` from `digests`."""
        return Origin(name=self.stem, format=format)

    def _data_files(self) -> list[str]:
        """The archive's data files: one (DWD, KNMI), a few netCDF files (Copernicus), or none for a workbook."""
        with zipfile.ZipFile(self.path) as archive:
            check_size(sum(entry.file_size for entry in archive.infolist()))
            names = [name for name in archive.namelist() if not PAPERWORK.search(name)]
        if "[Content_Types].xml" in names:
            return []
        names = [name for name in names if name.startswith("produkt_")] or names
        if len(names) != 1 and not (
            0 < len(names) <= 10 and all(name.endswith(".nc") for name in names)
        ):
            raise InputError(
                f"the archive holds {len(names)} data files; unpack it, and give one of them, or several with --join"
            )
        return names

    def _check_text(self) -> None:
        start = (
            self.content[:HEAD_BYTES]
            .removeprefix(b"\xef\xbb\xbf")
            .lstrip()[:1000]
            .lower()
        )
        if not start:
            raise InputError("the file is empty; download or export it again")
        if self.content.startswith(b"\xd0\xcf\x11\xe0"):
            raise InputError(
                "the file is an old or encrypted Excel workbook; save it as xlsx or CSV"
            )
        if start.startswith(b"<") and any(
            tag in start for tag in (b"html", b"<head", b"<body", b"<?xml")
        ):
            raise InputError(
                "the file is a web page, not data; download it again from the data's own link"
            )
        if re.match(rb'[\[{][\[{\s]*["}\]]', start):
            said = " ".join(decode(self.content[:200]).split())
            raise InputError(
                f"the file is JSON, not a table: {said}; download the data as CSV"
            )
        check_rows((self.content.count(b"\n") or self.content.count(b"\r")) - 1)
        for at in range(0, len(self.content) - MAX_LINE + 1, MAX_LINE):
            block = self.content[at : at + MAX_LINE]
            # Loggers pad their files with zeros.
            if b"\n" not in block and b"\r" not in block and block.strip(b"\0"):
                number = self.content.count(b"\n", 0, at) + 1
                raise InputError(
                    f"line {number} is longer than the limit of {MAX_LINE // 1024} KiB; export the data with a line "
                    "for each time"
                )


def _unpacked(packed: bytes) -> bytes:
    # A gzip file ends with its unpacked size. In one cut short those bytes are noise, which mostly exceeds what
    # deflate can pack into this many bytes.
    if (stated := int.from_bytes(packed[-4:], "little")) <= 1032 * len(packed):
        check_size(stated, " (or it is cut short)")
    with gzip.open(io.BytesIO(packed)) as file:
        content = file.read(MAX_BYTES + 1)
    check_size(len(content))
    return content


def check_size(size: int, doubt: str = "") -> None:
    if size > MAX_BYTES:
        raise InputError(
            f"the file holds more than the limit of {MAX_BYTES / 2**30:g} GiB unpacked{doubt}; "
            "export fewer columns or years"
        )


def check_rows(rows: int) -> None:
    if rows > MAX_ROWS:
        raise InputError(
            f"the file has more than the limit of {MAX_ROWS:,} rows; export fewer years"
        )


def check_columns(columns: int) -> None:
    if columns > MAX_COLUMNS:
        raise InputError(
            f"the table has more than the limit of {MAX_COLUMNS:,} columns; export fewer"
        )
