"""Processor times, as ratios within one run: python evidence/timings.py OTHER

OTHER is another checkout of tlets, such as the last release. The bytecode of both is
cached first. This needs Linux or macOS.
"""

import argparse
import compileall
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

import pandas as pd

import simulated
import stages

ROOT = Path(__file__).resolve().parents[1]
EXAMPLE = ROOT / "config/example/merra2_autumns.csv.gz"
PAPERS_LENGTH = 103_630
RUNS = 2  # of a call within this process, of which the quicker counts
# A child inherits its parent's peak memory, so a small process starts the command.
LAUNCHER = """
import resource, subprocess, sys
subprocess.run(sys.argv[1:], check=True, stdout=subprocess.DEVNULL)
usage = resource.getrusage(resource.RUSAGE_CHILDREN)
print(usage.ru_utime + usage.ru_stime, usage.ru_maxrss)
"""


class Cost(NamedTuple):
    seconds: float
    megabytes: float


def command(checkout: Path, scratch: Path, *arguments: object) -> Cost:
    """The processor time and the peak memory of one `tlets` command."""
    paths = [str(checkout.resolve() / part) for part in ("src", "tools")]
    environment = os.environ | {
        "PYTHONPATH": os.pathsep.join(paths),
        "OPENBLAS_NUM_THREADS": "1",
    }
    environment.pop("PYTHONDONTWRITEBYTECODE", None)
    line = [sys.executable, "-c", LAUNCHER, sys.executable, "-m", "tlets"]
    line += map(str, arguments)
    done = subprocess.run(line, cwd=scratch, env=environment, capture_output=True)
    if done.returncode:
        sys.exit(done.stderr.decode())
    seconds, peak = map(float, done.stdout.split())
    if sys.platform != "darwin":
        peak *= 1024
    return Cost(seconds, peak / 1e6)


def least_time(call: Callable[[], object]) -> float:
    times = []
    for _ in range(RUNS):
        start = time.process_time()
        call()
        times.append(time.process_time() - start)
    return min(times)


def show(what: str, ours: float, theirs: float) -> None:
    print(f"{what}: {ours:.2f} beside {theirs:.2f}, or {ours / theirs:.2f}", flush=True)


def users_commands(checkout: Path, scratch: Path) -> dict[str, Cost]:
    """The README's question, and then further ones."""
    for part in ("src", "tools"):
        compileall.compile_dir(checkout / part, quiet=1)
    out = Path(tempfile.mkdtemp(dir=scratch), "out")
    first = [EXAMPLE, "--unit", "m/s", "--season", "09-22:12-22"]
    first += ["--threshold", 25, "--duration", 6]
    further = ["ask", out, "--threshold", 20, "--duration", 3]
    lines = {
        "analyse": ["analyse", *first, "--out", out],
        "ask --no-save": [*further, "--no-save"],
        "ask": further,
    }
    return {name: command(checkout, scratch, *line) for name, line in lines.items()}


def made_up_record(length: int, scratch: Path) -> Cost:
    speeds, season = simulated.record(length)
    path = scratch / f"{length}.csv"
    speeds.to_csv(path)
    options = ["--season", ":".join(season), "--threshold", 12, "--duration", 6]
    return command(ROOT, scratch, "analyse", path, *options, "--out", length)


def measure(other: Path, scratch: Path) -> None:
    theirs = users_commands(other, scratch)
    for name, ours in users_commands(ROOT, scratch).items():
        show(f"{name}, seconds", ours.seconds, theirs[name].seconds)
        show(f"{name}, MB", ours.megabytes, theirs[name].megabytes)

    small = made_up_record(PAPERS_LENGTH, scratch)
    large = made_up_record(10 * PAPERS_LENGTH, scratch)
    show("Ten times the data, seconds", large.seconds, small.seconds)
    show("Ten times the data, MB", large.megabytes, small.megabytes)

    path = scratch / "isd.csv"
    reading = stages.reading_stage(path, 2 * PAPERS_LENGTH)
    ours = least_time(reading.ours)
    show("ISD, pandas.read_csv", ours, least_time(lambda: pd.read_csv(path)))
    show("ISD, pandas.read_csv of three columns", ours, least_time(reading.plain))

    whole = stages.method_stages(PAPERS_LENGTH, replicates=20)[-1]
    show("The paper's analysis, baseline", *map(least_time, [whole.ours, whole.plain]))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("other", type=Path, help="another checkout of tlets")
    with tempfile.TemporaryDirectory() as scratch:
        measure(parser.parse_args().other, Path(scratch))


if __name__ == "__main__":
    main()
