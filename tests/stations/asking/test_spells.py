"""Answers about spells, against plain counts, synthetic seasons and closed forms."""

import numpy as np
import pandas as pd
import pytest
from helpers import wind
from pytest import approx
from scipy import stats
from stations.made_up import (
    KNOT,
    MPH,
    SEASON,
    SPEEDS,
    analysed,
    as_wind,
    daily,
    lengths,
    read,
    sound,
    spells_in,
    states,
)

import tlets

pytestmark = pytest.mark.filterwarnings("ignore::tlets.DataWarning")
slow = pytest.mark.slow


@pytest.mark.parametrize(
    ("threshold", "lull", "below"), [(10, 0, False), (10, 1, False), (2.5, 1, True)]
)
def test_the_events_are_those_counted_by_hand(threshold, lull, below):
    series = SPEEDS.drop(SPEEDS.index[::97])
    hourly, sign = series.asfreq("h").tz_localize("UTC"), -1 if below else 1
    places = spells_in(sign * hourly, lambda x: x > sign * threshold, lull)
    spells = [hourly.iloc[i : j + 1] for i, j in places if j - i + 1 >= 3]
    found = analysed(series, SEASON).events(threshold, 3, lull=lull, below=below)
    assert len(spells) > 10
    assert list(found.start) == [spell.index[0] for spell in spells]
    assert list(found.end) == [spell.index[-1] for spell in spells]
    assert list(found.hours) == [len(spell) for spell in spells]
    assert list(found.peak) == approx([sign * max(sign * spell) for spell in spells])


@slow
@pytest.mark.parametrize("lull", [0, 2])
def test_the_models_rate_is_that_of_synthetic_seasons_and_the_records_is_counted(lull):
    answer = sound().duration(12, 4, lull=lull)
    simulated = lengths(sound().simulate(200, seed=5), 12, 4, lull)
    assert answer.model_rate.estimate == approx(len(simulated) / 200, rel=0.12)
    seen = lengths(SPEEDS, 12, 4, lull)
    assert answer.observed.count == len(seen)
    assert answer.observed.rate.estimate == approx(len(seen) / 12)
    assert answer.observed.hours == approx(seen.sum() / 12)
    assert answer.observed.mean_length == approx(seen.mean())
    assert answer.observed.longest == seen.max()


def test_a_spell_in_a_season_with_gaps_counts_toward_the_observed_chance():
    worst = SPEEDS.idxmax()
    is_lost = (SPEEDS.index.year == worst.year) & (SPEEDS.index.month != worst.month)
    seen = analysed(SPEEDS[~is_lost], SEASON).duration(SPEEDS.max() - 0.001).observed
    assert seen.chance == approx(1 / SPEEDS.index.year.nunique())


def test_the_observed_chance_is_the_share_of_seasons_with_a_spell():
    had = [len(lengths(x, 14, 3)) > 0 for _, x in SPEEDS.groupby(SPEEDS.index.year)]
    assert 0 < sound().duration(14, 3).observed.chance == np.mean(had) < 1


def test_the_answer_moves_from_the_record_to_the_law_and_never_rises_with_duration():
    found = [sound().duration(9, hours) for hours in range(1, 50)]
    for name in ("rate", "chance"):
        limits = np.transpose([getattr(one, name).at() for one in found])
        assert (np.diff(limits) <= 0).all()
        assert ((limits[1] <= limits[0]) & (limits[0] <= limits[2])).all()
    assert all(one.chance.estimate <= one.rate.estimate for one in found)
    assert found[0].rate.estimate == approx(len(lengths(SPEEDS, 9)) / 12, rel=0.005)
    assert found[0].chance.lower > 0.95
    assert found[-1].observed.count == 0
    assert found[-1].rate.estimate <= 2 * found[-1].chance.estimate
    for one in found[:20]:
        assert one.hours.estimate == approx(
            one.rate.estimate * one.mean_length.estimate
        )


@slow
def test_low_spells_are_asked_of_the_same_analysis():
    low = sound().duration(2.5, 3, below=True)
    count = len(lengths(SPEEDS, 2.5, 3, below=True))
    assert "below 2.5 m/s" in low.question
    assert low.observed.count == count
    assert low.rate.estimate == approx(count / 12, rel=0.02)


def test_a_threshold_with_a_unit_is_answered_in_it():
    result = sound()
    assert result.duration("25 mph", 3).rate == result.duration(25 * MPH, 3).rate
    assert "above 25 mph" in result.duration("25 mph", 3).question
    peaks = [result.events(threshold, 3).peak for threshold in ("25mph", 25 * MPH)]
    assert peaks[0].tolist() == approx(list(peaks[1] / MPH))
    converted = result.return_levels(10, 6, unit="mph")
    assert converted.level[0] == approx(result.return_levels(10, 6).level[0] / MPH)
    assert converted.attrs["unit"] == "mph"


def test_a_threshold_never_seen_has_an_upper_limit_and_a_note():
    answer = sound().duration(999, 3)
    assert answer.rate.estimate == 0 < answer.rate.upper < 0.3
    poisson = stats.chi2.ppf(0.975, 2) / 2 / 12
    assert poisson <= answer.observed.rate.upper < 1.5 * poisson
    assert states(answer.notes[0], SPEEDS.max())


def test_the_summary_prints_the_estimates_beside_the_count():
    answer = sound().duration(12, 4)
    count = len(lengths(SPEEDS, 12, 4))
    assert states(" ".join(answer.summary().rows[0]), *answer.rate.at(), count / 12)
    assert str(count) in str(answer)


@pytest.mark.parametrize(
    ("arguments", "options", "message"),
    [
        ((9, 0), {}, "must be above 0"),
        ((9, -3), {}, "must be above 0"),
        ((9, 5000), {}, "at most 2,?208 hours"),
        ((9, 3), {"lull": 3}, "shorter than the duration"),
        ((9, 3), {"lull": 0.5}, "multiple"),
        ((np.nan,), {}, "threshold"),
        (("9,5",), {}, "one number"),
        (("9 furlongs",), {}, "not known"),
    ],
)
def test_a_bad_question_is_refused(arguments, options, message):
    with pytest.raises(tlets.InputError, match=message):
        sound().duration(*arguments, **options)


@slow
def test_for_independent_values_the_rate_and_the_chance_have_closed_forms(tmp_path):
    """A station that reports in knots every third hour, so a lost factor shows."""
    times = pd.date_range("2001", "2012-12-31 23:00", freq="3h", name="time")
    times = times[times.month >= 10]
    cycle = 3 + 3 * np.sin(2 * np.pi * times.hour.to_numpy() / 24)
    noise = stats.gamma(4, scale=2)
    knots = pd.Series(cycle + noise.rvs(len(times), random_state=2), times, name="ws")
    with pytest.warns(tlets.DataWarning, match="3-hourly"):
        result = tlets.analyse(read(knots, tmp_path, unit="knots"), SEASON)
    answer = result.duration(19.5 * KNOT, 5)
    assert answer.question == "above 19.5 knots for at least 6 hours"

    p = np.append(0, noise.sf(19.5 - cycle[: 92 * 8]))
    rate = np.sum((1 - p[:-2]) * p[1:-1] * p[2:])
    low, high = 1.0, 0.0  # the chance of no spell yet, by the side of the last step
    for chance in p:
        low, high = (low + high) * (1 - chance), low * chance
    assert answer.model_rate.estimate == approx(rate, rel=0.3)
    for found, true in [(answer.rate, rate), (answer.chance, 1 - low - high)]:
        assert true / 4 < found.lower < true < found.upper < 3 * true
    assert answer.observed.longest == 3 * lengths(knots, 19.5).max()


@slow
def test_a_season_that_the_file_covers_in_part_is_answered_for_that_part():
    cut = analysed(as_wind(SPEEDS), "07-01:12-31").duration(9, 6)
    whole = sound().duration(9, 6)
    assert (cut.trusted, whole.trusted, cut.per) == (False, True, "92 days")
    assert cut.rate.estimate == approx(whole.rate.estimate, rel=0.01)
    assert "1 October" in cut.notes[0]


@slow
def test_a_note_counts_the_values_that_tie_with_the_threshold():
    stored = (SPEEDS[:"2004"].round() * MPH).round(2)
    result = analysed(as_wind(stored), SEASON)
    assert states(" ".join(result.duration("10mph").notes), np.sum(stored == 4.47))
    assert states(" ".join(result.duration("11mph").notes), np.sum(stored == 4.92))
    assert result.duration("10.5mph").notes == []


@slow
def test_with_half_the_hours_missing_the_rate_is_still_that_of_a_whole_season():
    kept = np.random.default_rng(0).random(len(SPEEDS)) < 0.5
    answer = analysed(SPEEDS[kept], SEASON).duration(9)
    true = len(lengths(SPEEDS, 9)) / 12
    assert answer.rate.estimate == approx(true, rel=0.15)
    assert answer.observed.rate.estimate > 1.5 * true
    assert answer.trusted


@slow
def test_a_plain_array_is_answered_per_thousand_steps():
    values = wind(8000).to_numpy()
    result = analysed(values)
    answer = result.duration(9, 2)
    count = len(lengths(wind(8000), 9, 2))
    assert (answer.per, answer.observed.count) == ("1,000 hours", count)
    assert answer.rate.estimate == approx(count / 8, rel=0.05)
    assert len(result.simulate(3, seed=1)) == 3000
    assert result.forecast(values[:100], 2).index.tolist() == [100, 101]
    with pytest.raises(tlets.InputError, match="need dates"):
        result.by_month(9, 2)


@slow
def test_independent_days_have_geometric_waits_even_at_the_end_of_a_season():
    days = pd.date_range("1901", "2000", freq="D")
    series = pd.Series(np.random.default_rng(0).exponential(size=len(days)), days)
    found = analysed(series, "11-01:01-31").by_month(np.log(10), 1)
    assert found.index.tolist() == [1, 11, 12]
    assert found.share.to_numpy() == approx(0.1, rel=0.15)
    assert found.wait_mean.to_numpy() == approx(24 * 9, rel=0.15)
    assert found.observed_wait_mean[12] == approx(24 * 9, rel=0.15)


@slow
def test_summers_heat_never_comes_in_january_and_no_interval_lacks_width():
    noise = daily(0.7, 2)
    series = 25 - 9 * np.cos(noise.index.day_of_year.to_numpy() / 58.1) + 2.5 * noise
    frame = analysed(series.round(1)).by_month(38, 3)
    assert frame.rate[1] == frame.share[1] == 0 < frame.rate[7]
    assert (frame.share_lower < frame.share_upper).all()
    assert not (frame.wait_mean_lower >= frame.wait_mean_upper).any()


@slow
@pytest.mark.parametrize("outage", [1, 20])
def test_gaps_do_not_shorten_the_waits(outage):
    series, rng = daily(0.5, 3), np.random.default_rng(0)
    starts = np.flatnonzero((series > 0.5).rolling(3).sum() == 3) - 2
    now = np.arange(starts[-1])
    true = 24 * np.mean(starts[np.searchsorted(starts, now)] - now)
    is_start = rng.random(len(series)) < 0.05 / outage
    is_kept = np.convolve(is_start, np.ones(outage), "same") == 0
    frame = analysed(series[is_kept]).by_month(0.5, 3)
    means = frame[["wait_mean", "observed_wait_mean"]].mean().to_numpy()
    assert means == approx(true, rel=0.12)
