"""Time the workflow on networks of simulated stations: python benchmarks/network.py FOLDER"""

import json
import os
import sys
import tempfile
from pathlib import Path

from measure import command, hardware, publish
from simulated import record

from tlets._support.table import Table

ROOT = Path(__file__).resolve().parents[1]
CORES = os.cpu_count()
FULL, SMALL = 103_630, 4_400  # 47 autumns, and two


def prepare(folder, stations, reports=True, **settings):
    folder.mkdir(exist_ok=True)
    (folder / "config").symlink_to(ROOT / "config")
    config = {
        "network": {"stations": stations, "season": "09-22:12-22", "reports": reports}
    } | settings
    (folder / "network.json").write_text(json.dumps(config))


def run(folder, *options):
    where = [
        "--snakefile",
        ROOT / "Snakefile",
        "--directory",
        folder,
        "--configfile",
        folder / "network.json",
    ]
    return command("-m", "snakemake", "network", *where, "--cores", CORES, *options)


def simulated_network(folder, count, n, **settings):
    prepare(folder, "stations", **settings)
    (folder / "stations").mkdir()
    for number in range(count):
        record(n, seed=number)[0].to_csv(folder / f"stations/simulated_{number}.csv")
    return folder


def row(case, count, measured):
    seconds, resident = measured
    print(f"{case}: {count:,} stations in {seconds:.0f} s", file=sys.stderr)
    return {"case": case, "stations": count, "seconds": seconds} | {
        "core_seconds_each": seconds * CORES / count,
        "snakemake_mb": resident,
    }


def rows(scratch):
    full = simulated_network(scratch / "full", 2 * CORES, FULL)
    yield row("47 seasons, default settings", 2 * CORES, run(full))
    quick = simulated_network(scratch / "quick", 2 * CORES, FULL, reports=False)
    yield row("The same, numbers only", 2 * CORES, run(quick))
    # A forced job starts, finds its station's work done, and ends.
    yield row("The same, start-up alone", 2 * CORES, run(full, "--forcerun", "station"))
    small = simulated_network(scratch / "small", 6, SMALL, replicates=5)
    yield row("2 seasons, 5 replicates", 6, run(small))
    prepare(scratch / "dry", [f"{number:06}-99999" for number in range(10_000)])
    yield row("Dry run", 10_000, run(scratch / "dry", "--dry-run", "--quiet", "rules"))


def main(folder):
    with tempfile.TemporaryDirectory() as scratch:
        data = list(rows(Path(scratch)))
    forms = ("{}", "{:,}", "{:.0f}", "{:.3g}", "{:.0f}")
    table = Table(
        f"./run network on simulated stations. {hardware()}.",
        [
            "Case",
            "Stations",
            "Wall time (s)",
            "Core-seconds a station",
            "Snakemake (MB)",
        ],
        [list(map(str.format, forms, found.values())) for found in data],
        data,
    )
    publish(table, folder, "network")


if __name__ == "__main__":
    main(sys.argv[1])
