"""The blend of the model and the record, the low side, and the faults that make an answer untrustworthy."""

from dataclasses import replace

import by_hand as hand
import numpy as np
import pytest
from helpers import AUTUMN, wind
from pytest import approx

import tlets
from tlets_stations.answers.answerer import default_answerer
from tlets_stations.answers.cautions import about_threshold
from tlets_stations.answers.duration import answer
from tlets_stations.answers.question import question, questions_of
from tlets_stations.outputs.tables.scores import answer_errors, intervals_held
from tlets_stations.skill.answers import holds
from tlets_stations.skill.scorecard import answer_rows

pytestmark = [pytest.mark.slow, pytest.mark.filterwarnings("ignore::tlets.DataWarning")]
SPEEDS = wind(12 * 8766)


def answerer_of(series, season=AUTUMN, below=False, resamples=0):
    return default_answerer(
        tlets.prepare(series, season, below=below), tlets.Settings(resamples=resamples)
    )


def ask(answerer, *arguments):
    return answer(answerer, question(answerer.record, *arguments))


def test_the_answer_moves_from_the_record_to_the_law_and_never_rises_with_the_duration():
    answerer = answerer_of(SPEEDS, resamples=20)
    found = [ask(answerer, 9, hours) for hours in range(1, 40)]
    for name in ("rate", "chance"):
        estimate, lower, upper = np.transpose(
            [getattr(one, name).at() for one in found]
        )
        assert (np.diff([estimate, lower, upper]) <= 0).all()
        assert ((lower <= estimate) & (estimate <= upper)).all()
    assert all(float(one.chance) <= float(one.rate) for one in found)
    assert float(found[0].rate) == approx(float(found[0].observed.rate), rel=1e-3)
    assert found[-1].observed.counts[0] == 0
    assert (
        float(found[-1].chance) <= float(found[-1].rate) <= 2 * float(found[-1].chance)
    )
    assert all(
        float(one.hours) == approx(float(one.rate) * float(one.mean_length))
        for one in found[:20]
    )


def test_calms_are_no_capped_sensor_and_simulated_seasons_have_the_records_calms():
    calm = (SPEEDS[:"2006"] - 4).clip(lower=0).round()
    result = tlets.analyse(calm, AUTUMN, below=True, resamples=0)
    assert all(result.persistence.values())
    simulated = result.simulate(60, seed=1, family="free_tail")
    seen, made = (
        hand.runs(-x, -0.5) for x in (result.record.values, simulated.to_numpy())
    )
    for hours in (1, 6, 12):
        assert np.sum(made >= hours) / 60 == approx(np.sum(seen >= hours) / 6, rel=0.2)


def test_a_season_that_the_file_covers_in_part_is_answered_for_that_part():
    late = SPEEDS[SPEEDS.index.month >= 10]
    cut, honest = (
        ask(answerer_of(late, season), 9, 6)
        for season in ("07-01:12-31", "10-01:12-31")
    )
    assert (cut.trusted, honest.trusted, cut.observed.per) == (False, True, "92 days")
    assert float(cut.rate) == approx(float(honest.rate), rel=0.01)
    assert "between 1 October and 31 December" in cut.notes[0]


@pytest.mark.parametrize("duration", [0, -3])
def test_a_duration_of_nothing_is_refused(duration):
    record = tlets.prepare(SPEEDS, AUTUMN)
    for call in (
        lambda: question(record, 9, duration),
        lambda: questions_of(record, {"threshold": 9, "duration": duration}),
    ):
        with pytest.raises(tlets.InputError, match="must be above 0"):
            call()


def test_the_note_on_rounding_goes_by_the_resolution_and_not_by_the_size_of_the_values():
    for series, threshold, noted in [
        (SPEEDS + 273.15, 283.155, False),
        ((SPEEDS.round() * 0.44704).round(2), 4.4704, True),
    ]:
        record = tlets.prepare(series, AUTUMN)
        notes = about_threshold(
            record, np.diff(np.unique(record.values)).min(), question(record, threshold)
        )
        assert any("but for rounding" in note for note in notes) == noted


def test_two_estimates_agree_by_the_limits_that_face_each_other():
    assert holds((10, 0, 13), (15, 11, 99))
    assert not holds((10, 0, 13), (15.1, 11.1, 99))


@pytest.mark.xdist_group("printed")
def test_on_unseen_seasons_the_answer_is_about_as_good_as_counting_and_its_intervals_hold():
    record = tlets.prepare(SPEEDS, AUTUMN)
    cards = [
        replace(
            hand.card(),
            rows={"answers": answer_rows(record, tlets.Settings(resamples=20))},
        )
    ]
    ratios = hand.column(answer_errors(cards).data, "answer_ratio")
    assert len(ratios) == 4
    assert np.mean(ratios) < 1.1
    assert min(hand.column(intervals_held(cards).data, "held")) > 0.9
