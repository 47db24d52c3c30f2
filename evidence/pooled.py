"""Print the scores of a CSV file, pooled over its series and for each one.

python evidence/pooled.py OUT/autumns.csv ...
"""

import sys
from pathlib import Path

import numpy as np
import pandas as pd

from records import DAILY

RESAMPLES = 4000
METHODS = ["tlets", "rival"]


def errors(rows: pd.DataFrame) -> pd.DataFrame:
    """Each method's error, in the rows that have all three figures."""
    rows = rows[rows["score"].isin(["rate", "share", "wait_mean"])]
    rows = rows.dropna(subset=["observed", *METHODS])
    observed = np.log1p(rows["observed"])
    return rows.assign(
        what=rows["kind"].fillna(rows["score"]),
        tlets=abs(np.log1p(rows["tlets"]) - observed),
        rival=abs(np.log1p(rows["rival"]) - observed),
    )


def pooled_ratio(totals: pd.DataFrame) -> pd.Series:
    """The ratio of the summed errors, and how far it depends on the choice of series.

    `totals` has a row for each series. The limits come from resampling those rows.
    """
    ours = totals["tlets"].to_numpy()
    theirs = totals["rival"].to_numpy()
    picks = np.random.default_rng(0).integers(len(ours), size=(RESAMPLES, len(ours)))
    with np.errstate(divide="ignore", invalid="ignore"):
        resampled = ours[picks].sum(axis=1) / theirs[picks].sum(axis=1)
        without_each = (ours.sum() - ours) / (theirs.sum() - theirs)
    lower, upper = np.nanquantile(resampled, [0.025, 0.975])
    kindest = np.argmax(without_each)
    return pd.Series(
        {
            "ratio": ours.sum() / theirs.sum(),
            "lower": lower,
            "upper": upper,
            "better in": np.sum(ours < theirs),
            "of": np.sum(ours + theirs > 0),
            "ratio without": without_each[kindest],
            "this series": totals.index[kindest][-1],
        }
    )


def show(title: str, table: pd.DataFrame) -> None:
    if not table.empty:
        print(f"\n{title}")
        print(table.to_string(float_format="{:.3f}".format))


def show_errors(rows: pd.DataFrame) -> None:
    groups = ["what", "side"]
    scored = errors(rows)
    totals = scored.groupby([*groups, "series"])[METHODS].sum()
    means = scored.groupby(groups)[METHODS].mean()
    ratios = totals.groupby(groups).apply(pooled_ratio)
    show("The mean errors, and their ratio", means.join(ratios))
    each = totals["tlets"] / totals["rival"]
    show("Each series' ratio", each.unstack(groups))


def show_forward(rows: pd.DataFrame) -> None:
    """Each series and side counts alike, however many cuts it has."""
    means = errors(rows).groupby(["side", "series"])[METHODS].mean()
    show("The ratio of the mean errors", pooled_ratio(means).to_frame("").T)
    show("Each series", means.assign(ratio=means["tlets"] / means["rival"]))


def show_bias(rows: pd.DataFrame) -> None:
    rates = rows[rows["score"] == "rate"]
    totals = rates.groupby(["kind", "side", "duration"])[["tlets", "observed"]].sum()
    ratios = totals["tlets"] / totals["observed"]
    show("Spells expected by tlets, over those observed", ratios.unstack())


def show_levels(rows: pd.DataFrame) -> None:
    """Low levels count only for the daily series, since most winds fall to a calm."""
    is_daily = rows["series"].isin([source.name for source in DAILY])
    rows = rows[is_daily | (rows["side"] == "high")]
    passed = rows[rows["score"] == "passed"]
    if passed.empty:
        return
    for title, part in {
        "all": passed,
        "one step": passed.query("duration == 1"),
    }.items():
        totals = part.groupby("period")[["observed", *METHODS]].sum()
        shares = 100 * totals[METHODS].div(totals["observed"], axis=0)
        show(f"Seasons that passed the return level (%), {title}", shares.T)
    losses = rows[rows["score"] == "loss"].groupby(["side", "series"])[METHODS].sum()
    show("Quantile loss, as a ratio to the GEV's", pooled_ratio(losses).to_frame("").T)
    each = losses["tlets"] / losses["rival"]
    show("Each series' ratio", each.unstack("side"))


def show_intervals(rows: pd.DataFrame) -> None:
    held = rows.dropna(subset="held").groupby("score")["held"]
    show("Intervals that held", held.agg(share="mean", cases="size"))


def show_refusals(rows: pd.DataFrame) -> None:
    refused = rows[rows["score"] == "refused"]
    counts = refused.groupby(["series", "side", "fold", "note"]).size()
    show("Refused, and so scored for neither method", counts.to_frame("questions"))


def show_scores(path: Path) -> None:
    rows = pd.read_csv(path, dtype={"kind": str, "note": str})
    print(f"\n== {path.stem}: {rows['series'].nunique()} records ==")
    if rows.empty:
        return
    if set(rows["kind"].dropna()) == {"forward"}:
        show_forward(rows)
    else:
        show_errors(rows)
    show_bias(rows)
    show_levels(rows)
    show_intervals(rows)
    show_refusals(rows)


if __name__ == "__main__":
    for name in sys.argv[1:]:
        show_scores(Path(name))
