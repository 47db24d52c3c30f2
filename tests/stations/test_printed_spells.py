"""The observed spells, the report's sentences on them and a network's table, against plain counts."""

import by_hand as hand
import numpy as np
import pytest
from by_hand import FAMILIES, HOURS, KNOT, LEVELS, STEPS, assert_shows, column, line
from pytest import approx
from scipy import stats

from tlets_stations.network.station import outcome_of
from tlets_stations.outputs.figures.network import stations as stations_figure
from tlets_stations.outputs.pages.findings import about_spells
from tlets_stations.outputs.tables.network import stations as stations_table

pytestmark = pytest.mark.xdist_group("printed")

THRESHOLDS = hand.knots().quantile(LEVELS).round(1).to_numpy()  # in knots
SEASONS = hand.knots().count() / STEPS  # a gap is not exposure


def lengths(threshold):
    """Of every spell, in hours."""
    return HOURS * hand.runs(hand.joined(hand.speeds()), threshold * KNOT)


def test_the_spells_table_counts_stretches_of_the_actual_speed_in_knots_and_hours():
    table = hand.analysis().table("spells")
    for data, row, level, threshold in zip(
        table.data, table.rows, LEVELS, THRESHOLDS, strict=True
    ):
        spells = lengths(threshold)
        expected = {
            "level": level,
            "threshold": threshold,
            "unit": "knots",
            "spells": len(spells),
        }
        expected |= {
            "rate": len(spells) / SEASONS,
            "per": "season",
            "length_unit": "hours",
        }
        expected |= {"mean_length": spells.mean(), "longest": spells.max()}
        assert {key: data[key] for key in expected} == approx(expected)
        rate, length = (
            [expected[k], data[f"{k}_lower"], data[f"{k}_upper"]]
            for k in ("rate", "mean_length")
        )
        assert_shows(
            row,
            [threshold, 100 * (1 - level), *rate, *length, spells.max(), len(spells)],
        )


def test_the_sentences_give_the_rate_and_lengths_at_the_lowest_and_highest_threshold():
    result = hand.analysis()
    sentences = about_spells(
        result.record, result.observed, result.spells, result.agreement
    )
    for sentence, threshold in zip(sentences, THRESHOLDS[[0, -1]], strict=True):
        spells = lengths(threshold)
        assert_shows(
            sentence, [threshold, len(spells) / SEASONS, spells.mean(), spells.max()]
        )
        assert (sentence.count("knots"), sentence.count("hours")) == (1, 2)


def test_the_matches_table_names_the_families_whose_band_holds_the_observed_run():
    result, x = hand.analysis(), hand.anomalies()
    table, observed = result.table("matches"), hand.statistics(x)["run_mean"]
    for i, (data, row) in enumerate(zip(table.data, table.rows, strict=True)):
        bands = {family: hand.bands(family)["run_mean"][:, i] for family in FAMILIES}
        matching = [
            family
            for family, (_, lower, upper) in bands.items()
            if lower <= observed[i] <= upper
        ]
        shown = HOURS * np.append(observed[i], bands[result.validation.recommended])
        expected = [np.nanquantile(x, LEVELS[i]) / KNOT, *shown]
        assert [
            data[key] for key in ("anomaly", "observed", "mean", "lower", "upper")
        ] == approx(expected)
        assert data["matching"].split() == matching
        assert_shows(row[:4], [100 * (1 - LEVELS[i]), *expected])
        assert row[4] == (", ".join(FAMILIES[family] for family in matching) or "None")


@pytest.fixture(scope="module")
def outcomes():
    return [outcome_of("station", hand.analysis().to_dict(), True)]


def test_a_networks_table_gives_each_stations_fits_errors_and_runs_in_hours(outcomes):
    table, x = stations_table(outcomes), hand.anomalies()
    sigma, runs = hand.tpdf(x), HOURS * hand.statistics(x)["run_mean"]
    phi, theta = hand.fitted(sigma).values()
    expected = {
        "n": hand.knots().count(),
        "step_hours": HOURS,
        "gpd.shape": hand.Law(x).shape,
    }
    expected |= {
        "tpdf.1": sigma[1],
        "transformed_linear.phi": phi,
        "transformed_linear.theta": theta,
    }
    for level, run, threshold in zip(LEVELS, runs, THRESHOLDS, strict=True):
        spells = lengths(threshold)
        expected |= {f"run_hours.{level}": run, f"spell_hours.{level}": spells.mean()}
        expected |= {
            f"spell_threshold.{level}": threshold * KNOT,
            f"spell_rate.{level}": len(spells) / SEASONS,
        }
    for family in FAMILIES:
        errors = zip(hand.SCORED, hand.held_out_errors(family), strict=True)
        expected |= {f"error.{family}.{name}": error for name, error in errors}
    assert {key: table.data[0][key] for key in expected} == approx(expected, abs=1e-4)
    xi = hand.analysis().model("free_tail").parameters["xi"]
    errors = [
        hand.held_out_errors(family)[0]
        for family in ("transformed_linear", "free_tail")
    ]
    assert column(table.data, "free_tail.xi") == [xi]
    assert_shows(table.rows[0][2:-1], [phi, theta, xi, runs[0], runs[2], *errors], 2)
    assert_shows(table.header, [LEVELS[0], LEVELS[2]])
    assert_shows(table.caption, [1, 0], 0)


def test_a_networks_figure_draws_the_runs_and_errors_of_its_table(outcomes):
    left, right = stations_figure(outcomes).axes
    runs = HOURS * hand.statistics(hand.anomalies())["run_mean"]
    for i in (0, 2):
        assert line(left, f"Above the {LEVELS[i]} quantile").get_xdata() == approx(
            [runs[i]]
        )
    for family in ("transformed_linear", "free_tail"):
        assert line(right, FAMILIES[family]).get_xdata() == approx(
            hand.held_out_errors(family)[:1]
        )


def test_the_intervals_of_spells_resample_seasons_and_are_never_narrower_than_poissons():
    seasons, rng = hand.speeds(), np.random.default_rng(0)
    picks = rng.integers(len(seasons), size=(20_000, len(seasons)))
    exposures = np.mean(~np.isnan(seasons), axis=1)[picks].sum(axis=1)
    for data, threshold in zip(
        hand.analysis().table("spells").data, THRESHOLDS, strict=True
    ):
        spells = [hand.runs(season, threshold * KNOT) for season in seasons]
        counts, steps = (
            np.array([f(s) for s in spells])[picks].sum(axis=1) for f in (len, np.sum)
        )
        total = sum(map(len, spells))
        poisson = (
            stats.chi2.ppf([0.025, 0.975], [2 * total, 2 * total + 2]) / 2 / SEASONS
        )
        drawn = np.percentile(counts / exposures, [2.5, 97.5])
        rate = [min(drawn[0], poisson[0]), max(drawn[1], poisson[1])]
        length = np.percentile(HOURS * steps / counts, [2.5, 97.5])
        for name, limits in (("rate", rate), ("mean_length", length)):
            found = [data[f"{name}_lower"], data[f"{name}_upper"]]
            assert found == approx(
                limits, abs=0.06 * np.ptp(limits)
            )  # 80% limits lie 0.17 away
