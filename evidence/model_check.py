"""How often the check of a fit rejects a model, at the 5% level.

    python evidence/model_check.py simulated LENGTH SERIES [--only WORDS]
    python evidence/model_check.py records FOLDER

The first fits the transformed-linear model, by default settings, to series of known
kinds. The second takes the twelve records from FOLDER, checks both fits of that model
and the free tail, and scores the run lengths of both fits.
"""

import argparse
import csv
import time
from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np
from scipy.signal import lfilter
from tabulate import tabulate

import tlets
from tlets.estimate.anomalies import Record
from tlets.estimate.study import Study

BURN_IN = 1000
STATIONS = Path(__file__).parents[1] / "config/twelve_records.csv"
AUTUMN = "09-22:12-22"


def frechet(n: int, rng: np.random.Generator) -> np.ndarray:
    return rng.standard_exponential(n) ** -0.5


def transformed_linear(
    phi: float, theta: float, n: int, rng: np.random.Generator
) -> np.ndarray:
    """The preimages of the series, which have its ranks."""
    noise = frechet(n, rng)
    preimage = noise + np.log1p(-np.exp(-noise))
    return lfilter([1, theta], [1, -phi], preimage)


def gaussian(phi: float, n: int, rng: np.random.Generator) -> np.ndarray:
    return lfilter([1], [1, -phi], rng.normal(size=n))


def garch(n: int, rng: np.random.Generator) -> np.ndarray:
    """A GARCH(1,1) with normal noise, alpha = 0.1 and beta = 0.85."""
    variance = 1.0
    values = []
    for shock in rng.normal(size=n).tolist():
        value = variance**0.5 * shock
        variance = 0.05 + 0.1 * value**2 + 0.85 * variance
        values.append(value)
    return np.array(values)


def markov_chain(n: int, rng: np.random.Generator) -> np.ndarray:
    """A chain with a survival Clayton copula, whose χ at lag 1 tends to 1/2."""
    chance_above = 0.5
    chances = []
    for uniform in rng.random(n).tolist():
        chance_above = 1 / (1 + (uniform**-0.5 - 1) / chance_above)
        chances.append(chance_above)
    return -np.log(chances)


KINDS = {
    "Independent": partial(gaussian, 0),
    "Transformed-linear (0.7, -0.3)": partial(transformed_linear, 0.7, -0.3),
    "Transformed-linear (0.93, -0.51)": partial(transformed_linear, 0.93, -0.51),
    "Transformed-linear (0.3, 0.5)": partial(transformed_linear, 0.3, 0.5),
    "Gaussian AR(1), 0.7": partial(gaussian, 0.7),
    "Gaussian AR(1), 0.95": partial(gaussian, 0.95),
    "GARCH(1,1)": garch,
    "Markov chain": markov_chain,
}


def simulated(n: int, count: int, only: str) -> None:
    rows = []
    for number, (kind, draw) in enumerate(KINDS.items()):
        if only not in kind:
            continue
        checks = []
        seconds = []
        for seed in range(count):
            series = draw(n + BURN_IN, np.random.default_rng([n, number, seed]))
            fitted = tlets.fit_model("transformed_linear", series[BURN_IN:], seed=seed)
            start = time.process_time()
            checks.append(fitted.check())
            seconds.append(time.process_time() - start)
        rejected = [check for check in checks if check.rejected]
        passed = [check for check in checks if not check.rejected]
        rows.append(
            {
                f"{count} series of {n:,} values": kind,
                "Rejected": len(rejected),
                "As falling faster": sum(check.falls_faster for check in rejected),
                "Passed, wrong height": sum(bool(one.height_error) for one in passed),
                "Median margin": np.median([check.margin for check in checks]),
                "Most seconds": max(seconds),
            }
        )
    print(tabulate(rows, "keys", floatfmt=".2f"))


def twelve_records(folder: Path) -> dict[str, Record]:
    records = {}
    with STATIONS.open(encoding="utf-8") as file:
        for station in csv.DictReader(file):
            path = folder / station["url"].rpartition("/")[2]
            series = tlets.read(path, unit=station["unit"] or None)
            records[station["key"]] = tlets.prepare(series, AUTUMN)
    return records


def run_error(study: Study) -> float:
    """The mean of |log(model / observed)| over the levels, for the mean run length."""
    model = study.simulation("transformed_linear").statistics["run_mean"].mean
    observed = study.observed.statistics["run_mean"]
    return float(np.mean(abs(np.log(model / observed))))


def real(folder: Path) -> None:
    settings = tlets.Settings()
    rows = []
    for key, record in twelve_records(folder).items():
        papers = Study(record, replace(settings, estimator="paper"))
        calibrated = Study(record, settings)
        rows.append(
            {
                "Record": key,
                "Values": len(record.values),
                "p, paper's fit": papers.check("transformed_linear").p_value,
                "p, calibrated": calibrated.check("transformed_linear").p_value,
                "p, free tail": calibrated.check("free_tail").p_value,
                "Runs, paper's fit": run_error(papers),
                "Runs, calibrated": run_error(calibrated),
            }
        )
    print(tabulate(rows, "keys", floatfmt=".3f"))
    for column in rows[0]:
        values = np.array([row[column] for row in rows])
        if column.startswith("p,"):
            print(f"{column}: rejected for {np.sum(values <= 0.05)} of {len(rows)}")
        if column.startswith("Runs"):
            print(f"{column}: mean error {values.mean():.3f}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    commands = parser.add_subparsers(dest="command", required=True)
    known = commands.add_parser("simulated")
    known.add_argument("length", type=int)
    known.add_argument("series", type=int)
    known.add_argument("--only", default="", help="the kinds whose name has this")
    commands.add_parser("records").add_argument("folder", type=Path)
    arguments = parser.parse_args()
    if arguments.command == "records":
        real(arguments.folder)
    else:
        simulated(arguments.length, arguments.series, arguments.only)


if __name__ == "__main__":
    main()
