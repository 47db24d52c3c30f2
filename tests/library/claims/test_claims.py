"""The checks can fail: each wrong formula trips the claim that covers it."""

from types import SimpleNamespace

import numpy as np
import pytest
import yaml
from helpers import ROOT

from tlets import ARMA, AngularMeasure
from tlets.claims import equal, exact, simulated
from tlets.claims.exact import check_exact
from tlets.claims.simulated import (
    check_bias,
    check_limits,
    check_published,
    check_recovery,
)
from tlets.estimate import families
from tlets.estimate.tpdf import tpdf
from tlets.theory import algebra, closed_forms, weights

RIGHT_TPDF, RIGHT_MARGINAL = tpdf, AngularMeasure.marginal
RIGHT_SUM, RIGHT_GAMMA = algebra.transformed_sum, weights.gamma


def failing(checked):
    return " | ".join(
        f"{claim.where} {claim.statement}"
        for claim in checked.claims
        if not claim.holds
    )


@pytest.fixture(scope="module")
def known_failures():
    return failing(check_exact(1))


def unweighted_marginal(measure, components):
    right = RIGHT_MARGINAL(measure, components)
    return AngularMeasure(right.points, np.sqrt(right.masses))


@pytest.mark.parametrize(
    ("owner", "name", "wrong", "claim"),
    [
        (closed_forms, "ar1_tpdf", lambda phi, h: phi**h, "AR(1) TPDF"),
        (
            closed_forms,
            "ma1_tpdf",
            lambda theta, h: (h == 0) + (h == 1) * theta,
            "MA(1) TPDF",
        ),
        (closed_forms, "_acf", lambda phi, theta, h: phi**h, "corrected"),
        (AngularMeasure, "marginal", unweighted_marginal, "Prop. 1"),
        (AngularMeasure, "marginal", unweighted_marginal, "Prop. 2"),
        (
            AngularMeasure,
            "factor",
            lambda m: m.points.T * m.masses,
            "completely positive",
        ),
        (
            ARMA,
            "tpdf",
            lambda m, lags, **_: (np.arange(lags + 1) < 2) * 1.0,
            "non-negative definite",
        ),
        (algebra, "transformed_sum", np.add, "log 2 is the zero"),
        (
            weights,
            "inner_product",
            lambda x, y: np.maximum(x, 0) @ np.maximum(y, 0),
            "recovered from",
        ),
        (
            algebra,
            "transformed_sum",
            lambda x, y: RIGHT_SUM(x, np.sqrt(y)),
            "Inner product: symmetric",
        ),
        (algebra, "transformed_sum", np.maximum, "Inner product: linear"),
        (
            algebra,
            "transformed_scale",
            lambda a, x: abs(a) * x,
            "Inner product: positive",
        ),
        (
            weights,
            "norm",
            lambda psi: np.sqrt(weights.tail_ratio(psi)),
            "The squared norm",
        ),
        (weights, "norm", lambda psi: abs(np.mean(psi)), "Cauchy-Schwarz"),
        (
            weights,
            "gamma",
            lambda psi, lags: RIGHT_GAMMA(psi, lags) / (psi @ psi),
            "gamma(h) is the TPDF",
        ),
        (
            weights,
            "tail_ratio",
            lambda psi: np.maximum(psi, 0).sum(),
            "falls geometrically",
        ),
    ],
)
def test_a_wrong_formula_trips_an_exact_claim(
    monkeypatch, known_failures, owner, name, wrong, claim
):
    assert claim not in known_failures
    monkeypatch.setattr(owner, name, wrong)
    assert claim in failing(check_exact(1))


def test_only_the_papers_three_slips_do_not_hold():
    places = [claim.where for claim in check_exact(1).claims if not claim.holds]
    assert places == ["3.7, implied", "3.8", "4.2"]


def unit_root_claim():
    return next(
        claim for claim in check_exact(1).claims if "No AR root" in claim.statement
    )


def test_the_unit_root_claim_fails_because_every_other_weight_has_size_one():
    claim = unit_root_claim()
    assert (claim.where, claim.computed, claim.holds) == ("3.8", 500, False)


def test_the_unit_root_claim_does_not_ask_our_own_test_of_stationarity(monkeypatch):
    monkeypatch.setattr(ARMA, "is_stationary", True)
    assert not unit_root_claim().holds


def test_the_unit_root_claim_would_hold_for_roots_off_the_circle(monkeypatch):
    monkeypatch.setattr(exact, "IMAGINARY_ROOTS", ARMA([0, -0.9]))
    assert unit_root_claim().holds


def test_a_classical_tail_ratio_trips_the_simulated_one(monkeypatch):
    first = dict(list(simulated.MODELS.items())[:1])
    monkeypatch.setattr(simulated, "MODELS", first)
    assert "tail ratio of MA(2)" not in failing(check_limits(1, series=1))
    monkeypatch.setattr(weights, "tail_ratio", lambda psi: psi @ psi)
    assert "tail ratio of MA(2)" in failing(check_limits(1, series=1))


def test_a_wrong_sign_of_theta_trips_table2(monkeypatch):
    published = yaml.safe_load((ROOT / "config/published.yaml").read_text())
    monkeypatch.setattr(
        families,
        "ARMA",
        SimpleNamespace(from_parameters=lambda p: ARMA(p["phi"], -p["theta"])),
    )
    checked = check_published(published, 1, series=4)
    assert "Mean run above 0.95, Transformed-linear" in failing(checked)
    assert checked.claims[0].computed > 4


def test_an_estimator_without_the_correction_trips_bias_and_recovery(monkeypatch):
    monkeypatch.setattr(
        simulated, "tpdf", lambda x, **_: RIGHT_TPDF(x, bias_correction=False)
    )
    assert not any(claim.holds for claim in check_bias(1, series=2).claims)
    assert "Mean fitted phi" in failing(check_recovery(1, series=3))


def test_nan_never_holds():
    assert not equal("", "", [1, np.nan], [1, 1]).holds
