"""The confidence intervals, against a bootstrap and a simulation that are written out."""

import by_hand as hand
import numpy as np
import pytest
from by_hand import LEVELS, assert_shows, line, shaded
from pytest import approx
from scipy import stats

import tlets
from tlets.estimate.families import Sample
from tlets_stations.families import simulate_ranks
from tlets_stations.models import free_tail
from tlets_stations.uncertainty.resampling import refitter

pytestmark = pytest.mark.xdist_group("printed")

COUNT = 20  # both of resamples and of simulated records, when 24 are asked for
SCALES = {
    "gpd.threshold": (float, np.array),
    "gpd.scale": (np.log, np.exp),
    "gpd.shape": (float, np.array),
    "transformed_linear.phi": (np.arctanh, np.tanh),
    "transformed_linear.theta": (np.arctanh, np.tanh),
}


def quantities(seasons):
    """Everything is estimated anew, from the mean cycle on."""
    x = hand.joined(hand.less_cycle(seasons))
    law, sigma, statistics = hand.Law(x), hand.tpdf(x), hand.statistics(x)
    acf = hand.autocorrelation(stats.norm.ppf(law.cdf(x)))
    fits = {"transformed_linear": hand.fitted(sigma), "gaussian": hand.fitted(acf, hand.classical_curve)}
    return {
        **{f"gpd.{name}": getattr(law, name) for name in ("threshold", "scale", "shape")},
        **{f"{family}.{name}": value for family, fit in fits.items() for name, value in fit.items()},
        **{f"tpdf.{h}": sigma[h] for h in range(1, 31)},
        **{
            f"{name}.{level}": statistics[name][i]
            for name in ("run_mean", "run_sd", "run_rms", "sum3")
            for i, level in enumerate(LEVELS)
        },
    }


def five_parameters(x):
    law, fit = hand.Law(x), hand.fitted(hand.tpdf(x))
    values = law.threshold, law.scale, law.shape, fit["phi"], fit["theta"]
    return np.array([to(value) for (to, _), value in zip(SCALES.values(), values, strict=True)])


def simulated_errors():
    """Of records cut from one long series, which has the station's gaps and the values of its fitted law."""
    x, law = hand.anomalies(), hand.Law(hand.anomalies())
    there = np.tile(~np.isnan(np.append(x, hand.BREAK)), COUNT)
    model = hand.analysis().model("transformed_linear").estimate
    ranks = stats.rankdata(simulate_ranks(model, len(there), hand.generator("records for intervals"))[there])
    pool = np.full(len(there), np.nan)
    pool[there] = law.quantile(ranks / (len(ranks) + 1))
    records = pool.reshape(COUNT, len(hand.YEARS), -1)[:, :, : hand.STEPS]
    found = [five_parameters(hand.joined(hand.less_cycle(seasons))) for seasons in records]
    return np.array(found) - five_parameters(pool - np.nanmean(pool))


@pytest.fixture(scope="module")
def expected():
    """The estimate and the two limits of each quantity."""
    seasons = hand.speeds()
    picks = (hand.generator("the record", i).integers(12, size=12) for i in range(COUNT))
    draws, estimates = [quantities(seasons[chosen]) for chosen in picks], quantities(seasons)
    # The 2.5% point of 20 draws lies at place 0.025 * 21, which is before the first.
    ends = {name: [value, *hand.column(draws, name)] for name, value in estimates.items()}
    found = {name: np.array([values[0], min(values), max(values)]) for name, values in ends.items()}
    for (name, (to, back)), errors in zip(SCALES.items(), simulated_errors().T, strict=True):
        error = max(stats.tstd(errors), stats.tstd([to(draw[name]) for draw in draws]))
        law = stats.t(11) if name.startswith("gpd") else stats.norm()
        found[name][1:] = back(to(estimates[name]) - errors.mean() + error * law.ppf([0.025, 0.975]))
    return found


@pytest.mark.slow
def test_the_limits_are_those_of_resampled_seasons_and_simulated_records(expected):
    found = hand.analysis().conf_int()
    for name, values in expected.items():
        # A season that is drawn twice ties pairs at the radial threshold, where rounding then decides.
        margin = 5e-3 if name.startswith(("tpdf", "transformed_linear")) else 1e-4
        assert found.loc[name, ["estimate", "lower", "upper"]].tolist() == approx(values, abs=margin), name


def test_every_parameter_of_our_families_moves_from_one_resample_to_the_next():
    found = hand.analysis().conf_int().filter(regex="^(free_tail|markov_logistic|linear_real)", axis=0)
    assert len(found) == 8
    assert (found.upper - found.lower > 0.02).all()
    assert ((found.lower <= found.estimate) & (found.estimate <= found.upper)).all()


@pytest.mark.parametrize(("name", "share"), [("decay", 1), ("gust", 0.6)])
def test_the_free_tails_quick_refit_follows_a_known_change_of_one_parameter(name, share):
    """Both records have the same noise, so only the change tells them apart. `xi` takes a part of the gust's."""
    truth = {"xi": 0.05, "decay": 14, "build": 5, "gust": 0.7, "gust_memory": 0.4}
    own, other = (
        Sample(free_tail.simulate(parameters, 60_000, np.random.default_rng(1)), tlets.Settings())
        for parameters in (truth, truth | {name: 1.25 * truth[name]})
    )
    estimate = free_tail.fit(own)
    refit = refitter(own, estimate)
    assert refit(own).parameters == approx(estimate.parameters)
    moved = refit(other).parameters[name] / estimate.parameters[name]
    assert np.log(moved) / np.log(1.25) == approx(share, abs=0.3)


def test_the_table_rounds_each_interval_under_its_own_name(expected):
    table = hand.analysis().table("intervals")
    printed = {row[0]: list(map(float, row[1:4])) for row in table.rows}
    for name, title in {
        "gpd.shape": "GPD shape",
        "tpdf.12": "TPDF at lag 12",
        "run_sd.0.99": "Observed SD of runs (3-hour steps) at 0.99",
        "gaussian.theta": "Gaussian: θ",
    }.items():
        assert printed[title] == approx(expected[name], abs=6e-3 if name == "tpdf.12" else 7e-4), name
    hidden = [f"tpdf.{h}" for h in range(1, 31) if h not in (1, 2, 3, 6, 12, 24)]
    shown = [data for data in table.data if data["quantity"] not in hidden]
    for data, row in zip(shown, table.rows, strict=True):
        assert_shows(row[1:4], [data["estimate"], data["lower"], data["upper"]], 3)
        assert row[4] == data["kind"]
    assert "20 resamples of 12 seasons" in table.note
    assert "20 simulated records" in table.note


def test_the_figure_draws_the_tpdf_in_its_interval_from_lag_1(expected):
    axis = hand.analysis().plot("tpdf_interval").axes[0]
    estimate, *limits = np.transpose([expected[f"tpdf.{h}"] for h in range(1, 31)])
    assert line(axis, "Estimate").get_xydata() == approx(np.c_[1:31, estimate], abs=1e-6)
    assert axis.collections[0].get_label() == "Rough range, from resampling 12 seasons"
    assert shaded(axis.collections[0]) == approx(np.array(limits), abs=5e-3)
    curve = hand.curve(**hand.fitted(np.append(1, estimate)))
    assert line(axis, "Fitted ARMA(1,1)").get_ydata() == approx(curve[1:], abs=1e-4)
