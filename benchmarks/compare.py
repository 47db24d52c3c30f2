"""Time each stage beside the plain baseline: python benchmarks/compare.py FOLDER"""

import os

os.environ["OPENBLAS_NUM_THREADS"] = (
    "1"  # before NumPy loads, so that one core means one core
)

import subprocess
import sys
import tempfile
from functools import partial
from pathlib import Path

from measure import allocated, command, hardware, publish, race
from simulated import record
from stages import method_stages, papers_analysis, reading_stage

from tlets._support.table import Table

N, REPLICATES = 103_630, 200
HEAVY = {"pandas", "matplotlib", "statsmodels"}


def time_stages(n, scratch):
    stages = [reading_stage(scratch / "isd.csv", n), *method_stages(n, REPLICATES)]
    # Tracing 200 replicates would take minutes, and memory hardly depends on their number, as `targets` checks.
    brief = {stage.name: stage for stage in method_stages(n, 5)}
    for stage in stages:
        print(f"{stage.name}, {n:,} values", file=sys.stderr)
        (plain, ours), results = race(
            stage.plain, stage.ours, seconds=30 if stage is stages[-1] else 4
        )
        stage.agree(*results)
        yield {
            "stage": stage.name,
            "n": n,
            "baseline_s": plain,
            "tlets_s": ours,
            "speed_up": plain / ours,
        } | {
            "baseline_mb": allocated(brief.get(stage.name, stage).plain),
            "tlets_mb": allocated(brief.get(stage.name, stage).ours),
        }


def heavy_imports(*arguments):
    log = subprocess.run(
        [sys.executable, "-X", "importtime", *arguments],
        capture_output=True,
        text=True,
        check=True,
    )
    return HEAVY & {line.rpartition("|")[2].strip() for line in log.stderr.splitlines()}


def targets(rows, scratch):
    """Each as: what is measured, its figure, at "least" or at "most", and the limit."""
    row, (speeds, season) = {(r["stage"], r["n"]): r for r in rows}, record(N)
    whole, tenfold = row["Whole analysis", N], row["Whole analysis", 10 * N]
    fewer, more = (
        allocated(partial(papers_analysis, speeds, season, replicates=k))
        for k in (20, 200)
    )
    speeds.to_csv(scratch / "station.csv")
    options = [
        "--season",
        ":".join(season),
        "--threshold",
        12,
        "--duration",
        6,
        "--out",
        scratch / "out",
    ]
    seconds, resident = command(
        "-m", "tlets", "analyse", scratch / "station.csv", *options
    )
    loaded = heavy_imports("-c", "import tlets") | heavy_imports(
        "-m", "tlets", "--help"
    )
    return [
        ("TPDF: speed-up", row["TPDF", N]["speed_up"], "least", 4),
        ("Whole analysis on one core: speed-up", whole["speed_up"], "least", 3),
        (
            "Ten times the data: the TPDF's time",
            row["TPDF", 10 * N]["tlets_s"] / row["TPDF", N]["tlets_s"],
            "most",
            12,
        ),
        ("Ten times the data: time", tenfold["tlets_s"] / whole["tlets_s"], "most", 12),
        (
            "Ten times the data: memory",
            tenfold["tlets_mb"] / whole["tlets_mb"],
            "most",
            10,
        ),
        ("Ten times the replicates: memory", more / fewer, "most", 1.1),
        (
            f"tlets analyse, 47 seasons, in {seconds:.0f} s: resident MB",
            resident,
            "most",
            500,
        ),
        ("Heavy packages loaded by import and --help", len(loaded), "most", 0),
        (
            "Large ISD CSV: time against pandas",
            1 / row["Reading an ISD CSV", 10 * N]["speed_up"],
            "most",
            2,
        ),
    ]


def stage_table(rows):
    forms = ("{}", "{:,}", "{:.3g}", "{:.3g}", "{:.2f}", "{:.1f}", "{:.1f}")
    return Table(
        f"Each stage on one core, but for the checksum of a file. {hardware()}.",
        [
            "Stage",
            "Values",
            "Baseline (s)",
            "tlets (s)",
            "Speed-up",
            "Baseline (MB)",
            "tlets (MB)",
        ],
        [list(map(str.format, forms, row.values())) for row in rows],
        rows,
        "Both gave the same numbers at every stage. Memory is the peak that a stage allocates.",
    )


def target_table(found):
    data = [
        {
            "measure": name,
            "figure": x,
            "target": f"at {side} {limit}",
            "met": x >= limit if side == "least" else x <= limit,
        }
        for name, x, side, limit in found
    ]
    rows = [
        [d["measure"], f"{d['figure']:.3g}", d["target"], "yes" if d["met"] else "NO"]
        for d in data
    ]
    return Table("The targets.", ["Measure", "Figure", "Target", "Met"], rows, data)


def main(folder):
    with tempfile.TemporaryDirectory() as scratch:
        rows = [row for n in (N, 10 * N) for row in time_stages(n, Path(scratch))]
        tables = {
            "stages": stage_table(rows),
            "targets": target_table(targets(rows, Path(scratch))),
        }
    for name, table in tables.items():
        publish(table, folder, name)


if __name__ == "__main__":
    main(sys.argv[1])
