"""The calibrated fit against known truth: python benchmarks/calibration.py FOLDER [SERIES]

SERIES of 10,000 values are simulated for each case, and half as many of 100,000.
"""

import os

os.environ["OPENBLAS_NUM_THREADS"] = (
    "1"  # before NumPy loads, so that one core means one core
)

import sys

import numpy as np
from measure import publish, race

import tlets
from tlets._support.replicates import replicate
from tlets._support.table import Table
from tlets.claims.grid import GRID
from tlets.estimate.families import PAPER_MODEL

ORDERS = {
    "Independent": tlets.ARMA(),
    "MA(1), 0.5": tlets.ARMA(ma=0.5),
    "AR(1), 0.7": tlets.ARMA(0.7),
    "ARMA(1,1), 0.7 and -0.3": tlets.ARMA(0.7, -0.3),
    "ARMA(1,1), 0.93 and -0.51": tlets.ARMA(0.93, -0.51),
}


def limits(x):
    """The estimate, lower limit and upper limit (columns) of phi and theta, as `conf_int` gives them."""
    result = tlets.Analysis(tlets.prepare(x), tlets.Settings(resamples=80))
    return result.conf_int().iloc[3:, :3].to_numpy()


def parameter_row(truth, n, count):
    model = tlets.ARMA(*truth)
    found = replicate(
        lambda rng: limits(series(model, n, rng)), count, 1, f"coverage of {model} {n}"
    )
    estimate, lower, upper = np.transpose(found, (2, 0, 1))
    columns = {
        "bias": estimate.mean(axis=0) - truth,
        "sd": estimate.std(axis=0, ddof=1),
        "held": np.mean((lower <= truth) & (truth <= upper), axis=0),
        "width": np.median(upper - lower, axis=0),
    }
    row = {"phi": truth[0], "theta": truth[1], "n": n, "series": count}
    return row | {
        f"{name} {key}": x[i]
        for name, x in columns.items()
        for i, key in enumerate("φθ")
    }


def order_row(name, n, count):
    model = ORDERS[name]
    chosen = replicate(
        lambda rng: tlets.choose_order(series(model, n, rng)).order,
        count,
        1,
        f"{name} {n}",
    )
    return {"truth": name, "n": n, "series": count, "right": chosen.count(model.order)}


def series(model, n, rng):
    """With a light tail, as wind has. Only the ranks carry the dependence."""
    return np.log(tlets.to_frechet(model.simulate_preimage(n, rng)))


def time_row(truth):
    x = series(tlets.ARMA(*truth), 100_000, 1)
    frechet = tlets.to_frechet(x)
    (one_tpdf, one_fit), _ = race(
        lambda: tlets.tpdf(frechet), lambda: tlets.fit_model(PAPER_MODEL, x), seconds=1
    )
    return {
        "phi": truth[0],
        "theta": truth[1],
        "seconds": one_fit,
        "in tpdfs": one_fit / one_tpdf,
    }


def show(folder, name, caption, rows):
    cells = [
        [f"{x:.3f}" if isinstance(x, float) else str(x) for x in row.values()]
        for row in rows
    ]
    publish(Table(caption, list(rows[0]), cells, rows), folder, f"calibration_{name}")


def main(folder, count="40"):
    sizes = {10_000: int(count), 100_000: int(count) // 2}
    show(
        folder,
        "time",
        "One fit of 100,000 values.",
        [time_row(truth) for truth in GRID],
    )
    rows = [
        parameter_row(truth, n, size) for n, size in sizes.items() for truth in GRID
    ]
    show(
        folder,
        "parameters",
        "The errors of the fit, and the share of 95% intervals that hold the truth.",
        rows,
    )
    rows = [
        order_row(name, n, size // 2) for n, size in sizes.items() for name in ORDERS
    ]
    show(folder, "orders", "The series whose order choose_order finds.", rows)


if __name__ == "__main__":
    main(*sys.argv[1:])
