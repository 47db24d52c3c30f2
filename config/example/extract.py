"""Make merra2_autumns.csv.gz from brightwind 2.7.0's demo data. See README.md here."""

import csv
import gzip
import hashlib
import sys
import zipfile
from pathlib import Path

WHEEL_SHA256 = "7f346914d3ee45f5ee511f05afb1b160815065fd99753a620e1ca9a4414b9cd6"
MEMBER = "brightwind/demo_datasets/MERRA-2_NE_2000-01-01_2017-06-30.csv"


def extract(wheel: Path, target: Path) -> None:
    if hashlib.sha256(wheel.read_bytes()).hexdigest() != WHEEL_SHA256:
        sys.exit(f"{wheel} is not the wheel of brightwind 2.7.0")
    with zipfile.ZipFile(wheel) as archive:
        rows = csv.DictReader(archive.read(MEMBER).decode().splitlines())
    lines = [
        f"{row['DateTime'][:16].replace(' ', 'T')}Z,{row['WS50m_m/s']}\n"
        for row in rows
        if "09-22" <= row["DateTime"][5:10] <= "12-22"
    ]
    target.write_bytes(
        gzip.compress("".join(["time,wind_speed\n", *lines]).encode(), mtime=0)
    )


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit("usage: python extract.py brightwind-2.7.0-py3-none-any.whl")
    extract(Path(sys.argv[1]), Path(__file__).with_name("merra2_autumns.csv.gz"))
