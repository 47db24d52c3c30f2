"""One law for rates, chances, levels and waits, on records whose truth is known."""

import json
import re
from functools import cache

import numpy as np
import pandas as pd
import pytest
from helpers import command, scores, strict_json
from pytest import approx
from scipy import stats
from tlets_stations.actual.gaps import fill_short_gaps

import tlets
from tlets_stations.actual.counting import spells_above
from tlets_stations.answers.waits import waits_by_month
from tlets_stations.record.layout import Layout

pytestmark = [pytest.mark.slow, pytest.mark.xdist_group("rare")]
DAYS = pd.date_range("1971", "2010-12-31")
# Each record is a function of a normal AR(1) with that correlation.
LAWS = {
    "creek": (lambda z: np.maximum(np.exp(2 * z) - 0.5, 0), 0.75),
    "heat": (lambda z: 20 + 4 * z, 0.7),
    "river": (lambda z: 50 * np.exp(0.7 * z), 0.98),
    "humidity": (lambda z: 100 * stats.norm.cdf(z + 0.5), 0.6),
    "rain": (lambda z: 6 * (z - 0.5).clip(0) ** 1.5, 0.6),
}


def analysed(series, **options):
    return tlets.Analysis(tlets.prepare(series, **options), tlets.Settings())


@cache
def result(name, below=False):
    law, phi = LAWS[name]
    return analysed(
        pd.Series(law(scores(len(DAYS), phi, 7)).round(3), DAYS), below=below
    )


def true_maxima(name, days, sign=1):
    law, phi = LAWS[name]
    least = pd.Series(sign * law(scores(365 * 4000, phi, 8))).rolling(days).min()
    return np.nanmax(least.to_numpy().reshape(-1, 365), axis=1)


@pytest.mark.parametrize(
    ("name", "days", "below"),
    [("creek", 1, False), ("heat", 3, False), ("river", 11, True)],
)
def test_the_levels_are_the_true_ones_and_every_other_answer_agrees_with_them(
    name, days, below
):
    sign, analysis = -1 if below else 1, result(name, below)
    frame = analysis.return_levels([2, 10, 50, 200], days, family="free_tail")
    true = sign * np.quantile(true_maxima(name, days, sign), 1 - 1 / frame.period)
    assert frame.level[0] == approx(true[0], rel=0.25)
    assert ((frame.lower > 0) & (frame.lower < true) & (true < frame.upper)).all()
    for row in frame.itertuples():
        answer = analysis.duration(row.level - sign * 1e-3, days, "free_tail")
        assert float(answer.chance) == approx(1 / row.period, rel=0.15)
        assert (
            1
            <= float(answer.rate) / float(answer.chance)
            < (4 if row.period < 50 else 2.5)
        )
        assert row.period != 50 or answer.longest.estimate[-1] == approx(
            24 * days, abs=24
        )


def test_no_humidity_passes_100():
    frame = result("humidity").return_levels([100, 1000], [1, 6], family="free_tail")
    assert frame.level.min() > 99
    assert frame.upper.max() <= 100


def test_a_temperature_that_has_kept_above_0_can_still_fall_below_it():
    series = pd.Series(4 * scores(len(DAYS), 0.7, 1), DAYS)
    frame = analysed(series - series.min() + 0.1, below=True).return_levels(
        1000, 1, family="free_tail"
    )
    assert frame.level[0] < 0


def test_dry_spells_which_tie_at_no_rain_have_their_true_chance():
    for days in (30, 40, 55):
        true = np.mean(true_maxima("rain", days, -1) == 0)
        _, lower, upper = (
            result("rain", True).duration(0.0005, days, "free_tail").chance.at()
        )
        assert lower <= true <= upper < true + 0.35


def test_summers_heat_never_comes_in_january_and_no_interval_lacks_width():
    series = pd.Series(
        25
        - 9 * np.cos(DAYS.day_of_year.to_numpy() / 58.1)
        + 2.5 * scores(len(DAYS), 0.7, 2),
        DAYS,
    )
    frame = analysed(series.round(1)).by_month(38, 3)
    assert frame.rate[1] == frame.share[1] == 0 < frame.rate[7]
    assert (
        (frame.share_lower < frame.share_upper)
        & ~(frame.wait_mean_lower >= frame.wait_mean_upper)
    ).all()


@pytest.mark.parametrize("outage", [1, 20])
def test_gaps_do_not_shorten_the_waits(outage):
    series, rng = pd.Series(scores(len(DAYS), 0.5, 3), DAYS), np.random.default_rng(0)
    starts = np.flatnonzero((series > 0.5).rolling(3).sum() == 3) - 2
    now = np.arange(starts[-1])
    true = 24 * np.mean(starts[np.searchsorted(starts, now)] - now)
    lost = (
        np.convolve(rng.random(len(DAYS)) < 0.05 / outage, np.ones(outage), "same") > 0
    )
    frame = analysed(series[~lost]).by_month(0.5, 3)
    assert [frame.wait_mean.mean(), frame.observed_wait_mean.mean()] == approx(
        [true, true], rel=0.12
    )


def test_censored_waits_are_scipys_kaplan_meier_and_an_unknown_mean_is_not_given():
    rng = np.random.default_rng(1)
    positions = np.flatnonzero(rng.random(3000) > 0.03)
    x, layout = (
        rng.random(len(positions)),
        Layout(positions, 0 * positions, 0 * positions),
    )
    times, censored = [], []
    for stretch in np.split(x, np.flatnonzero(np.diff(positions) > 1) + 1):
        for start in range(len(stretch)):
            ahead = np.flatnonzero(stretch[start:] > 0.9)
            times.append(ahead[0] if len(ahead) else len(stretch) - start - 1)
            censored.append(len(ahead) == 0)
    survival = stats.ecdf(
        stats.CensoredData.right_censored(times, censored)
    ).sf.evaluate(np.arange(max(times) + 1))
    common, rare = (
        waits_by_month(one, 1, layout, layout.months)
        for one in spells_above(x, layout, [0.9, 0.999])
    )
    assert common["wait_mean"][0] == approx(survival.sum() / (1 - survival[-1]))
    assert common["wait_median"][0] == np.argmax(survival <= 0.5)
    assert np.isnan(rare["wait_mean"][0])


def test_a_filled_gap_is_as_rough_as_the_weather_and_a_long_one_stays():
    x, kept = scores(40_000, 0.3, 1), np.random.default_rng(2).random(40_000) > 0.1
    kept[[0, -1]], kept[100:110] = True, False
    positions = np.flatnonzero(kept)
    filled, layout, source = fill_short_gaps(
        x[kept], Layout(positions, 0 * positions, 0 * positions)
    )
    is_new = ~kept[layout.positions]
    assert (filled[~is_new] == x[kept][source[~is_new]]).all()
    assert filled[is_new].std() == approx(1, abs=0.05)
    assert 105 not in layout.positions


def test_a_record_whose_anomalies_have_no_gpd_is_answered_without_the_papers_tables(
    tmp_path,
):
    saturated = (85 + 15 * scores(len(DAYS), 0.6, 1)).clip(max=100).round()
    pd.Series(saturated, DAYS.rename("time"), name="humidity").to_csv(
        tmp_path / "a.csv"
    )
    options = [
        "--season",
        "01-01:03-31",
        "--threshold",
        95,
        "--duration",
        3,
        "--full",
        "--out",
        "out",
    ]
    assert (
        "figures and tables" in command(tmp_path, "analyse", "a.csv", *options).stderr
    )
    assert (
        np.max(strict_json(tmp_path / "out/summary.json")["return_levels"]["upper"])
        == 100
    )
    assert tlets.load(tmp_path / "out").answer.rate.lower > 1


def test_a_flashy_rivers_low_flow_is_printed_with_its_digits(tmp_path):
    flow = pd.Series(0.5 * np.exp(2.5 * scores(len(DAYS), 0.98, 1)), DAYS).round(5)
    flow.rename("flow").rename_axis("date").to_csv(tmp_path / "river.csv")
    asked = ["--below", "--period", 10, "--duration", 1]
    said = command(
        tmp_path, "analyse", "river.csv", *asked, "--replicates", 2, "--out", "out"
    ).stdout
    (row,) = json.loads(command(tmp_path, "ask", "out", *asked, "--json").stdout)
    assert float(re.search(r"at or below ([\d.]+)", said)[1]) == approx(
        row["level"], rel=0.2
    )


def test_a_spell_that_comes_dozens_of_times_a_season_is_nearly_sure_to_come():
    found = analysed(pd.Series(scores(5 * 365, 0.5, 3), DAYS[: 5 * 365])).duration(1, 1)
    assert found.rate.lower > 15
    assert found.chance.lower > 0.95
