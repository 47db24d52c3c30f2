"""What a user waits for: python benchmarks/waiting.py FOLDER

The commands run on the bundled record, one after another, so that their times can be compared.
"""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from measure import hardware, publish

from tlets._support.table import Table

RECORD = Path(__file__).resolve().parents[1] / "config/example/merra2_autumns.csv.gz"
ANALYSE = [
    "analyse",
    str(RECORD),
    *["--unit", "m/s", "--season", "09-22:12-22"],
    *["--threshold", "25", "--duration", "6"],
]
COMMANDS = {
    "tlets analyse": [*ANALYSE, "--out", "short"],
    "tlets ask": ["ask", "short", "--threshold", "20", "--duration", "3"],
    "tlets analyse --full": [*ANALYSE, "--full", "--out", "full"],
}


def timed(arguments, folder):
    """The seconds on the clock, and those of all the processors together."""
    start, before = time.perf_counter(), sum(os.times()[2:4])
    subprocess.run(
        [sys.executable, "-m", "tlets", *arguments],
        cwd=folder,
        check=True,
        capture_output=True,
    )
    return {
        "seconds": time.perf_counter() - start,
        "processor_seconds": sum(os.times()[2:4]) - before,
    }


def main(folder):
    with tempfile.TemporaryDirectory() as scratch:
        data = [
            {"command": name} | timed(arguments, scratch)
            for name, arguments in COMMANDS.items()
        ]
    rows = [
        [row["command"], f"{row['seconds']:.1f}", f"{row['processor_seconds']:.1f}"]
        for row in data
    ]
    header = ["Command", "Seconds", "Processor seconds"]
    publish(
        Table(f"Waiting times. {hardware()}.", header, rows, data), folder, "waiting"
    )


if __name__ == "__main__":
    main(*sys.argv[1:])
