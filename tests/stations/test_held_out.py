import by_hand as hand
import numpy as np
import pytest
from helpers import AUTUMN, wind
from pytest import approx

import tlets
from tlets._support.replicates import stream
from tlets.estimate import blocks
from tlets_stations.families import simulate_ranks
from tlets_stations.skill.spells import SpellScore
from tlets_stations.skill.validation import hold_out

SPEEDS = wind(4 * 8760)


def test_the_error_is_the_protocol_written_out():
    record, settings = tlets.prepare(SPEEDS, AUTUMN), tlets.Settings(replicates=3)
    halves, errors = (
        [blocks.steps_in(record, seen, 48) for seen, _ in blocks.halves(record).folds],
        [],
    )

    def mean_runs(x):
        return np.array(
            [tlets.run_lengths(x, q).mean() for q in np.nanquantile(x, settings.levels)]
        )

    for fold, (seen, unseen) in enumerate([halves, halves[::-1]], 1):
        estimate, there, runs = (
            tlets.fit_model("gaussian", seen).estimate,
            ~np.isnan(unseen),
            [],
        )
        for i in range(3):
            x = simulate_ranks(
                estimate, len(unseen), stream(1, f"gaussian, fold {fold}", i)
            )
            x[there], x[~there] = (
                np.sort(unseen[there])[x[there].argsort().argsort()],
                np.nan,
            )
            runs.append(mean_runs(x))
        errors.append(abs(np.log(np.mean(runs, axis=0) / mean_runs(unseen))))
    assert hold_out(record, SpellScore(""), settings).errors["gaussian"][
        "run_mean"
    ] == approx(np.mean(errors))


@pytest.mark.slow
def test_a_record_too_short_to_halve_says_so():
    with pytest.raises(
        tlets.InputError, match="cannot be validated.*half of the record"
    ):
        tlets.validate(wind(1500), replicates=2)


@pytest.mark.xdist_group("printed")
def test_on_unseen_seasons_the_free_tail_has_less_error_than_the_papers_model():
    errors = hand.analysis().validation.overall
    assert errors["free_tail"] < errors["transformed_linear"]
