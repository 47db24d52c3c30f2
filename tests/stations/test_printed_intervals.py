"""The confidence intervals, against a bootstrap and a simulation that are written out."""

import by_hand as hand
import numpy as np
import pytest
from by_hand import assert_shows
from pytest import approx
from scipy import stats

from tlets_stations.families import simulate_ranks

pytestmark = pytest.mark.xdist_group("printed")

COUNT = 20  # both of resamples and of simulated records, when 24 are asked for
SCALES = {
    "gpd.threshold": (float, np.array),
    "gpd.scale": (np.log, np.exp),
    "gpd.shape": (float, np.array),
}


def three_parameters(x):
    law = hand.Law(x)
    return np.array([law.threshold, np.log(law.scale), law.shape])


def simulated_errors():
    """Of records cut from one long series, which has the station's gaps and the values of its fitted law."""
    x, law = hand.anomalies(), hand.Law(hand.anomalies())
    there = np.tile(~np.isnan(np.append(x, hand.BREAK)), COUNT)
    model = hand.analysis().model("transformed_linear").estimate
    ranks = stats.rankdata(
        simulate_ranks(model, len(there), hand.generator("records for intervals"))[
            there
        ]
    )
    pool = np.full(len(there), np.nan)
    pool[there] = law.quantile(ranks / (len(ranks) + 1))
    records = pool.reshape(COUNT, len(hand.YEARS), -1)[:, :, : hand.STEPS]
    found = [
        three_parameters(hand.joined(hand.less_cycle(seasons))) for seasons in records
    ]
    return np.array(found) - three_parameters(pool - np.nanmean(pool))


@pytest.mark.slow
def test_the_limits_are_those_of_resampled_seasons_and_simulated_records(monkeypatch):
    monkeypatch.setattr("tlets.estimate.intervals.MIN_EXCEEDANCES", 0)
    result = hand.analyse(hand.knots(), hand.SEASON, **hand.SETTINGS)
    seasons, errors, table = (
        hand.speeds(),
        simulated_errors(),
        result.table("intervals"),
    )
    picks = (
        hand.generator("the record", i).integers(12, size=12) for i in range(COUNT)
    )
    draws = [
        three_parameters(hand.joined(hand.less_cycle(seasons[chosen])))
        for chosen in picks
    ]
    estimates, spread = (
        three_parameters(hand.anomalies()),
        np.maximum(stats.tstd(errors), stats.tstd(draws)),
    )
    for i, (name, (_, back)) in enumerate(SCALES.items()):
        limits = (
            estimates[i]
            - errors[:, i].mean()
            + spread[i] * stats.t(11).ppf([0.025, 0.975])
        )
        expected = back([estimates[i], *limits])
        assert result.conf_int().loc[name].iloc[:3].tolist() == approx(
            expected, abs=1e-4
        )
        assert_shows(table.rows[i][1:], expected, 3)
