"""An input file: unpacked, measured against the limits, and never changed."""

import gzip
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
PAPERWORK = re.compile(
    r"readme|licen[cs]e|__macosx|/$|_note\.txt$|\.(pdf|png|json|md)$", re.I
)
ENCODINGS = "ascii utf_8 utf_16 utf_16_le utf_16_be utf_32 cp1252 latin_1"
DAMAGE = (
    EOFError,
    zlib.error,
    gzip.BadGzipFile,
    zipfile.BadZipFile,
    RuntimeError,
    UnicodeError,
)


def decode(content: bytes) -> str:
    """The text of a file, whatever its encoding, or nothing if it is not text."""
    from charset_normalizer import from_bytes

    matches = from_bytes(
        content, threshold=1, cp_isolation=ENCODINGS.split(), preemptive_behaviour=False
    )
    return str(matches.best() or "")


def stem_of(name: PathLike) -> str:
    """A file's name without its extension, or its two if it is gzipped."""
    return Path(Path(name).name.removesuffix(".gz")).stem


class Source:
    """A file that exists, is whole, and is within the limits. `content` is unpacked.

    Of a zip archive it is one `member`, by default the first of its `members`.
    """

    def __init__(self, path: PathLike, member: str | None = None) -> None:
        self.path = Path(path)
        if not self.path.is_file():
            problem = "is not a plain file" if self.path.exists() else "does not exist"
            raise InputError(f"the file {problem}; give the path of a data file")
        self.members: list[str] = []
        try:
            check_size(self.path.stat().st_size)
            self.content = self._unpacked(self.path.read_bytes(), member)
        except DAMAGE:
            raise InputError(
                "the packed file is damaged or cut short; download it again"
            ) from None
        except OSError as error:
            raise InputError(f"the file cannot be read ({error.strerror})") from None
        self.is_netcdf = self.content.startswith(NETCDF_MAGIC)
        self.is_workbook = self.content.startswith(ZIP_MAGIC)
        self.is_parquet = self.content.startswith(b"PAR1\x15")
        if not (self.is_netcdf or self.is_workbook or self.is_parquet):
            _check_text(self.content)

    def digests(self) -> dict[str, str]:
        return {self.path.name: checksum(self.path)}

    def origin(self, format: str) -> Origin:
        """A new `Origin` named after the file. The caller fills in its `files`."""
        return Origin(name=stem_of(self.path), format=format)

    def _unpacked(self, content: bytes, member: str | None) -> bytes:
        if content.startswith(ZIP_MAGIC):
            with zipfile.ZipFile(self.path) as archive:
                self.members = _data_files(archive)
                if self.members:
                    return archive.read(member or self.members[0])
        elif content.startswith(b"\x1f\x8b"):
            # A gzip file ends with its unpacked size. In one cut short those bytes are
            # noise, which mostly exceeds what deflate can pack into the file.
            stated = int.from_bytes(content[-4:], "little")
            if stated <= 1032 * len(content):
                check_size(stated, " (or it is cut short)")
            with gzip.open(self.path) as file:
                content = file.read(MAX_BYTES + 1)
            check_size(len(content))
        return content


def _data_files(archive: zipfile.ZipFile) -> list[str]:
    """One file (DWD, KNMI), a few netCDF files (Copernicus), or none of a workbook."""
    check_size(sum(entry.file_size for entry in archive.infolist()))
    names = [name for name in archive.namelist() if not PAPERWORK.search(name)]
    if "[Content_Types].xml" in names:
        return []
    names = [name for name in names if name.startswith("produkt_")] or names
    most = 10 if all(name.endswith(".nc") for name in names) else 1
    if not 1 <= len(names) <= most:
        raise InputError(
            f"the archive holds {len(names)} data files; unpack it, and give one of "
            "them, or several with --join"
        )
    return names


def _check_text(content: bytes) -> None:
    start = content[:HEAD_BYTES].removeprefix(b"\xef\xbb\xbf").lstrip()[:1000].lower()
    if not start:
        raise InputError("the file is empty; download or export it again")
    if start.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(
            "the file is an old or encrypted Excel workbook; save it as xlsx or CSV"
        )
    if re.match(rb"(?=<).*(html|<head|<body|<\?xml)", start, re.S):
        raise InputError(
            "the file is a web page, not data; download it again from the data's own "
            "link"
        )
    if re.match(rb'[\[{][\[{\s]*["}\]]', start):
        said = " ".join(decode(content[:200]).split())
        raise InputError(
            f"the file is JSON, not a table: {said}; download the data as CSV"
        )
    if len(content) > MAX_ROWS:
        check_rows((content.count(b"\n") or content.count(b"\r")) - 1)
    for at in range(0, len(content) - MAX_LINE + 1, MAX_LINE):
        block = content[at : at + MAX_LINE]
        # Loggers pad their files with zeros.
        if b"\n" not in block and b"\r" not in block and block.strip(b"\0"):
            number = content.count(b"\n", 0, at) + 1
            raise InputError(
                f"line {number} is longer than the limit of {MAX_LINE // 1024} KiB; "
                "export the data with a line for each time"
            )


def check_size(size: int, doubt: str = "") -> None:
    if size > MAX_BYTES:
        raise InputError(
            f"the file holds more than the limit of {MAX_BYTES / 2**30:g} GiB "
            f"unpacked{doubt}; export fewer columns or years"
        )


def check_rows(rows: int) -> None:
    if rows > MAX_ROWS:
        raise InputError(
            f"the file has more than the limit of {MAX_ROWS:,} rows; export fewer years"
        )


def check_columns(columns: int) -> None:
    if columns > MAX_COLUMNS:
        raise InputError(
            f"the table has more than the limit of {MAX_COLUMNS:,} columns; export "
            "fewer"
        )
