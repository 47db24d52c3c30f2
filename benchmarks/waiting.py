"""What a user waits for, beside the first release and pyextremes: python benchmarks/waiting.py FOLDER [FILE]

FILE is an hourly HadISD file or a CSV of times and speeds. By default it is 35 simulated autumns. The two rivals
are installed into FOLDER/rivals, so this needs git and a package index.
"""

import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from measure import hardware, publish
from simulated import record

import tlets
from tlets._support.table import Table

ROOT, FIRST_RELEASE, ROUNDS = Path(__file__).resolve().parents[1], "3785cc6", 2
SEASON = "09-22:12-22"
OLD_QUESTION = "import sys, tlets; print(tlets.load(sys.argv[1]).duration(9, 3).summary())"
OUR_LEVELS = f"import sys, tlets; print(tlets.analyse(tlets.read(sys.argv[1]), {SEASON!r}).return_levels())"
THEIR_LEVELS = """
import sys
import pandas as pd
from pyextremes import EVA

speeds = pd.read_csv(sys.argv[1], index_col=0, parse_dates=True).iloc[:, 0].asfreq("h")
for hours in (1, 3, 6, 12, 24):
    eva = EVA(speeds.rolling(hours).min().dropna())
    eva.get_extremes("BM", errors="ignore")
    eva.fit_model()
    print(eva.get_summary([2, 5, 10, 20, 50], alpha=0.95, n_samples=200))
"""


def rivals(folder):
    """A Python that has the first release with its own pins, and pyextremes."""
    python, source = folder / "env/bin/python", folder / "source"
    if not (folder / "ready").exists():
        shutil.rmtree(folder, ignore_errors=True)
        for line in [
            ["git", "clone", "--quiet", "--no-checkout", ROOT, source],
            ["git", "-C", source, "checkout", "--quiet", FIRST_RELEASE],
            [sys.executable, "-m", "venv", folder / "env"],
            [python, "-m", "pip", "install", "-q", "-c", source / "requirements.txt", source, "pyextremes"],
        ]:
            subprocess.run(line, check=True)
        (folder / "ready").touch()
    return python


def waited(*line):
    """The seconds until a command first prints, and until it ends."""
    start = time.perf_counter()
    with subprocess.Popen(list(map(str, line)), stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as process:
        process.stdout.read(1)
        first = time.perf_counter() - start
        process.stdout.read()
    if process.returncode:
        sys.exit(f"this failed: {line}")
    return first, time.perf_counter() - start


def one_round(rival, file, autumns, scratch):
    """By what is measured: our seconds, the rival's, and the most that their ratio should be."""
    analyse = [
        "-m",
        "tlets",
        "analyse",
        file,
        "--season",
        SEASON,
        "--threshold",
        10,
        "--duration",
        6,
        "--out",
    ]
    _, before = waited(rival, *analyse, scratch / "old")
    answer, whole = waited(sys.executable, *analyse, scratch / "new")
    _, old_question = waited(rival, "-c", OLD_QUESTION, scratch / "old")
    said, asked = waited(
        sys.executable, "-m", "tlets", "ask", scratch / "new", "--threshold", 9, "--duration", 3
    )
    _, levels = waited(sys.executable, "-c", OUR_LEVELS, autumns)
    _, theirs = waited(rival, "-c", THEIR_LEVELS, autumns)
    return {
        "tlets analyse, until its answer": (answer, before, 0.2),
        "tlets analyse, until its report": (whole, before, 0.5),
        "tlets ask, until its answer": (said, old_question, 0.25),
        "tlets ask, until its report": (asked, old_question, 0.25),
        "Return levels with intervals, against pyextremes": (levels, theirs, 2),
    }


def main(folder, file=None):
    rival, rounds = rivals(Path(folder, "rivals").resolve()), []
    speeds = tlets.read(file) if file else record(35 * 92 * 24)[0]
    for _ in range(ROUNDS):
        with tempfile.TemporaryDirectory() as scratch:
            days, autumns = speeds.index.strftime("%m-%d"), Path(scratch, "autumns.csv")
            speeds[(days >= "09-22") & (days <= "12-22")].tz_localize(None).to_csv(autumns)
            rounds.append(one_round(rival, file or autumns, autumns, Path(scratch)))
    data = []
    for name in rounds[0]:
        ours, theirs, most = map(min, zip(*(found[name] for found in rounds), strict=True))
        data.append(
            {"measure": name, "tlets_s": ours, "rival_s": theirs, "ratio": ours / theirs, "at_most": most}
        )
    forms = ("{}", "{:.1f}", "{:.1f}", "{:.2f}", "{:g}")
    rows = [list(map(str.format, forms, row.values())) for row in data]
    header = ["Measure", "tlets (s)", "Rival (s)", "Ratio", "At most"]
    publish(Table(f"Waiting times. {hardware()}.", header, rows, data), folder, "waiting")


if __name__ == "__main__":
    main(*sys.argv[1:])
