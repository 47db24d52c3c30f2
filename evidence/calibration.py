"""The calibrated fit against known truth: python evidence/calibration.py [SERIES]

SERIES of 10,000 values are simulated for each model, and half as many of 100,000.
"""

import argparse

import numpy as np
import pandas as pd
from numpy.typing import NDArray

import tlets
from pooled import show
from tlets._support.replicates import replicate
from tlets.claims.grid import GRID

ORDERS = {
    "Independent": tlets.ARMA(),
    "MA(1), 0.5": tlets.ARMA(ma=0.5),
    "AR(1), 0.7": tlets.ARMA(0.7),
    "ARMA(1,1), 0.7 and -0.3": tlets.ARMA(0.7, -0.3),
    "ARMA(1,1), 0.93 and -0.51": tlets.ARMA(0.93, -0.51),
}


def series(model: tlets.ARMA, n: int, rng: np.random.Generator) -> NDArray[np.float64]:
    """With a light tail, as wind has. Only the ranks carry the dependence."""
    return np.log(tlets.to_frechet(model.simulate_preimage(n, rng)))


def parameter_row(truth: tuple[float, float], n: int, count: int) -> dict[str, float]:
    model = tlets.ARMA(*truth)

    def limits(rng: np.random.Generator) -> NDArray[np.float64]:
        """The estimate, lower limit and upper limit (columns) of phi and theta."""
        record = tlets.prepare(series(model, n, rng))
        result = tlets.Analysis(record, tlets.Settings(resamples=80))
        return result.conf_int().iloc[3:, :3].to_numpy()

    found = replicate(limits, count, 1, f"coverage of {model} {n}")
    estimate, lower, upper = np.transpose(found, (2, 0, 1))
    columns = {
        "bias": estimate.mean(axis=0) - truth,
        "held": np.sum((lower <= truth) & (truth <= upper), axis=0),
        "width": np.median(upper - lower, axis=0),
    }
    row = {"φ": truth[0], "θ": truth[1], "series": count}
    for name, (phi, theta) in columns.items():
        row |= {f"{name} φ": phi, f"{name} θ": theta}
    return row


def order_row(name: str, n: int, count: int) -> dict[str, str | int]:
    model = ORDERS[name]

    def order(rng: np.random.Generator) -> tuple[int, int]:
        return tlets.choose_order(series(model, n, rng)).order

    chosen = replicate(order, count, 1, f"{name} {n}")
    return {"truth": name, "series": count, "right": chosen.count(model.order)}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("series", type=int, nargs="?", default=20)
    most = parser.parse_args().series
    for n, count in {10_000: most, 100_000: most // 2}.items():
        rows = [parameter_row(truth, n, count) for truth in GRID]
        show(f"The fit of {n:,} values, and its 95% intervals", pd.DataFrame(rows))
        rows = [order_row(name, n, count // 2) for name in ORDERS]
        show(f"The order chosen from {n:,} values", pd.DataFrame(rows))


if __name__ == "__main__":
    main()
