"""An answer, the return levels and the observed spells, in the user's unit."""

import numpy as np

from tlets.estimate.anomalies import Record
from tlets.figures.style import (
    BLUE,
    COLOURS,
    GREY,
    MARKERS,
    SKY,
    VERMILION,
    Picture,
    literal,
    panels,
    sentence,
    station,
    styled,
)
from tlets_stations.actual.layout import template
from tlets_stations.answers.asked import View
from tlets_stations.answers.duration import Answer
from tlets_stations.answers.events import Events
from tlets_stations.answers.levels import ReturnLevels
from tlets_stations.outputs.tables.answers import given
from tlets_stations.outputs.words import capital, how_often, plural, quoted
from tlets_stations.skill.spells import FULL


@styled
def answer(record: Record, answer: Answer | None) -> Picture:
    answer = given(answer)
    figure, axis = panels(station(record), 1, 1, 3.3)
    curve, per = answer.curve, answer.observed.per
    durations, rate = np.array(curve.steps) * record.time_per_step, curve.rate
    known = np.concatenate([rate.estimate, rate.upper, curve.observed, [1 / answer.observed.exposure]])
    asked = answer.rate.at()[0]
    least = min(0.1 / answer.observed.exposure, max(asked, 1 / answer.simulated) / 3)
    if np.isfinite(rate.upper).any():
        band = np.maximum(rate.lower, least / 10), rate.upper
        axis.fill_between(durations, *band, color=BLUE, alpha=0.18, linewidth=0, label="95% interval")
    axis.plot(durations, np.maximum(rate.estimate, least / 10), color=BLUE, label="Estimate")
    seen = np.array(curve.observed) > 0
    axis.plot(durations[seen], np.array(curve.observed)[seen], "o", color="black", label="Observed")
    axis.axvline(answer.steps * record.time_per_step, color=VERMILION, linestyle="--", label="The question")
    axis.set(
        xscale="log",
        yscale="log",
        ylim=(least, 2 * np.nanmax(known)),
        xlabel=f"Lasting at least ({record.time_unit})",
    )
    axis.set_xticks(durations, [f"{duration:g}" for duration in durations])
    axis.minorticks_off()
    bottom, top = axis.get_ylim()
    ticks = [x * 10.0**power for power in range(-4, 4) for x in ((1, 2, 5) if top / bottom < 300 else (1,))]
    ticks = [tick for tick in ticks if bottom <= tick <= top]
    axis.set_yticks(ticks, [capital(how_often(tick, per)) for tick in ticks])
    axis.grid(axis="y", color="0.92")
    level = quoted(View(answer.worded_in).worded(record).origin, answer.threshold)
    lull = f", with lulls of up to {record.span(answer.lull)}" if answer.lull else ""
    axis.set_title(literal(f"Spells {'below' if answer.below else 'above'} {level}{lull}"))
    figure.legend(loc="outside lower center", ncols=4)
    return figure


@styled
def return_levels(record: Record, sustained: ReturnLevels, view: View) -> Picture:
    figure, axis = panels(station(record), 1, 1, 4)
    origin, periods = view.worded(record).origin, sustained.periods
    for i, (steps, colour, marker) in enumerate(zip(sustained.steps, COLOURS, MARKERS, strict=False)):
        level, lower, upper = (
            x[i] / origin.user_factor for x in (sustained.level, sustained.lower, sustained.upper)
        )
        axis.fill_between(periods, lower, upper, color=colour, alpha=0.13, linewidth=0)
        axis.plot(periods, level, color=colour, marker="_" if len(periods) == 1 else "")
        maxima = record.sign * np.sort(record.sign * sustained.maxima[i])[::-1] / origin.user_factor
        # The highest of n seasons comes once in n + 1, the next half as rarely, and so on.
        places = (len(maxima) + 1) / np.arange(1, len(maxima) + 1)
        shown = places >= min(1.5, periods[0])
        axis.plot(places[shown], maxima[shown], marker, color=colour, label=record.span(steps))
    seasons, end = len(sustained.maxima[0]), 1.15 * max(periods[-1], len(sustained.maxima[0]) + 1)
    if seasons < periods[-1]:
        axis.axvspan(max(seasons, 1), end, color="0.93", zorder=0, label="Beyond the record")
    what = origin.user_label(origin.quantity if record.start else "anomaly")
    axis.set(xscale="log", xlim=(min(1.4, 0.9 * periods[0]), end), ylabel=sentence(what))
    axis.set_xlabel(f"Once in so many {plural(template(record).name)}")
    axis.set_xticks(periods, [f"{period:g}" for period in periods])
    axis.minorticks_off()
    axis.set_title("Lines and 95% bands are estimates; marks are observed")
    figure.legend(loc="outside right center", title="At or below for" if record.below else "Sustained for")
    return figure


@styled
def events(record: Record, event_list: Events, view: View) -> Picture:
    figure, (timeline, bars) = panels(station(record), 2, 1, 4.4, sharex=True, height_ratios=[3, 2])
    record, found = view.worded(record), event_list
    # Each spell stands over its season's bar, at its place within the season.
    homes = np.searchsorted(np.cumsum(found.counts), np.arange(len(found.first)), "right")
    places = found.seasons[homes] + 0.8 * (found.places - 0.5)
    lengths = found.steps * record.time_per_step
    timeline.vlines(places, 0, lengths, color=GREY, linewidth=0.6)
    if len(lengths):
        peaks, shades = (
            found.peaks / record.origin.user_factor,
            "viridis" if found.question.below else "viridis_r",
        )
        marks = timeline.scatter(places, lengths, 14, peaks, cmap=shades, zorder=3)
        label = literal(record.origin.user_label("Lowest" if found.question.below else "Peak"))
        timeline.figure.colorbar(
            marks, ax=[timeline, bars], label=label, shrink=0.6, anchor=(0, 1), aspect=14
        )
    else:
        timeline.text(0.5, 0.5, "The record has no such spell", ha="center", transform=timeline.transAxes)
    timeline.set(ylabel=f"Length ({record.time_unit})", ylim=(0, None))
    timeline.set_title(literal(f"Spells {found.question.words(record)}"))
    full = found.coverage >= FULL
    bars.bar(found.seasons[full], found.counts[full], color=SKY)
    if not full.all():
        bars.bar(found.seasons[~full], found.counts[~full], color="0.8")
        bars.plot(
            found.seasons[~full], found.counts[~full], "x", color=GREY, clip_on=False, label="Partly recorded"
        )
        figure.legend(loc="outside lower center")
    bars.set(ylabel="Spells", xlabel="Season" if record.season or not record.start else "Year")
    bars.set_ylim(0, 1.1 * max(found.counts.max(), 1))
    for axis in (bars.xaxis, bars.yaxis):
        axis.get_major_locator().set_params(integer=True, min_n_ticks=1)
    bars.xaxis.set_major_formatter("{x:.0f}")
    return figure
