import warnings

import numpy as np
import pytest
from helpers import AUTUMN, eighteen_series, evidence, wind
from pytest import approx

import tlets
from tlets._support.replicates import stream
from tlets_stations.blocks import blocks_to_hold_out
from tlets_stations.families import FAMILIES, simulate_ranks
from tlets_stations.skill.forecasts import forecast_skill
from tlets_stations.skill.scorecard import pooled_errors
from tlets_stations.skill.spells import SpellScore
from tlets_stations.skill.validation import hold_out

SPEEDS = wind(4 * 8760)


def test_the_halves_are_alternate_seasons():
    record = tlets.prepare(SPEEDS, AUTUMN)
    for parity, years in enumerate([(2001, 2003), (2002, 2004)]):
        half = blocks_to_hold_out(record).half(parity, 48)
        assert half[~np.isnan(half)].tolist() == record.anomalies[np.isin(record.seasons, years)].tolist()
        assert np.isnan(half).sum() == 48


def test_the_error_is_the_protocol_written_out():
    record, settings = tlets.prepare(SPEEDS, AUTUMN), tlets.Settings(replicates=3)
    halves, errors = [blocks_to_hold_out(record).half(parity, 48) for parity in (0, 1)], []

    def mean_runs(x):
        return np.array([tlets.run_lengths(x, q).mean() for q in np.nanquantile(x, settings.levels)])

    for fold, (seen, unseen) in enumerate([halves, halves[::-1]], 1):
        estimate, there, runs = tlets.fit_model("gaussian", seen).estimate, ~np.isnan(unseen), []
        for i in range(3):
            x = simulate_ranks(estimate, len(unseen), stream(1, f"gaussian, fold {fold}", i))
            x[there], x[~there] = np.sort(unseen[there])[x[there].argsort().argsort()], np.nan
            runs.append(mean_runs(x))
        errors.append(abs(np.log(np.mean(runs, axis=0) / mean_runs(unseen))))
    assert hold_out(record, SpellScore(""), settings).errors["gaussian"]["run_mean"] == approx(
        np.mean(errors)
    )


@pytest.mark.slow
def test_a_record_too_short_to_halve_says_so():
    with pytest.raises(tlets.InputError, match="cannot be validated.*half of the record"):
        tlets.validate(wind(1500), replicates=2)


def test_the_chosen_order_needs_both_parts_for_the_papers_model():
    choice = tlets.choose_order(np.log(tlets.ARMA(0.93, -0.51).simulate(100_000, seed=1)), max_order=1)
    assert choice.order == (1, 1)
    assert choice.errors[-1] < 0.2 * min(choice.errors[:-1])


@pytest.mark.slow
def test_the_twelve_records_give_the_scores_on_the_page_of_evidence(shared):
    with warnings.catch_warnings(action="ignore", category=tlets.DataWarning):
        records = [tlets.prepare(series, AUTUMN) for series in eighteen_series(shared)[:12]]
    settings, pair = tlets.Settings(), {name: FAMILIES[name] for name in ("transformed_linear", "free_tail")}
    errors = pooled_errors([hold_out(record, SpellScore(""), settings, 1, pair) for record in records])
    found = [errors["free_tail"][f"ratio_{name}"] for name in ("run_mean", "run_rms", "sum3", "sum24")]
    assert found == approx(evidence("Free tail")[1::2], abs=0.02)
    assert np.less_equal(found, [0.85, 0.6, 0.6, 0.9]).all()

    skills = [one for record in records for one in forecast_skill(record, settings, ["transformed_linear"])]
    printed, rival = (
        np.reshape(evidence(row), (3, 3)) for row in ("Ours", "Gaussian ARMA, by maximum likelihood")
    )
    for lead, (_, share, mean_loss) in zip((1, 6, 24), printed, strict=True):
        totals = [(one.covered, one.tied, one.loss, one.count) for one in skills if one.lead == lead]
        covered, tied, loss, count = np.sum(totals, axis=0)
        assert 100 * (covered - tied / 2) / count == approx(share, abs=0.15)
        assert loss / count == approx(mean_loss, abs=0.001)
        assert 87 <= share <= 93
    assert (printed[:, 2] < rival[:, 2]).all()
