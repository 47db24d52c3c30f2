"""The companion study's table and figure, and its authors' numbers beside ours."""

import math
from collections.abc import Mapping
from dataclasses import asdict, astuple
from typing import TYPE_CHECKING

import numpy as np

from compendium.authors import AuthorsCheck
from compendium.companion import MIN_RESAMPLES, UNSEEN, Attribution, Period, Risk
from tlets._support.display import figures
from tlets._support.table import Table
from tlets.figures.style import BLUE, VERMILION, Picture, literal, panels, styled

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def risk_table(sites: Mapping[str, Attribution]) -> Table:
    """The chance of a season as bad as the event's, in the past and in the present."""
    first = next(iter(sites.values()))
    lost = "; ".join(f"{site.without_fit} at {site.name}" for site in sites.values())
    note = (
        "These are our results, by the steps of Wixson and Cooley. Each chance comes "
        f"from {first.simulated:,} simulated seasons, and if none was as bad, a bound "
        "is given. A tiny chance fixes the ratio poorly, so rely on the interval's "
        f"lower end. The interval comes from {first.resamples} resamples of whole "
        f"seasons, each refitted; it needs at least {MIN_RESAMPLES}. Resamples that "
        f"had no fit, and are left out: {lost}."
    )
    levels = [f"{level:g}" for level in first.levels]
    return Table(
        "The risk of a season as bad as the event's, in the present over that in "
        "the past.",
        ["Site", "Above the present's quantile", *levels],
        [row for site in sites.values() for row in _rows(site)],
        [row for key, site in sites.items() for row in _data(key, site)],
        note,
    )


def ratio_text(risk: Risk) -> str:
    if math.isfinite(risk.ratio):
        return figures(risk.ratio)
    if risk.after:
        return f"over {figures(risk.at_least)}"
    if risk.before:
        return f"under {figures(risk.at_most)}"
    return "no such season"


def _interval_text(lower: float, upper: float) -> str:
    if math.isnan(lower):
        return "n/a"
    if math.isfinite(upper):
        return f"{figures(lower)} to {figures(upper)}"
    return f"{figures(lower)} or more"


def _years(period: Period) -> str:
    return f"{period.years[0]}-{period.years[-1]}"


def _rows(site: Attribution) -> list[list[str]]:
    def chance(value: float) -> str:
        if value == 0:
            return f"under {figures(UNSEEN / site.simulated)}"
        return figures(value)

    risks = site.risks[site.model]
    before = [chance(risk.before) for risk in risks]
    after = [chance(risk.after) for risk in risks]
    rows = [
        [site.name, "Threshold", *(f"{level:.2f}" for level in site.thresholds)],
        ["", f"Days above it in {site.event}", *map(str, site.event_days)],
        ["", f"Chance of as many, {_years(site.before)}", *before],
        ["", f"Chance of as many, {_years(site.after)}", *after],
        ["", f"Risk ratio, {site.model}", *map(ratio_text, risks)],
        ["", "Its 95% interval", *map(_interval_text, site.lower, site.upper)],
    ]
    for model, found in site.risks.items():
        if model != site.model:
            mark = " (its fit ends on a bound)" if model in site.on_bound else ""
            rows.append(["", f"With {model}{mark}", *map(ratio_text, found)])
    return rows


def _data(key: str, site: Attribution) -> list[dict[str, object]]:
    rows = []
    for model, risks in site.risks.items():
        for i, risk in enumerate(risks):
            row = {
                "site": key,
                "model": model,
                "level": site.levels[i],
                "threshold": site.thresholds[i],
                "event_days": site.event_days[i],
                "chance_before": risk.before,
                "chance_after": risk.after,
                "ratio": risk.ratio,
                "at_least": risk.at_least,
                "at_most": risk.at_most,
            }
            if model == site.model:
                row["lower"], row["upper"] = site.lower[i], site.upper[i]
                row["resamples"], row["without_fit"] = site.resamples, site.without_fit
            rows.append(row | {"on_bound": model in site.on_bound})
    return rows


def authors_table(authors: AuthorsCheck) -> Table:
    return Table(
        "Grand Lake: the numbers of Wixson and Cooley beside ours.",
        ["Quantity", "Theirs", "Ours", "Verdict", "Seen in"],
        [list(astuple(row)) for row in authors.rows],
        [asdict(row) for row in authors.rows],
        "Brackets hold the central 95% of our repeats of their simulation. It is made "
        "their way: the simulated values keep their mean, while the threshold comes "
        "from values that have lost it.",
    )


@styled
def days_figure(sites: Mapping[str, Attribution]) -> Picture:
    """The days above the threshold in each season, and each period's fitted law."""
    figure, axes = panels(
        "Days above the threshold in each season, and their two fitted laws",
        rows=len(sites),
        columns=2,
        height=0.5 + 2.6 * len(sites),
        squeeze=False,
        sharey="row",
        width_ratios=[3, 2],
    )
    for (seasons, laws), site in zip(axes, sites.values(), strict=True):
        middle = len(site.levels) // 2
        _draw_seasons(seasons, site, middle)
        _draw_laws(laws, site, middle)
        for axis in (seasons, laws):
            days = site.event_days[middle]
            axis.axhline(days, color="black", linestyle="--", linewidth=0.8)
    handles = laws.get_legend_handles_labels()
    figure.legend(*handles, loc="outside lower center", ncols=2)
    return figure


def _draw_seasons(axis: "Axes", site: Attribution, i: int) -> None:
    axis.bar(site.before.years, site.before.days[i], color=BLUE)
    axis.bar(site.after.years, site.after.days[i], color=VERMILION)
    most = max(*site.before.days[i], *site.after.days[i], site.event_days[i], 1)
    axis.set(
        title=literal(site.name),
        xlabel="Season",
        ylabel=f"Days above {site.thresholds[i]:.1f}",
        ylim=(0, 1.3 * most),
    )
    axis.locator_params(axis="y", integer=True)
    start, end = site.before.years[-1] + 0.5, site.after.years[0] - 0.5
    axis.axvspan(start, end, color="0.95", zorder=0)
    place = (start + end) / 2, site.event_days[i]
    axis.annotate(f"As in {site.event}", place, ha="center", va="bottom")


def _draw_laws(axis: "Axes", site: Attribution, i: int) -> None:
    for period, colour in ((site.before, BLUE), (site.after, VERMILION)):
        at_least = np.cumsum(period.law[i][::-1])[::-1]
        days = np.arange(len(at_least))
        axis.plot(at_least, days, color=colour, label=_years(period))
        seen = np.unique(period.days[i])
        shares = [np.mean(period.days[i] >= k) for k in seen]
        axis.plot(shares, seen, "o", color=colour, clip_on=False)
    axis.set(xscale="log", xlim=(5e-4, 1), xlabel="Chance of at least so many")
    axis.set_title(f"{site.model} (lines), observed (dots)")
