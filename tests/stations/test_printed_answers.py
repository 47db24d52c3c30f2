"""Durations, synthetic seasons and the recommendation, against what any right model must give."""

from dataclasses import replace

import by_hand as hand
import numpy as np
import pandas as pd
import pytest
from by_hand import FAMILIES, HOURS, KNOT, SCORED, STEPS, assert_shows
from helpers import command, strict_json
from pytest import approx
from scipy import stats

from tlets_stations.network.station import outcome_of
from tlets_stations.outputs.pages.findings import about_answer

pytestmark = [pytest.mark.slow, pytest.mark.xdist_group("printed")]

THRESHOLD, DURATION = 19.5, 5  # knots, and hours: two steps of three
FAMILY = "gaussian"  # independence is among its models


@pytest.fixture(scope="module")
def knots():
    """Independent noise on a daily cycle."""
    times = hand.stamps()
    noise = np.random.default_rng(2).gamma(4, 2, len(times))
    return pd.Series(
        (3 + hand.daily_cycle(times) + noise).round(6), times, name="wind_speed"
    )


@pytest.fixture(scope="module")
def result(knots):
    analysed = hand.analyse(knots, hand.SEASON, replicates=2, resamples=24)
    analysed.answer = analysed.duration(THRESHOLD * KNOT, DURATION, FAMILY)
    return analysed


@pytest.fixture(scope="module")
def truth(knots):
    """The rate of spells and the chance of any, for independent steps with the record's own law."""
    cycle = knots.groupby(knots.index.hour).transform("mean")
    chances = [np.mean(knots - cycle > THRESHOLD - mean) for mean in cycle.iloc[:STEPS]]
    padded = np.append(0, chances)
    rate = np.sum((1 - padded[:-2]) * padded[1:-1] * padded[2:])
    low, high = (
        1.0,
        0.0,
    )  # the chance of no spell yet, with the last step below and above the threshold
    for p in chances:
        low, high = (low + high) * (1 - p), low * p
    return rate, 1 - low - high


def test_for_independent_values_the_rate_and_the_chance_have_closed_forms(
    result, truth
):
    answer = result.answer
    assert (answer.steps, answer.question) == (
        2,
        "above 19.5 knots for at least 6 hours",
    )
    assert float(answer.model_rate) == approx(truth[0], rel=0.1)
    assert answer.models[FAMILY]["chance"] == approx(truth[1], abs=0.04)
    assert list(result.with_rivals(answer).models["free_tail"].values()) == approx(
        truth, rel=0.3
    )
    for interval, true in zip((answer.rate, answer.chance), truth, strict=True):
        assert true / 4 < interval.at()[1] < true < interval.at()[2] < 3 * true


def test_the_answers_table_and_sentences_print_the_model_beside_the_count(
    result, knots
):
    answer, table = result.answer, result.table("answer")
    count = sum(
        np.sum(hand.runs(season, THRESHOLD) >= 2)
        for season in knots.to_numpy().reshape(12, STEPS)
    )
    data = {row["source"]: row for row in table.data}
    rows = dict(zip(data, table.rows, strict=True))
    seen = [count / 12, data["observed"]["rate_lower"], data["observed"]["rate_upper"]]
    poisson = stats.chi2.ppf([0.025, 0.975], [2 * count, 2 * count + 2]) / 24
    assert data["observed"]["rate"] == approx(seen[0])
    assert seen[1] <= poisson[0] + 1e-9
    assert seen[2] >= poisson[1] - 1e-9
    assert seen[1:] == approx(poisson, rel=0.15)
    longest = np.array(
        [
            max(hand.runs(season, THRESHOLD), default=0)
            for season in knots.to_numpy().reshape(12, STEPS)
        ]
    )
    assert_shows(rows["observed"], [count, *seen, 100 * np.mean(longest >= 2)])
    rate, chance = answer.rate.at(), 100 * np.array(answer.chance.at())
    assert [
        data["answer"][key] for key in ("threshold", "duration", "rate", "chance")
    ] == approx([THRESHOLD, 2 * HOURS, rate[0], chance[0] / 100])
    assert_shows(rows["answer"], [*rate, *chance])
    for family in set(FAMILIES) - {FAMILY}:
        own = data[family]
        assert 0 < own["chance"] < min(own["rate"], 1)
        assert_shows(rows[family], [own["rate"], 100 * own["chance"]])
    verdict, details, record = about_answer(result.record, answer)
    assert_shows(
        verdict,
        [
            x if x >= 0.95 else 1 / x
            for x in (rate[0], 95, *rate[1:])
            if not 0.95 <= x < 1.05
        ],
    )
    assert_shows(details, [chance[0], answer.mean_length.at()[0], answer.hours.at()[0]])
    assert_shows(record, [count, 12, seen[0], HOURS * longest.max()])
    assert_shows(answer.summary().rows[0][1:], [*rate, seen[0]])


def test_synthetic_seasons_keep_the_records_cycle_and_law(result, knots):
    series = result.simulate(40, seed=1, family=FAMILY) / KNOT
    assert series.groupby(series.index.year).size().to_dict() == dict.fromkeys(
        range(2013, 2053), STEPS
    )
    cycles = [x.groupby(x.index.hour).mean().to_numpy() for x in (series, knots)]
    assert cycles[0] == approx(cycles[1], abs=0.25)
    levels = [0.1, 0.5, 0.9, 0.99]
    assert series.quantile(levels).to_numpy() == approx(
        knots.quantile(levels).to_numpy(), rel=0.03
    )


def test_one_large_error_does_not_outweigh_three_small_ones():
    result = hand.analysis()
    errors = {"gaussian": [0.1, 0.1, 0.1, 0.1], "free_tail": [1, 0.01, 0.01, 0.01]}
    made_up = {
        family: dict(zip(SCORED, values, strict=True))
        for family, values in errors.items()
    }
    validation = replace(result.validation, errors=made_up)
    assert validation.overall == approx(
        {family: stats.gmean(values) for family, values in errors.items()}
    )


def test_the_command_takes_the_question_in_the_files_unit_and_prints_the_count(
    knots, tmp_path
):
    knots.to_csv(tmp_path / "station.csv")
    options = f"--unit knots --season 10-01:12-19 --threshold {THRESHOLD} --duration {DURATION} --out out"
    quick = "--replicates 2 --resamples 0 --jobs 1"
    printed = command(
        tmp_path, "analyse", "station.csv", *options.split(), *quick.split()
    ).stdout
    count = sum(
        np.sum(hand.runs(season, THRESHOLD) >= 2)
        for season in knots.to_numpy().reshape(12, STEPS)
    )
    for text in (printed, (tmp_path / "out/report.html").read_text(encoding="utf-8")):
        assert (
            f"The record holds {count} in 12 seasons, which is {count / 12:.1f} times a season"
            in text
        )
    summary = strict_json(tmp_path / "out/summary.json")
    assert summary["answer"]["threshold"] == approx(THRESHOLD * KNOT)
    rates = pd.read_csv(tmp_path / "out/tables/answers.csv")["rate"]
    assert outcome_of("station", summary, True).numbers["answer.estimate"] == approx(
        rates[0]
    )
