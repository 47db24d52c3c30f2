"""The paper's tables and figures, and the diagnostics, against plain computations."""

import by_hand as hand
import numpy as np
import pytest
import studies
from by_hand import FAMILIES, HOURS, LEVELS, assert_shows, column, line, shaded
from pytest import approx
from scipy import optimize, signal, stats
from statsmodels.tools.numdiff import approx_hess
from statsmodels.tsa.arima.model import ARIMA

import tlets
from tlets._support.storage import plain
from tlets.estimate.summary import paper_summary

pytestmark = pytest.mark.xdist_group("printed")

PAPER, OURS = list(FAMILIES)[:4], list(FAMILIES)[4:]


@pytest.fixture(scope="module")
def result():
    return hand.study()


@pytest.fixture(scope="module")
def x():
    return hand.anomalies()


@pytest.fixture(scope="module")
def law(x):
    return hand.Law(x)


@pytest.fixture(scope="module")
def errors(law):
    information = approx_hess(
        np.array([law.scale, law.shape]), hand.gpd_cost, args=(law.excesses,)
    )
    return np.sqrt(np.diag(np.linalg.inv(information)))


@pytest.fixture(scope="module")
def sigma(x):
    return hand.tpdf(x)


def misprinted(phi, theta, max_lag):
    return np.append(1, phi * hand.curve(phi, theta, max_lag)[1:])


@pytest.fixture(scope="module")
def fits(sigma):
    """The parameters and the curve of each row of Table 1."""
    # An MA(1)'s TPDF is at most 1/2, at theta = 1, and this record's is above that.
    found = {
        "ma1": {"theta": 0.9999},
        "ar1": hand.fitted(sigma, phi=0.8),
        "arma11": hand.fitted(sigma),
    }
    printed = hand.fitted(sigma, misprinted)
    curves = {
        name: (parameters, hand.curve(**parameters))
        for name, parameters in found.items()
    }
    return curves | {"arma11_printed": (printed, misprinted(**printed, max_lag=30))}


def test_the_marginal_table_has_the_likelihoods_maximum_and_curvature(
    result, law, errors
):
    table, count = studies.table(result, "marginal"), len(law.excesses)
    expected = {"n": law.n, "threshold": law.threshold, "n_exceedances": count}
    expected |= {
        "scale": law.scale,
        "shape": law.shape,
        "scale_se": errors[0],
        "shape_se": errors[1],
    }
    assert table.data == [approx(expected, rel=1e-4)]
    values, threshold, exceedances, scale, shape = (row[1:] for row in table.rows)
    assert_shows(values + exceedances, [law.n, count], 0)
    assert_shows(
        threshold + scale + shape,
        [law.threshold, law.scale, errors[0], law.shape, errors[1]],
        3,
    )


def test_the_qq_plot_pairs_each_exceedance_with_its_fitted_quantile(
    result, law, errors
):
    axis, count = studies.plot(result, "gpd_qq").axes[0], len(law.excesses)
    points = line(axis, f"{count} exceedances")
    assert points.get_xdata() == approx(
        law.tail.ppf(np.arange(1, count + 1) / (count + 1))
    )
    assert points.get_ydata() == approx(law.values[-count:])
    assert_shows(
        axis.get_title("left"), [law.scale, errors[0], law.shape, errors[1]], 2
    )


def test_the_mean_residual_life_is_the_mean_excess_with_a_normal_band(result, law):
    axis = studies.plot(result, "mean_residual_life").axes[0]
    thresholds, means = line(axis, "Mean excess").get_data()
    assert thresholds[[0, -1]] == approx(np.quantile(law.values, [0.8, 1 - 15 / law.n]))
    excesses = [law.values[law.values > u] - u for u in thresholds]
    assert means == approx([e.mean() for e in excesses])
    limits = np.transpose(
        [stats.norm.interval(0.95, e.mean(), stats.sem(e)) for e in excesses]
    )
    assert shaded(axis.collections[0]) == approx(limits, abs=1e-4)
    assert line(axis, "Threshold of the GPD fit").get_xdata()[0] == approx(
        law.threshold
    )


@pytest.mark.parametrize(("panel", "sign"), [(0, 1), (1, -1)], ids=["upper", "lower"])
def test_chi_is_the_share_of_extremes_that_another_follows(result, x, panel, sign):
    axis, y = studies.plot(result, "chi").axes[panel], sign * x
    assert axis.get_title("left") == ["Upper tail", "Lower tail"][panel]
    for lag in (1, 3, 12):
        levels, chi = line(axis, f"h = {lag * HOURS} hours").get_data()
        assert levels[0] == 0.8
        assert levels[-1] == 0.997  # the last with 15 values above it
        expected = [
            np.mean(hand.present(y[lag:][y[:-lag] > q]) > q)
            for q in np.nanquantile(y, levels)
        ]
        assert chi == approx(expected)


def test_both_tpdfs_are_means_over_the_largest_pairs(result, x, sigma):
    axis = studies.plot(result, "two_sided_tpdf").axes[0]
    assert line(axis, "Upper tail").get_ydata() == approx(sigma, abs=1e-6)
    both = hand.tpdf(x, two_sided=True)
    assert line(axis, "Both tails (whole circle)").get_ydata() == approx(both, abs=1e-6)


def test_table1_has_the_least_squares_fits(result, sigma, fits):
    table = studies.table(result, "table1")
    assert column(table.data, "model")[:4] == list(fits)
    assert column(table.data, "on_bound")[:4] == ["theta", "", "", ""]
    for data, row, (parameters, curve) in zip(
        table.data, table.rows, fits.values(), strict=False
    ):
        ss = np.sum((curve - sigma) ** 2)
        assert {name: data[name] for name in parameters} == approx(parameters, abs=1e-4)
        assert data["ss"] == approx(ss, rel=1e-5)
        assert_shows(row[1], list(parameters.values()), 3)
        assert_shows(row[2], [ss], 4)
    assert hand.numbers(table.note) == ["1", "30"]


def test_figure2_draws_the_estimate_and_three_fitted_curves(result, x, sigma, fits):
    first, *others = studies.plot(result, "figure2").axes
    assert first.lines[0].get_xydata() == approx(
        np.column_stack([range(31), sigma]), abs=1e-6
    )
    shuffled = hand.tpdf(np.random.default_rng(0).permutation(x[~np.isnan(x)]))[
        1:
    ].mean()
    assert line(first, "Independent data would give").get_ydata() == approx(
        [shuffled] * 2, abs=0.015
    )
    for axis, (parameters, curve) in zip(others, list(fits.values())[:3], strict=True):
        assert line(axis, "The paper's fit").get_ydata() == approx(curve, abs=1e-4)
        assert line(axis, "Estimate").get_ydata() == approx(sigma, abs=1e-6)
        assert_shows(
            axis.get_title("left").partition(":")[2], list(parameters.values()), 2
        )


def plain_two_sided_tpdf(p):
    with np.errstate(divide="ignore"):
        z = np.sign(p - 0.5) * (-np.log(abs(2 * p - 1))) ** -0.5
    sigma = [1]
    for lag in range(1, 31):
        first, second = z[:-lag], z[lag:]
        r = np.sqrt(first**2 + second**2)
        large = r > np.nanquantile(r, 0.9)
        sigma.append(2 * np.mean(first[large] * second[large] / r[large] ** 2))
    return np.array(sigma)


def most_likely(scores):
    model = ARIMA(
        scores - np.nanmean(scores), order=(1, 0, 1), trend="n", concentrate_scale=True
    )
    found = optimize.minimize(
        lambda point: -model.loglike(point), [0.7, -0.2], method="Nelder-Mead", tol=1e-6
    )
    return dict(zip(["phi", "theta"], found.x, strict=True))


def test_each_of_the_papers_families_is_fitted_to_its_own_target(result, x, law, sigma):
    expected = {
        "transformed_linear": hand.fitted(sigma),
        "gaussian": most_likely(stats.norm.ppf(law.cdf(x))),
        "linear_real": hand.fitted(
            plain_two_sided_tpdf(law.cdf(x)), hand.classical_curve
        ),
        "linear_positive": hand.fitted(sigma, phi=0.8)
        | {"theta": 0},  # the free theta is negative
    }
    table = studies.table(result, "models")
    assert {
        (row["family"], row["parameter"]): row["estimate"] for row in table.data
    } == approx(
        {
            (family, name): value
            for family in PAPER
            for name, value in expected[family].items()
        },
        abs=1e-4,
    )
    assert column(table.data, "on_bound") == [False] * 7 + [True]
    for row, family in zip(table.rows, PAPER, strict=True):
        assert row[0] == FAMILIES[family]
        assert_shows(row[1], list(expected[family].values()), 3)


def test_the_markov_chain_maximises_the_censored_likelihood(result, x, law):
    u = np.maximum(law.cdf(x), 1 - law.share)
    high, complete = x > law.threshold, ~np.isnan(x[:-1] + x[1:])
    members = [
        (u[part][complete], high[part][complete])
        for part in (slice(-1), slice(1, None))
    ]

    def cost(alpha, step=1e-6):
        """The copula, differenced in each member that is above the threshold."""
        (a, a_high), (b, b_high) = members
        likelihood = 0
        for i, j in [(1, 1), (1, -1), (-1, 1), (-1, -1)]:
            e1, e2 = -np.log(a + i * step * a_high), -np.log(b + j * step * b_high)
            weight = np.where(a_high, i / step, 1) * np.where(b_high, j / step, 1) / 4
            likelihood += weight * np.exp(
                -((e1 ** (1 / alpha) + e2 ** (1 / alpha)) ** alpha)
            )
        return -np.log(likelihood).sum()

    alpha = optimize.minimize_scalar(cost, bounds=(0.4, 0.9)).x
    table = studies.table(result, "our_models")
    assert table.data[5]["estimate"] == approx(alpha, abs=2e-3)
    assert_shows(
        " ".join(row[1] for row in table.rows), column(table.data, "estimate"), 3
    )


@pytest.mark.parametrize(
    ("name", "families", "names"),
    [
        ("table2", PAPER, ["run_mean", "run_sd"]),
        ("table3", PAPER, ["sum3"]),
        ("our_runs", OURS, ["run_mean", "run_sd"]),
        ("our_sums", OURS, ["sum3"]),
    ],
)
def test_runs_and_sums_are_those_counted_in_the_record_and_its_replicates(
    result, x, name, families, names
):
    table, observed = studies.table(result, name), hand.statistics(x)
    data = {(row["level"], row["series"]): row for row in table.data}
    marks = ["*" * bool(result.fit(family).on_bound) for family in families]
    assert table.header[3:] == [
        FAMILIES[family] + mark for family, mark in zip(families, marks, strict=True)
    ]
    assert hand.numbers(table.note)[:2] == ["12", "95"]
    for i, level in enumerate(LEVELS):
        *rows, band_row = [row for row in table.rows if row[1] == str(level)]
        seen = [observed[key][i] for key in names]
        assert [data[level, "observed"][key] for key in names] == approx(seen)
        assert_shows(" ".join(row[2] for row in rows), seen, 2)
        for place, family in enumerate(families, 3):
            bands = hand.bands(family)
            lower, upper = bands[names[0]][1:, i]
            expected = [*(bands[key][0, i] for key in names), lower, upper]
            assert [
                data[level, family][key] for key in [*names, "lower", "upper"]
            ] == approx(expected)
            assert_shows(" ".join(row[place] for row in [*rows, band_row]), expected, 2)
            inside = lower - 1e-12 <= seen[0] <= upper + 1e-12
            assert (
                data[level, family]["observed_inside"]
                == band_row[place].endswith("†")
                == inside
            )


@pytest.mark.parametrize("family", PAPER)
def test_each_family_simulates_the_runs_of_its_own_noise_in_both_tails(result, family):
    n = 200_000
    rng = np.random.default_rng(0)
    model = studies.model(result, family)
    frechet = stats.invweibull(2).rvs(n, random_state=rng)
    noise = {
        "transformed_linear": np.log(np.expm1(np.minimum(frechet, 700))),
        "gaussian": rng.normal(size=n),
        "linear_real": frechet * rng.choice([-1, 1], n),
        "linear_positive": frechet,
    }[family]
    expected = signal.lfilter(
        [1, model.parameters["theta"]], [1, -model.parameters["phi"]], noise
    )
    drawn = model.simulate(n, seed=1)
    for sign, level in [(1, 0.5), (1, 0.9), (-1, 0.9)]:
        found, wanted = (
            tlets.run_lengths(sign * y, np.quantile(sign * y, level)).mean()
            for y in (drawn, expected)
        )
        assert found == approx(wanted, rel=0.06)


def test_figure1_shows_the_windiest_ten_days_and_marks_the_high_anomalies(result, x):
    windows = np.lib.stride_tricks.sliding_window_view
    speeds, q95 = hand.joined(hand.speeds()), np.nanquantile(x, 0.95)
    starts = [
        i
        for i, w in enumerate(windows(speeds, 80))
        if w[0] > 0 and len(hand.present(w)) >= 72
    ]
    start = max(starts, key=lambda i: np.nanmean(speeds[i : i + 80]))
    top, bottom = studies.plot(result, "figure1").axes
    for axis, values in ((top, speeds), (bottom, x)):
        shown, high = values[start : start + 80], x[start : start + 80] > q95
        assert hand.present(axis.lines[0].get_ydata()) == approx(hand.present(shown))
        assert hand.present(axis.lines[1].get_ydata()) == approx(shown[high])
    assert line(bottom, f"95th percentile of the anomalies, {q95:.2f} m/s").get_ydata()[
        0
    ] == approx(q95)


def test_figure3_shows_the_record_and_the_first_replicate_above_1_metre_a_second(
    result, x
):
    synthetic = hand.simulated_records("transformed_linear")[0]
    for axis, values in zip(
        studies.plot(result, "figure3").axes, (x, synthetic), strict=True
    ):
        np.testing.assert_allclose(
            axis.lines[0].get_ydata(), np.maximum(hand.present(values), 1), 1e-6
        )


def test_the_printed_summary_and_the_missing_share_describe_the_record(
    result, law, errors, sigma
):
    summary = studies.model(result, "transformed_linear").summary()
    assert_shows(summary.facts["Values"], [law.n], 0)
    assert_shows(summary.facts["Tail"], [law.threshold, law.scale, law.shape])
    estimates = [*hand.fitted(sigma).values(), law.scale, law.shape]
    assert_shows([row[1] for row in summary.rows], estimates, 4)
    assert_shows([row[2] for row in summary.rows], errors, 4)
    assert result.record.missing_share == approx(hand.knots().isna().mean(), abs=1e-4)


def test_the_json_summary_holds_the_same_numbers_at_full_precision(
    result, x, law, sigma, fits
):
    summary = plain(paper_summary(result, FAMILIES))
    observed = hand.statistics(x)
    assert (summary["n"], summary["step_hours"], summary["seed"], summary["unit"]) == (
        law.n,
        HOURS,
        3,
        "m/s",
    )
    assert summary["anomaly_q95"] == approx(np.nanquantile(x, 0.95))
    assert [summary["gpd"][key] for key in ("scale", "shape")] == approx(
        [law.scale, law.shape], abs=1e-6
    )
    assert summary["tpdf"] == approx(sigma[1:], abs=1e-6)
    assert summary["two_sided_tpdf"] == approx(
        hand.tpdf(x, two_sided=True)[1:], abs=1e-6
    )
    for name, (parameters, curve) in fits.items():
        assert summary["fits"][name] == approx(
            parameters | {"ss": np.sum((curve - sigma) ** 2)}, abs=1e-4
        )
    assert summary["observed"]["thresholds"] == approx(np.nanquantile(x, LEVELS))
    assert summary["models"]["transformed_linear"]["parameters"] == approx(
        fits["arma11"][0], abs=1e-4
    )
    for name in ("run_mean", "run_sd", "run_rms", "sum3"):
        assert summary["observed"][name] == approx(observed[name])
        for family in FAMILIES:
            model, (mean, lower, upper) = (
                summary["models"][family],
                hand.bands(family)[name],
            )
            band = model["bands"][name]
            assert np.array([model[name], band["lower"], band["upper"]]) == approx(
                np.array([mean, lower, upper])
            )
            inside = (lower - 1e-12 <= observed[name]) & (
                observed[name] <= upper + 1e-12
            )
            assert band["holds_observed"] == inside.tolist()
