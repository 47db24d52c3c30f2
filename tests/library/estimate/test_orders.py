"""The halves of a record, and the order that they choose."""

import numpy as np
import pandas as pd
import pytest
from helpers import AUTUMN, wind

import tlets
from tlets.estimate import blocks
from tlets.estimate.series import series_record

SPEEDS = wind(4 * 8760)


def test_the_halves_are_alternate_seasons():
    record = tlets.prepare(SPEEDS, AUTUMN)
    for parity, years in enumerate([(2001, 2003), (2002, 2004)]):
        half = blocks.steps_in(record, blocks.halves(record).folds[parity][0], 48)
        assert (
            half[~np.isnan(half)].tolist()
            == record.anomalies[np.isin(record.seasons, years)].tolist()
        )
        assert np.isnan(half).sum() == 48


@pytest.mark.slow
def test_the_chosen_order_needs_both_parts_for_the_papers_model():
    choice = tlets.choose_order(
        np.log(tlets.ARMA(0.93, -0.51).simulate(100_000, seed=1)), max_order=1
    )
    assert choice.order == (1, 1)
    assert choice.errors[-1] < 0.2 * min(choice.errors[:-1])


@pytest.mark.parametrize("zone", [None, "Europe/Paris", "Asia/Kolkata"])
@pytest.mark.parametrize("step", ["20min", "h", "3h", "D"])
def test_a_dated_series_has_the_record_that_an_analysis_gives_it(step, zone):
    rng = np.random.default_rng(1)
    stamps = pd.date_range("2001-09-01", periods=3000, freq=step, tz=zone)
    series = pd.Series(rng.normal(size=3000), stamps)
    series.iloc[700:750] = np.nan
    shuffled = series.iloc[rng.integers(3000, size=9000)]
    found = series_record(shuffled, AUTUMN, (2001, 2005), "keep")
    expected = tlets.prepare(shuffled, AUTUMN, (2001, 2005))
    assert found.step_hours == expected.step_hours
    np.testing.assert_array_equal(found.stamps, expected.stamps)
    np.testing.assert_array_equal(found.anomalies, expected.anomalies)


def test_a_season_needs_dates():
    with pytest.raises(tlets.InputError, match="need dates"):
        tlets.choose_order(SPEEDS.to_numpy(), AUTUMN)
