"""The companion study's table and figure, and its authors' numbers beside ours."""

import math
from collections.abc import Mapping
from dataclasses import asdict, astuple

import numpy as np

from tlets._support.table import Table
from tlets.estimate.resampling import MIN_RESAMPLES
from tlets.figures.style import BLUE, VERMILION, Picture, literal, panels, styled
from tlets_stations.change.attribution import UNSEEN, Attribution, Period, Risk
from tlets_stations.change.authors import AuthorsCheck
from tlets_stations.interval import figures


def _years(period: Period) -> str:
    return f"{period.years[0]}-{period.years[-1]}"


def _ratio(risk: Risk) -> str:
    if math.isfinite(risk.ratio):
        return figures(risk.ratio)
    if risk.after:
        return f"over {figures(risk.at_least)}"
    return f"under {figures(risk.at_most)}" if risk.before else "no such season"


def _interval(lower: float, upper: float) -> str:
    if math.isnan(lower):
        return "n/a"
    return f"{figures(lower)} to {figures(upper)}" if math.isfinite(upper) else f"{figures(lower)} or more"


def _rows(site: Attribution) -> list[list[str]]:
    risks = site.risks[site.model]

    def chance(value: float) -> str:
        return figures(value) if value else f"under {figures(UNSEEN / site.simulated)}"

    rows = [
        ["Threshold", *(f"{threshold:.2f}" for threshold in site.thresholds)],
        [f"Days above it in {site.event}", *map(str, site.event_days)],
        [f"Chance of as many, {_years(site.before)}", *(chance(risk.before) for risk in risks)],
        [f"Chance of as many, {_years(site.after)}", *(chance(risk.after) for risk in risks)],
        [f"Risk ratio, {site.model}", *map(_ratio, risks)],
        ["Its 95% interval", *map(_interval, site.lower, site.upper)],
    ]
    rows += [
        [f"With {name}", *map(_ratio, found)] for name, found in site.risks.items() if name != site.model
    ]
    return [[site.name if i == 0 else "", *row] for i, row in enumerate(rows)]


def risk_table(sites: Mapping[str, Attribution]) -> Table:
    first, data = next(iter(sites.values())), []
    for key, site in sites.items():
        for model, risks in site.risks.items():
            for i, risk in enumerate(risks):
                row = {"site": key, "model": model, "level": site.levels[i], "threshold": site.thresholds[i]}
                row |= {
                    "event_days": site.event_days[i],
                    "chance_before": risk.before,
                    "chance_after": risk.after,
                }
                row |= {"ratio": risk.ratio, "at_least": risk.at_least, "at_most": risk.at_most}
                if model == site.model:
                    row |= {"lower": site.lower[i], "upper": site.upper[i]}
                    row |= {"resamples": site.resamples, "without_fit": site.without_fit}
                data.append(row)
    lost = "; ".join(f"{site.without_fit} at {site.name}" for site in sites.values())
    note = (
        f"These are our results, by the steps of Wixson and Cooley. Each chance comes from {first.simulated:,} "
        "simulated seasons, and if none was as bad, a bound is given. A tiny chance fixes the ratio poorly, so rely "
        f"on the interval's lower end. The interval comes from {first.resamples} resamples of whole seasons, each "
        f"refitted; it needs at least {MIN_RESAMPLES}. Resamples that had no fit, and are left out: {lost}."
    )
    return Table(
        "The risk of a season as bad as the event's, in the present over that in the past.",
        ["Site", "Above the present's quantile", *(f"{level:g}" for level in first.levels)],
        [row for site in sites.values() for row in _rows(site)],
        data,
        note,
    )


@styled
def days_figure(sites: Mapping[str, Attribution]) -> Picture:
    title = "Days above the threshold in each season, and their two fitted laws"
    figure, axes = panels(
        title, len(sites), 2, 0.5 + 2.6 * len(sites), squeeze=False, sharey="row", width_ratios=[3, 2]
    )
    for (seasons, laws), site in zip(axes, sites.values(), strict=True):
        i = len(site.levels) // 2
        for period, colour in ((site.before, BLUE), (site.after, VERMILION)):
            seasons.bar(period.years, period.days[i], color=colour)
            days, at_least = np.arange(len(period.law[i])), np.cumsum(period.law[i][::-1])[::-1]
            laws.plot(at_least, days, color=colour, label=_years(period))
            seen = np.unique(period.days[i])
            laws.plot([np.mean(period.days[i] >= k) for k in seen], seen, "o", color=colour, clip_on=False)
        for axis in (seasons, laws):
            axis.axhline(site.event_days[i], color="black", linestyle="--", linewidth=0.8)
        top = 1.3 * max(*site.before.days[i], *site.after.days[i], site.event_days[i], 1)
        seasons.set(title=literal(site.name), xlabel="Season", ylabel=f"Days above {site.thresholds[i]:.1f}")
        seasons.set_ylim(0, top)
        seasons.yaxis.get_major_locator().set_params(integer=True)
        between = site.before.years[-1] + 0.5, site.after.years[0] - 0.5
        seasons.axvspan(*between, color="0.95", zorder=0)
        seasons.annotate(
            f"As in {site.event}", (np.mean(between), site.event_days[i]), ha="center", va="bottom"
        )
        laws.set(xscale="log", xlim=(5e-4, 1), xlabel="Chance of at least so many")
        laws.set_title(f"{site.model} (lines), observed (dots)")
    figure.legend(*laws.get_legend_handles_labels(), loc="outside lower center", ncols=2)
    return figure


def authors_table(authors: AuthorsCheck) -> Table:
    return Table(
        "Grand Lake: the numbers of Wixson and Cooley beside ours.",
        ["Quantity", "Theirs", "Ours", "Verdict", "Seen in"],
        [list(astuple(row)) for row in authors.rows],
        [asdict(row) for row in authors.rows],
        "Brackets hold the central 95% of our repeats of their simulation. It is made their way: the simulated values "
        "keep their mean, while the threshold comes from values that have lost it.",
    )
