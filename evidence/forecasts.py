"""Score forecasts from high values in unseen autumns, beside persistence.

    python evidence/forecasts.py DATA

docs/evidence.md has the protocol and the results.
"""

import argparse
from pathlib import Path

import numpy as np
import pandas as pd
from numpy.typing import NDArray

import records
from asking import Fit
from held_out import COVERAGE
from pooled import show

NAMES = ("viejas", "ellboegen", "722556-12925", "994390-99999", "lerwick", "heathrow")
LEADS = np.array([1, 6, 24])  # hours
SHARES = np.array([0.05, 0.5, 0.95])
HISTORY = 48  # hours
HIGH = 0.95  # the quantile above which a forecast starts
FORECASTS = 300  # for each record


def halves(name: str, data: Path) -> tuple[pd.Series, pd.Series]:
    series = records.named(name).read(data)
    seasons = records.complete_seasons(series, records.AUTUMN, COVERAGE)
    return records.alternate(seasons, 0)


def high_places(series: pd.Series, threshold: float) -> NDArray[np.int64]:
    """The places of high values that have a whole history, and every lead."""
    places = np.flatnonzero(series > threshold)
    places = places[(places >= HISTORY) & (places < len(series) - LEADS[-1])]
    years = series.index.year
    return places[years[places - HISTORY] == years[places + LEADS[-1]]]


def origins(seen: pd.Series, unseen: pd.Series) -> NDArray[np.int64]:
    places = high_places(unseen, seen.quantile(HIGH))
    return np.random.default_rng(0).permutation(places)[:FORECASTS]


def score(limits: NDArray[np.float64], truth: NDArray[np.float64]) -> pd.DataFrame:
    """The loss and the coverage of `limits`, which are by origin, lead and share."""
    excess = truth[..., None] - limits
    loss = np.maximum(SHARES * excess, (SHARES - 1) * excess)
    # An outcome that equals a limit counts as half inside.
    signs = np.sign(excess.round(6))
    inside = (signs[..., 0] - signs[..., -1]) / 2
    found = {"loss": loss.mean(axis=(0, 2)), "inside": inside.mean(axis=0)}
    return pd.DataFrame(found, pd.Index(LEADS, name="lead"))


def persistence(
    seen: pd.Series, unseen: pd.Series, places: NDArray[np.int64]
) -> NDArray[np.float64]:
    """The last value, plus the quantiles of the changes that followed high values."""
    values = seen.to_numpy()
    high = high_places(seen, seen.quantile(HIGH))[:, None]
    changes = np.quantile(values[high + LEADS] - values[high], SHARES, axis=0)
    return np.maximum(unseen.to_numpy()[places, None, None] + changes.T, 0)


def score_record(name: str, data: Path) -> pd.DataFrame:
    """The losses are in standard deviations of the values."""
    seen, unseen = halves(name, data)
    result = Fit.of_half(seen, "high", records.AUTUMN).result
    places = origins(seen, unseen)
    ours = []
    for place in places:
        history = unseen.iloc[place - HISTORY : place + 1]
        table = result.forecast(history, horizon=int(LEADS[-1]), level=0.9)
        ours.append(table[["lower", "median", "upper"]].to_numpy()[LEADS - 1])
    truth = unseen.to_numpy()[places[:, None] + LEADS]
    methods = {"tlets": np.array(ours), "rival": persistence(seen, unseen, places)}
    found = {}
    for method, limits in methods.items():
        found[method] = score(limits / seen.std(), truth / seen.std())
    return pd.concat(found, names=["method"])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="the folder of records")
    data = parser.parse_args().data
    found = pd.concat([score_record(name, data) for name in NAMES])
    means = found.groupby(["method", "lead"]).mean().unstack()
    print(f"{FORECASTS} forecasts from each of {len(NAMES)} records")
    show("The quantile loss, and the share inside the 90% interval", 100 * means)


if __name__ == "__main__":
    main()
