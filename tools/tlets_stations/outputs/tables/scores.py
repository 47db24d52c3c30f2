"""The held-out scores of what a user is told: the rates, their intervals, the return levels and the forecasts."""

import pandas as pd

from tlets._support.table import Table
from tlets_stations.outputs.tables.frame import Row, listing, not_scored
from tlets_stations.outputs.tables.held_out import subject
from tlets_stations.outputs.words import capital
from tlets_stations.skill.answers import LEVELS, NEARLY_WHOLE
from tlets_stations.skill.forecasts import METHODS
from tlets_stations.skill.scorecard import Scorecard, pooled
from tlets_stations.skill.spells import COUNTING

SCORED = {
    name: f"Rate, at quantiles {levels[0]} to {levels[-1]}"
    for name, levels in LEVELS.items()
}
SCORED |= {
    "rate": "Rate",
    "chance": "Chance",
    "steps": "Time in spells",
    "mean_length": "Mean length",
}
SCORED |= {"share": "Share, by month", "wait_mean": "Mean wait, by month"}
SCORED["six"] = "Rate from six seasons, against the others' own"
WELL_FILLED = 500  # the fewest forecasts to judge a bin by; they come in storms, so are not independent


def answer_errors(cards: list[Scorecard]) -> Table:
    caption, rows = (
        f"Held-out error of the answers, as a ratio to counting's. {subject(cards)}.",
        pooled(cards, "answers"),
    )
    if rows.empty:
        return not_scored(
            caption, f"This needs two seasons with {NEARLY_WHOLE:.0%} of their steps."
        )
    rows = rows.dropna(subset=COUNTING).rename(columns={"scored": "levels"})
    frame = rows.groupby(["side", "levels"], sort=False, as_index=False)[
        [COUNTING, "model", "answer"]
    ].mean()
    return listing(
        caption,
        frame.assign(
            model_ratio=frame.model / frame[COUNTING],
            answer_ratio=frame.answer / frame[COUNTING],
        ),
        {
            "Spells": lambda row: capital(row["side"]),
            "Scored": lambda row: SCORED[row["levels"]],
            "Counting's error": "{counting:.3f}",
            "The model alone": "{model_ratio:.2f}",
            "The answer": "{answer_ratio:.2f}",
        },
        "Only seasons with nearly all their steps are used. Less is better.",
    )


def intervals_held(cards: list[Scorecard]) -> Table:
    caption, rows = (
        f"How often the answers' 95% intervals hold on unseen seasons. {subject(cards)}.",
        pooled(cards, "answers"),
    )
    if "held" not in rows:
        return not_scored(
            caption, f"This needs six seasons with {NEARLY_WHOLE:.0%} of their steps."
        )
    held = (
        rows.held.dropna()
        .astype(float)
        .groupby(rows.scored.map(SCORED).rename("quantity"), sort=False)
    )
    return listing(
        caption,
        held.agg(cases="size", held="mean").reset_index(),
        {"Interval": "{quantity}", "Cases": "{cases:,}", "Held": "{held:.0%}"},
        "An interval holds if it agrees with the unseen half's own figure, allowing for the error of that figure too.",
    )


def return_levels(cards: list[Scorecard]) -> Table:
    caption, rows = (
        f"Return levels on unseen seasons. {subject(cards)}.",
        pooled(cards, "return_levels"),
    )
    if rows.empty:
        return not_scored(caption, "This needs four full seasons.")
    rows = pd.concat([rows.assign(steps="all"), rows])
    frame = rows.groupby(
        ["fitted_to", "period", "method", "steps"], sort=False, as_index=False
    ).sum()
    frame = frame.rename(columns={"loss": "quantile_loss"})
    frame[["passed", "chance", "quantile_loss"]] = frame[
        ["passed", "chance", "quantile_loss"]
    ].div(frame.cases, axis=0)
    return listing(
        caption,
        frame,
        {
            "Fitted to": lambda row: capital(row["fitted_to"]),
            "Once in": "{period}",
            "Method": "{method}",
            "Cases": "{cases:,}",
            "Passed": "{passed:.1%}",
            "Chance given": "{chance:.1%}",
            "Quantile loss": "{quantile_loss:.3f}",
        },
        "The level of period T should be passed in one unseen season out of T. A case is one unseen season at one "
        "duration. The quantile loss is in standard deviations of the values; less is better. The rival is a GEV, "
        "fitted to the seen seasons' sustained maxima by L-moments. The CSV has each duration.",
        frame[frame.steps == "all"].sort_values(["fitted_to", "period"], kind="stable"),
    )


def forecasts(cards: list[Scorecard]) -> Table:
    totals = (
        pooled(cards, "forecasts")
        .groupby(["lead_hours", "method", "unit"], sort=False)
        .sum()
    )
    frame = totals[["forecasts"]].assign(
        coverage=totals.covered / totals.forecasts,
        coverage_ties_halved=(totals.covered - totals.tied / 2) / totals.forecasts,
        quantile_loss=totals.loss / totals.forecasts,
    )
    return listing(
        f"Held-out forecasts from anomalies above their 95th percentile. {subject(cards)}.",
        frame.reset_index(),
        {
            "Hours ahead": "{lead_hours}",
            "Method": lambda row: METHODS[row["method"]],
            "Forecasts": "{forecasts:,}",
            "In the 90% interval": "{coverage:.1%}",
            "With ties halved": "{coverage_ties_halved:.1%}",
            "Quantile loss": "{quantile_loss:.3f} {unit}",
        },
        "The loss is the mean pinball loss of the 5%, 50% and 95% quantiles; less is better. Every forecast counts "
        "alike, so a longer record weighs more. Rounded values often equal a limit of the interval: the first share "
        "counts them as inside, and the second as half inside.",
    )


def calibration(cards: list[Scorecard]) -> Table:
    rows, event = pooled(cards, "calibration"), ["event", "hours", "quantile"]
    frame = (
        pd.concat([rows.assign(bin="all"), rows])
        .groupby([*event, "bin"], as_index=False)
        .sum()
    )
    means = ["forecast", "observed", "brier", "brier_of_share"]
    frame[means] = frame[means].div(frame.forecasts, axis=0)
    side = "below" if frame["quantile"].max() < 0.5 else "above"

    def worst(row: Row) -> str:
        bins = frame[
            (frame[event] == [row[key] for key in event]).all(axis=1)
            & (frame.bin != "all")
        ]
        gaps = (bins.forecast - bins.observed)[bins.forecasts >= WELL_FILLED]
        return f"{max(gaps, key=abs):+.3f}" if len(gaps) else "too few"

    return listing(
        f"Held-out chances of being {side} a quantile of the fitted half. {subject(cards)}.",
        frame,
        {
            "Event": lambda row: (
                f"{capital(side)} {'after' if row['event'] == 'pass' else 'throughout'} {row['hours']} h"
            ),
            "Quantile": "{quantile:g}",
            "Forecasts": "{forecasts:,}",
            "Mean chance": "{forecast:.3f}",
            "Happened": "{observed:.3f}",
            "Worst bin": worst,
            "Brier": "{brier:.4f}",
            "Brier of share": "{brier_of_share:.4f}",
        },
        f"The chances fall into five bins. Of those with {WELL_FILLED} forecasts or more, the worst has the widest gap "
        "of mean chance less share that happened. The Brier score is the mean squared error of the chance; the last "
        "column gives it for the fitted half's plain share of the event. The CSV has every bin.",
        frame[frame.bin == "all"],
    )
