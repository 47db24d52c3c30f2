"""Daily records."""

import numpy as np
import pytest
from helpers import wind
from pytest import approx

import tlets


@pytest.mark.slow
def test_a_daily_record_has_defaults_in_days():
    daily = wind(4000, freq="D")
    result = tlets.analyse(daily, replicates=2)
    assert len(result.to_dict()["tpdf"]) == 14
    assert "Sum of 7" in " ".join(result.table("validation").header)
    assert np.ptp(result.plot("figure1").axes[0].get_xlim()) == approx(90, rel=0.15)
    assert len(tlets.analyse(daily, replicates=2, max_lag=30).tpdf.tpdf) == 31
