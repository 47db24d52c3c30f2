"""Every number of Tables 1-3, against the plain baseline.

scripts/mutate.py tries this file on each mutant.
"""

from itertools import product

import by_hand as hand
import numpy as np
import pandas as pd
import pytest
from helpers import ROOT, wind
from pytest import approx
from studies import numbered_tables

import tlets

REPLICATES = 3


@pytest.fixture(scope="module", params=["11-10:02-20", "06-01:10-31"])
def case(request):
    """The study of rounded speeds with gaps, and their anomalies by hand."""
    speeds = wind(3 * 8760, seed=int(request.param[:2])).round(1)
    short_gaps = np.random.default_rng(0).random(len(speeds)) <= 0.02
    long_gaps = speeds.index.day_of_year % 90 <= 4
    speeds = speeds[~short_gaps & ~long_gaps]
    first, last = request.param.split(":")
    days = speeds.index.strftime("%m-%d")
    if first < last:
        inside = (days >= first) & (days <= last)
    else:
        inside = (days >= first) | (days <= last)
    with pytest.MonkeyPatch.context() as patch:
        patch.syspath_prepend(ROOT / "evidence")
        import baseline
    study, tables = numbered_tables(
        speeds,
        request.param,
        replicates=REPLICATES,
        seed=3,
        estimator="paper",
        linear_real_fit="shrunk",
    )
    return study, tables, baseline, baseline.anomalies(speeds[inside])


def printed_curve(phi, theta, max_lag):
    return np.append(1, phi * hand.curve(phi, theta, max_lag)[1:])


def test_table1_and_the_linear_rivals_are_least_squares_fits(case):
    steps, tables, _, x = case
    rows, sigma = pd.DataFrame(tables[0].data).set_index("model"), hand.tpdf(x)
    assert rows.index.tolist()[:4] == ["ma1", "ar1", "arma11", "arma11_printed"]
    for name, curve, expected in [
        ("ma1", hand.curve, {"theta": 0.9999}),
        ("ar1", hand.curve, hand.fitted(sigma, phi=0.8)),
        ("arma11", hand.curve, hand.fitted(sigma)),
        ("arma11_printed", printed_curve, hand.fitted(sigma, printed_curve)),
    ]:
        assert rows.loc[name, list(expected)].to_dict() == approx(expected, abs=1e-5), (
            name
        )
        assert rows.ss[name] == approx(
            np.sum((curve(**expected, max_lag=30) - sigma) ** 2), abs=1e-5
        ), name
    for family, expected in {
        "transformed_linear": hand.fitted(sigma),
        "linear_real": hand.fitted(hand.tpdf(x, two_sided=True), hand.classical_curve),
        "linear_positive": hand.fitted(sigma, phi=0.8) | {"theta": 0},
    }.items():
        assert steps.fit(family).parameters == approx(expected, abs=1e-5), family


def test_tables_2_and_3_hold_the_runs_and_sums_of_the_record_and_of_each_replicate(
    case,
):
    steps, tables, baseline, x = case
    runs, sums = (pd.DataFrame(table.data).set_index("series") for table in tables[1:])

    def found(series):
        return np.array([runs.run_mean[series], runs.run_sd[series], sums.sum3[series]])

    assert runs.level["observed"].tolist() == baseline.LEVELS
    assert found("observed") == approx(baseline.statistics(x), abs=1e-9)
    for family in ("transformed_linear", "gaussian", "linear_real", "linear_positive"):
        estimate = steps.fit(family)
        streams = [hand.generator(family, number) for number in range(REPLICATES)]
        draws = baseline.simulate(
            family, estimate.parameters.values(), x, hand.Law(x).quantile, streams
        )
        assert found(family) == approx(draws.mean(axis=0), abs=1e-5), family
        for table, column in ((runs, 0), (sums, 2)):
            band = np.percentile(draws[:, column], [2.5, 97.5], axis=0)
            assert (
                approx(band, abs=1e-5)
                == table.loc[family, ["lower", "upper"]].to_numpy().T
            ), family


@pytest.mark.parametrize(
    "truth", [(0.97, -0.2), (0.9, 0.8), (0.3, 0.9), (-0.7, 0.9), (0.95, -0.85)]
)
def test_a_fit_finds_the_best_of_several_minima(truth):
    sigma = hand.curve(*truth) + np.append(0, np.full(30, 0.01))
    grid = np.linspace(-0.98, 0.98, 15)
    least = min(
        np.sum((hand.curve(*point) - sigma) ** 2)
        for point in [truth, *product(grid, grid)]
    )
    assert tlets.fit(sigma).ss <= least
