"""Rates and chances in everyday words."""

import re

import pytest
from pytest import approx
from stations.made_up import analysed, daily, numbers, sound

from tlets_stations.interval import Interval
from tlets_stations.report import sentences, words


@pytest.mark.parametrize(
    ("rate", "shown"),
    [(3.24, [3.2]), (1.0, [1]), (0.5, [5, 10]), (0.049, [4.9, 100]), (0, [0.01, 100])],
)
def test_a_rate_is_a_number_of_spells_in_1_10_or_100_years(rate, shown):
    text = words.how_often(Interval(rate), "year")
    assert numbers(text) == shown
    assert "once" not in text


def test_once_in_so_many_seasons_is_one_over_the_chance():
    checked = 0
    for threshold in (12, 14, 15, 16, 17):
        answer = sound().duration(threshold, 3)
        text = " ".join(sentences.about_answer(sound(), answer))
        for period in re.findall(r"once in ([\d.,]+)", text):
            assert numbers(period) == approx([1 / answer.chance.estimate], rel=0.05)
            checked += 1
    assert checked >= 2


def test_no_chance_is_called_certain_or_impossible():
    assert numbers(words.percents(Interval(1.0, 0.996, 1.0))) == [99]
    assert numbers(words.percent(0.0)) == [0.1]


@pytest.mark.slow
def test_a_level_that_most_years_reach_is_not_said_to_come_once_in_ten():
    result = analysed((daily(0.6, 1, 12) - 0.5).clip(0).round(1), below=True)
    assert result.duration(0.05, 6).chance.estimate > 0.9
    said = sentences.about_levels(result, result.levels(), result.side().record)
    assert said[1].startswith("At least once in 10")
