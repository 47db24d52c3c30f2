"""Return levels and rare spells, on records whose truth is known."""

from functools import cache

import numpy as np
import pandas as pd
import pytest
from helpers import scores, wind
from pytest import approx
from scipy import stats
from stations.made_up import SEASON, SPEEDS, analysed, as_wind, daily, sound, states

import tlets

pytestmark = [pytest.mark.slow, pytest.mark.filterwarnings("ignore::tlets.DataWarning")]
# Each record is a function of a normal AR(1) with that correlation.
LAWS = {
    "creek": (lambda z: np.maximum(np.exp(2 * z) - 0.5, 0), 0.75),
    "heat": (lambda z: 20 + 4 * z, 0.7),
    "river": (lambda z: 50 * np.exp(0.7 * z), 0.98),
    "humidity": (lambda z: 100 * stats.norm.cdf(z + 0.5), 0.6),
    "rain": (lambda z: 6 * (z - 0.5).clip(0) ** 1.5, 0.6),
}


@cache
def result(name, below=False):
    law, phi = LAWS[name]
    z = daily(phi, 7)
    return analysed(pd.Series(law(z), z.index).round(3), below=below)


def true_maxima(name, days, sign=1):
    law, phi = LAWS[name]
    least = pd.Series(sign * law(scores(365 * 4000, phi, 8))).rolling(days).min()
    return np.nanmax(least.to_numpy().reshape(-1, 365), axis=1)


@pytest.mark.parametrize(
    ("name", "days", "below"),
    [("creek", 1, False), ("heat", 3, False), ("river", 11, True)],
)
def test_the_levels_are_the_true_ones_and_every_other_answer_agrees(name, days, below):
    sign, analysis = -1 if below else 1, result(name, below)
    frame = analysis.return_levels([2, 10, 50, 200], days)
    true = sign * np.quantile(true_maxima(name, days, sign), 1 - 1 / frame.period)
    assert frame.level[0] == approx(true[0], rel=0.25)
    assert ((frame.lower > 0) & (frame.lower < true) & (true < frame.upper)).all()
    for row in frame.itertuples():
        answer = analysis.duration(row.level - sign * 1e-3, days)
        assert answer.chance.estimate == approx(1 / row.period, rel=0.15)
        cluster = answer.rate.estimate / answer.chance.estimate
        assert 1 <= cluster < (4 if row.period < 50 else 2.5)
        if row.period == 50:
            assert answer.longest.estimate[-1] == approx(24 * days, abs=24)


@pytest.mark.parametrize("below", [False, True])
def test_levels_grow_milder_with_duration_and_more_extreme_with_the_period(below):
    frame = sound().return_levels(below=below)
    level = frame.pivot(index="duration", columns="period", values="level").to_numpy()
    level = -level if below else level
    assert (np.diff(level, axis=0) < 0).all()
    assert (np.diff(level, axis=1) > 0).all()
    assert frame.level.between(frame.lower, frame.upper).all()


def test_the_observed_level_is_a_quantile_of_the_seasons_maxima():
    seasons = pd.DataFrame(SPEEDS.to_numpy().reshape(12, -1).T)
    frame = sound().return_levels([5, 20], 6)
    true = np.quantile(seasons.rolling(6).min().max(), 0.8, method="weibull")
    assert frame.observed.tolist() == approx([true, np.nan], nan_ok=True)
    assert frame.beyond.tolist() == [False, True]


def test_a_level_does_not_depend_on_what_else_is_asked():
    columns = ["level", "lower", "upper"]
    every = sound().return_levels([2, 10, 1000], [3, 15, 72])
    found = every.set_index(["period", "duration"]).loc[(10, 15), columns]
    assert found.tolist() == sound().return_levels(10, 15).loc[0, columns].tolist()


def test_storms_that_the_other_hours_do_not_foretell_raise_the_levels():
    speeds, storms = wind(30 * 8766), np.random.default_rng(0).gumbel(30, 3, 30)
    for year, storm in enumerate(storms, 2001):
        speeds[f"{year}-10-10 03:00" : f"{year}-10-10 08:00"] = storm
    frame = analysed(speeds, SEASON, faults="keep").return_levels([2, 10], 3)
    assert frame.level.to_numpy() == approx(np.quantile(storms, [0.5, 0.9]), rel=0.05)
    true = stats.gumbel_r.isf([0.5, 0.1], 30, 3)
    assert ((frame.lower < true) & (true < frame.upper)).all()


def test_a_note_gives_the_chance_that_the_record_passes_its_rarest_level():
    series = SPEEDS.copy()
    series.iloc[3000:3009] = [12, 18, 27, 36, 48, 35, 26, 17, 11]
    note = analysed(series, SEASON).return_levels(20, 1).attrs["notes"][0]
    assert states(note, 20, 100 * (1 - 0.95**12))
    assert sound().return_levels(100, 1).attrs["notes"] == []


def test_no_humidity_passes_100():
    frame = result("humidity").return_levels([100, 1000], [1, 6])
    assert frame.level.min() > 99
    assert frame.upper.max() <= 100


def test_a_temperature_that_has_kept_above_0_can_still_fall_below_it():
    series = 4 * daily(0.7, 1)
    low = analysed(series - series.min() + 0.1, below=True)
    assert low.return_levels(1000, 1).level[0] < 0


@pytest.mark.parametrize("days", [30, 40, 55])
def test_dry_spells_which_tie_at_no_rain_have_their_true_chance(days):
    true = np.mean(true_maxima("rain", days, -1) == 0)
    chance = result("rain", True).duration(0.0005, days).chance
    assert chance.lower <= true <= chance.upper < true + 0.35


def test_a_short_records_limits_are_wide_and_still_possible(shared):
    path = shared / "data/daily_records/fort_collins.csv.gz"
    highest = tlets.read(path, value_column="highest_f")
    frame = analysed(highest, years=(1990, 1993)).return_levels([2, 50], 1)
    assert frame.level[0] == approx(95, abs=2.5)
    assert 85 < frame.lower[0] < frame.level[0] - 1
    assert frame.level[1] + 3 < frame.upper[1] < 135


@pytest.mark.parametrize(("name", "most"), [("rh", 200), ("visibility", 60)])
def test_the_low_levels_of_a_quantity_that_ends_at_zero_stay_above_it(name, most):
    values = (50 + 12 * daily(0.7, 3)).clip(1, most).round()
    values.attrs["origin"] = {"quantity": name}
    frame = analysed(values, below=True).return_levels([500], 1)
    assert 0 <= frame.lower[0] <= frame.level[0] < 10


def test_simulated_maxima_follow_the_record_where_it_has_two_kinds_of_storm():
    series = as_wind(wind(20 * 8766, seed=3) / 2)
    rng = np.random.default_rng(1)
    series.iloc[rng.choice(len(series), 50)] = 22 + rng.gumbel(0, 3, 50).round(1)
    simulated = analysed(series, faults="keep").simulate(100, seed=1)
    ours, seen = (x.groupby(x.index.year).max() for x in (simulated, series))
    assert ours.quantile(0.8) == approx(seen.quantile(0.8), rel=0.2)
    assert ours.max() < 2.5 * seen.max()
