"""The tables of a validation, against scores that are worked out one fold and one forecast at a time."""

from dataclasses import replace

import by_hand as hand
import numpy as np
import pytest
from by_hand import FAMILIES, HOURS, SCORED, assert_shows, column
from pytest import approx
from scipy import linalg, stats

from tlets_stations.outputs.tables.held_out import errors, orders, records
from tlets_stations.outputs.tables.scores import calibration, forecasts

pytestmark = [pytest.mark.slow, pytest.mark.xdist_group("printed")]

QUANTILES = np.array([0.05, 0.5, 0.95])
LEADS = (1, 6, 24)


@pytest.fixture(scope="module")
def card():
    return hand.card()


def assert_errors(table, expected):
    assert column(table.data, "family") == list(FAMILIES)
    for data, row, family in zip(table.data, table.rows, FAMILIES, strict=True):
        ratios = expected[family] / expected["transformed_linear"]
        assert [data[name] for name in SCORED] == approx(expected[family], abs=1e-5)
        assert [data[f"ratio_{name}"] for name in SCORED] == approx(ratios, abs=1e-4)
        assert row == [
            FAMILIES[family],
            *map("{:.3f} ({:.2f})".format, expected[family], ratios),
        ]


def test_a_familys_error_is_its_mean_log_ratio_to_the_half_it_has_not_seen():
    result, expected = (
        hand.analysis(),
        {family: hand.held_out_errors(family) for family in FAMILIES},
    )
    assert_errors(result.table("validation"), expected)
    for i, axis in enumerate(result.plot("validation").axes):
        assert [bar.get_width() for bar in axis.patches] == approx(
            [e[i] for e in expected.values()], abs=1e-5
        )


def test_the_errors_of_several_records_are_averaged_before_their_ratio_is_taken(card):
    flat = {family: dict.fromkeys(SCORED, 0.5) for family in FAMILIES}
    cards = [
        card,
        *[replace(card, validation=replace(card.validation, errors=flat))] * 2,
    ]
    assert_errors(
        errors(cards),
        {family: (hand.held_out_errors(family) + 1) / 3 for family in FAMILIES},
    )
    ratios = hand.held_out_errors("free_tail") / hand.held_out_errors(
        "transformed_linear"
    )
    table = records(cards)
    assert_shows(table.rows[0][2:6] + table.rows[1][2:6], [*ratios, 1, 1, 1, 1], 2)
    own = [hand.held_out_errors(family)[0] for family in FAMILIES]
    assert column(table.data, "run_mean") == approx(own + [0.5] * 14, abs=1e-5)


def test_an_orders_error_is_against_the_tpdf_of_the_other_half(card):
    sigmas, table = [hand.tpdf(half) for half in hand.halves()], orders([card])
    found = {(row["p"], row["q"]): row["ss"] for row in table.data}
    assert len(found) == 9
    curves = {
        (0, 1): lambda sigma: hand.curve(theta=0.9999),
        (1, 0): lambda sigma: hand.curve(**hand.fitted(sigma, phi=0.8)),
        (1, 1): lambda sigma: hand.curve(**hand.fitted(sigma)),
        (2, 0): lambda sigma: ar2(**hand.fitted(sigma, ar2, first=0.5, second=0.2)),
    }
    for order, curve in curves.items():
        squares = [
            np.sum((curve(seen) - unseen) ** 2)
            for seen, unseen in (sigmas, sigmas[::-1])
        ]
        assert found[order] == approx(np.mean(squares), rel=1e-3)
    near = [order for order, ss in found.items() if ss <= 1.25 * min(found.values())]
    best = min(near, key=lambda order: (sum(order), found[order]))
    assert [(row["p"], row["q"]) for row in table.data if row["chosen"]] == [best]
    assert table.header[1:] == [f"({p},{q})" for p, q in found]
    assert_shows(table.rows[0][1:], list(found.values()), 4)


def ar2(first, second, max_lag=30):
    return hand.curve([first, second], max_lag=max_lag)


@pytest.mark.parametrize(("error", "chosen"), [(0.81, (1, 0)), (0.79, (1, 1))])
def test_one_more_parameter_must_save_a_fifth_of_the_error(card, error, chosen):
    assert (
        replace(card.orders, orders=[(1, 0), (1, 1)], errors=[1, error]).order == chosen
    )


def starts(x, lead):
    """The steps above the 95th percentile whose outcome is known."""
    return [
        t
        for t in np.flatnonzero(x[:-lead] > np.nanquantile(x, 0.95))
        if not np.isnan(x[t + lead])
    ]


def persistence(seen, unseen, lead):
    lower, upper = np.percentile(
        [seen[t + lead] - seen[t] for t in starts(seen, lead)], [5, 95]
    )
    return np.array(
        [
            unseen[t] + np.array([min(lower, 0), 0, max(upper, 0)])
            for t in starts(unseen, lead)
        ]
    )


def gaussian(seen, unseen, lead):
    """The conditional normal law, given those of the last 24 scores that are there."""
    law = hand.Law(seen)
    fit = hand.fitted(
        hand.autocorrelation(stats.norm.ppf(law.cdf(seen))), hand.classical_curve
    )
    rho, scores = (
        hand.classical_curve(**fit, max_lag=48),
        stats.norm.ppf(law.cdf(unseen)),
    )
    correlations, moments = linalg.toeplitz(rho), []
    for t in starts(unseen, lead):
        ages = np.array(
            [age for age in range(min(24, t + 1)) if not np.isnan(scores[t - age])]
        )
        weights = np.linalg.solve(correlations[np.ix_(ages, ages)], rho[ages + lead])
        moments.append(
            [weights @ scores[t - ages], np.sqrt(1 - weights @ rho[ages + lead])]
        )
    mean, sd = np.transpose(moments)[:, :, None]
    return law.quantile(stats.norm.cdf(stats.norm.ppf(QUANTILES, mean, sd)))


@pytest.mark.parametrize(
    ("name", "method"), [("persistence", persistence), ("gaussian_acf", gaussian)]
)
def test_forecasts_are_trained_on_one_half_and_scored_by_pinball_loss_on_the_other(
    card, name, method
):
    table = forecasts([card])
    for lead in LEADS:
        losses, covered, tied = [], [], []
        for scored in (0, 1):
            seen, unseen = hand.halves()[1 - scored], hand.halves()[scored]
            actual = hand.joined(hand.speeds()[scored::2])
            for t, anomalies in zip(
                starts(unseen, lead), method(seen, unseen, lead), strict=True
            ):
                y = actual[t + lead]
                q = np.maximum(anomalies + y - unseen[t + lead], 0)
                losses.append(
                    np.where(y > q, QUANTILES * (y - q), (1 - QUANTILES) * (q - y))
                )
                covered.append(q[0] <= y <= q[2])
                tied.append(y in (q[0], q[2]))
        i = [(row["lead_hours"], row["method"]) for row in table.data].index(
            (lead * HOURS, name)
        )
        found = [
            table.data[i][key] for key in ("forecasts", "coverage", "quantile_loss")
        ]
        assert found == approx(
            [len(losses), np.mean(covered), np.mean(losses)], rel=1e-4
        )
        shares = 100 * np.mean(covered), 100 * np.mean(covered) - 50 * np.mean(tied)
        assert_shows(
            table.rows[i], [lead * HOURS, len(losses), *shares, np.mean(losses)]
        )


def test_the_other_forecasts_cover_about_90_per_cent_and_lose_about_as_much_as_the_gaussian(
    card,
):
    rows = {(row["lead_hours"], row["method"]): row for row in forecasts([card]).data}
    for hours in HOURS * np.array(LEADS):
        for name in ("transformed_linear", "gaussian_mle"):
            row, reference = rows[hours, name], rows[hours, "gaussian_acf"]
            assert row["forecasts"] == reference["forecasts"]
            assert row["coverage"] == approx(0.9, abs=0.06)
            assert row["quantile_loss"] == approx(reference["quantile_loss"], rel=0.12)


def test_pooled_forecasts_count_alike_whichever_record_they_are_from(card):
    first = card.rows["forecasts"][0]
    cards = [
        replace(
            card,
            rows={
                "forecasts": [
                    first
                    | {"forecasts": count, "covered": covered, "loss": loss, "tied": 20}
                ]
            },
        )
        for count, covered, loss in [(100, 90, 20.0), (300, 150, 180.0)]
    ]
    assert forecasts(cards).rows[0][2:] == ["400", "60.0%", "55.0%", "0.500 m/s"]


def test_chances_are_scored_on_the_events_of_the_other_half_beside_the_plain_share(
    card,
):
    def lasted(x, limit):
        windows = [x[t + 1 : t + 4] for t in np.flatnonzero(x[:-24] > limit)]
        return np.array(
            [all(window > limit) for window in windows if not np.isnan(window).any()]
        )

    happened, squares = [], []
    for scored in (0, 1):
        seen, unseen = (
            hand.joined(hand.speeds()[parity::2]) for parity in (1 - scored, scored)
        )
        limit = np.nanquantile(seen, 0.95) + 1e-5
        happened.extend(lasted(unseen, limit))
        squares.extend((lasted(unseen, limit) - lasted(seen, limit).mean()) ** 2)
    table, event = calibration([card]), ("last", 3 * HOURS, 0.95)
    *bins, whole = (
        row
        for row in table.data
        if (row["event"], row["hours"], row["quantile"]) == event
    )
    assert whole["forecasts"] == len(happened) == sum(column(bins, "forecasts"))
    assert [whole["observed"], whole["brier_of_share"]] == approx(
        [np.mean(happened), np.mean(squares)]
    )
    assert whole["forecast"] == approx(whole["observed"], abs=0.05)
    assert whole["brier"] < whole["brier_of_share"]
    assert_shows(table.rows[0][3:5], [whole["forecast"], whole["observed"]], 3)


def test_the_worst_bin_is_among_the_well_filled_of_all_records_together(card):
    totals = [("low", 1000, 100, 80), ("middle", 300, 90, 120), ("high", 100, 50, 0)]
    rows = [
        dict(zip(("bin", "forecasts", "forecast", "observed"), row, strict=True))
        for row in totals
    ]
    one = replace(
        card, rows={"calibration": [card.rows["calibration"][0] | row for row in rows]}
    )
    assert [calibration(cards).rows[0][5] for cards in ([one], [one, one])] == [
        "+0.020",
        "-0.100",
    ]
