import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy.stats import rankdata

import tlets
from tlets._support.ranks import by_rank, rank_order
from tlets.estimate import free_tail
from tlets.estimate.catalogue import FAMILIES


def draw(module, n, **parameters):
    return module.simulate(parameters, n, np.random.default_rng(1))


@pytest.mark.slow
@pytest.mark.parametrize("values", [(0.15, 25, 3, 0.6, 0.6), (0.3, 7, 2, 0.5, 0.3)])
def test_the_free_tail_recovers_its_parameters(values):
    truth = dict(zip(free_tail.NAMES, values, strict=True))
    found = tlets.fit_model("free_tail", draw(free_tail, 1_500_000, **truth)).parameters
    assert found["xi"] == approx(truth["xi"], abs=0.07)
    if truth["xi"] < 0.25:  # under heavier storms the gusts hardly reach the tail
        assert [found["gust"], found["gust_memory"]] == approx(
            [truth["gust"], truth["gust_memory"]], abs=0.2
        )
    assert found["decay"] == approx(truth["decay"], rel=0.2)
    assert found["build"] == approx(truth["build"], rel=0.6)


def test_the_papers_tail_is_a_special_case_and_a_light_tail_fades_with_level():
    def chi(xi):
        series = draw(
            free_tail, 2_000_000, xi=xi, decay=2, build=0, gust=0, gust_memory=0
        )
        return tlets.chi(series, [1], [0.95, 0.9995])[0]

    assert chi(0.5)[1] == approx(tlets.ARMA(np.exp(-1 / 2)).chi(1)[1], abs=0.04)
    assert chi(-0.2)[1] < 0.6 * chi(-0.2)[0]


@pytest.mark.parametrize("alpha", [0.3, 0.7])
def test_the_markov_chain_has_the_logistic_law_and_its_fit_finds_it(alpha):
    series = draw(FAMILIES["markov_logistic"], 200_000, alpha=alpha)
    u = np.exp(-np.exp(-series))
    for a, b in [(0.5, 0.5), (0.3, 0.8), (0.95, 0.99)]:
        law = np.exp(
            -(((-np.log(a)) ** (1 / alpha) + (-np.log(b)) ** (1 / alpha)) ** alpha)
        )
        assert np.mean((u[:-1] <= a) & (u[1:] <= b)) == approx(law, abs=0.012)
    assert tlets.fit_model("markov_logistic", series).parameters["alpha"] == approx(
        alpha, abs=0.03
    )


@given(
    st.lists(
        st.floats(-1e300, 1e300) | st.sampled_from([-1, -0.0, 0, 1, 1 + 2e-16]),
        min_size=1,
    ),
    st.integers(1, 3),
)
def test_the_fast_ranking_is_a_stable_sort(values, stride):
    x = np.array(values, dtype=float)
    assert (np.argsort(rank_order(x)) + 1).tolist() == rankdata(x, "ordinal").tolist()
    positions = np.arange(0, len(x), stride)
    ranked = by_rank(x, np.arange(len(positions)) + 1.0, positions)
    assert ranked[positions] == approx(rankdata(x[positions], "ordinal"))


@pytest.mark.parametrize("xi", [-0.4, -0.0009, 0.0, 0.0011, 0.6])
def test_single_precision_is_enough_for_the_storms(xi):
    gumbel, normal = free_tail.even_noise(20_000)
    parameters = {"xi": xi, "decay": 0, "build": 0, "gust": 0, "gust_memory": 0}
    exact = (np.expm1(xi * gumbel) / xi if xi else gumbel)[
        free_tail.MARGIN : -free_tail.MARGIN
    ]
    assert free_tail.Driven(gumbel, normal).series(parameters) == approx(
        exact, rel=1e-5, abs=3e-4
    )
