"""An answer, the return levels and the observed spells, in the user's unit."""

import numpy as np

from tlets.estimate.anomalies import Record
from tlets.figures import style
from tlets.figures.style import (
    BLUE,
    GREY,
    Picture,
    literal,
    panels,
    sentence,
    station,
    styled,
)
from tlets_stations.answers.asked import View
from tlets_stations.answers.duration import Answer
from tlets_stations.answers.levels import ReturnLevels
from tlets_stations.answers.question import Question, in_unit
from tlets_stations.answers.spells import spell_frame
from tlets_stations.outputs.tables.answers import given
from tlets_stations.outputs.tables.events import season_frame
from tlets_stations.outputs.words import (
    RAREST,
    capital,
    how_often,
    plural,
    quantity,
    quoted,
)
from tlets_stations.record.layout import (
    CELLS,
    FULL,
    record_layout,
    template,
    whole_season,
)


@styled
def answer(record: Record, answer: Answer | None) -> Picture:
    answer = given(answer)
    figure, axis = panels(station(record), 1, 1, 3.3)
    curve, per = answer.curve, answer.observed.per
    durations, rate = np.array(curve.steps) * record.time_per_step, curve.rate
    known = np.concatenate(
        [rate.estimate, rate.upper, curve.observed, [1 / answer.observed.exposure]]
    )
    least = min(
        0.1 / answer.observed.exposure, max(answer.rate.estimate, 1 / RAREST) / 3
    )
    if np.isfinite(rate.upper).any():
        band = np.maximum(rate.lower, least / 10), rate.upper
        axis.fill_between(
            durations, *band, color=BLUE, alpha=0.18, linewidth=0, label="95% interval"
        )
    axis.plot(
        durations, np.maximum(rate.estimate, least / 10), color=BLUE, label="Estimate"
    )
    seen = np.array(curve.observed) > 0
    axis.plot(
        durations[seen],
        np.array(curve.observed)[seen],
        "o",
        color="black",
        label="Observed",
    )
    axis.axvline(
        answer.steps * record.time_per_step,
        color=style.VERMILION,
        linestyle="--",
        label="The question",
    )
    bottom, top = least, 2 * np.nanmax(known)
    axis.set(
        xscale="log",
        yscale="log",
        ylim=(bottom, top),
        xlabel=f"Lasting at least ({record.time_unit})",
    )
    axis.set_xticks(durations, [f"{duration:g}" for duration in durations])
    axis.minorticks_off()
    ticks = [
        x * 10.0**power
        for power in range(-4, 4)
        for x in ((1, 2, 5) if top / bottom < 300 else (1,))
    ]
    ticks = [tick for tick in ticks if bottom <= tick <= top]
    axis.set_yticks(ticks, [capital(how_often(tick, per)) for tick in ticks])
    axis.grid(axis="y", color="0.92")
    level = quoted(in_unit(record.origin, answer.worded_in), answer.threshold)
    lull = f", with lulls of up to {record.span(answer.lull)}" if answer.lull else ""
    axis.set_title(
        literal(f"Spells {'below' if answer.below else 'above'} {level}{lull}")
    )
    figure.legend(loc="outside lower center", ncols=4)
    return figure


@styled
def return_levels(record: Record, sustained: ReturnLevels, view: View) -> Picture:
    figure, axis = panels(station(record), 1, 1, 4)
    origin, periods = view.worded(record).origin, sustained.periods
    for i, (steps, colour, marker) in enumerate(
        zip(sustained.steps, style.COLOURS, style.MARKERS, strict=False)
    ):
        level, lower, upper = (
            x[i] / origin.user_factor
            for x in (sustained.level, sustained.lower, sustained.upper)
        )
        axis.plot(periods, level, color=colour, marker="_" if len(periods) == 1 else "")
        # The durations' intervals overlap, so they stand side by side.
        beside = np.array(periods) * 1.03 ** (i - (len(sustained.steps) - 1) / 2)
        axis.vlines(beside, lower, upper, color=colour, linewidth=2, alpha=0.45)
        maxima = (
            record.sign
            * np.sort(record.sign * sustained.maxima[i])[::-1]
            / origin.user_factor
        )
        # The k-th highest of n seasons is plotted at the return period (n + 1) / k.
        places = (len(maxima) + 1) / np.arange(1, len(maxima) + 1)
        shown = places >= min(1.5, periods[0])
        axis.plot(
            places[shown],
            maxima[shown],
            marker,
            color=colour,
            markersize=3,
            label=record.span(steps),
        )
    seasons, end = (
        len(sustained.maxima[0]),
        1.15 * max(periods[-1], len(sustained.maxima[0]) + 1),
    )
    if seasons < periods[-1]:
        axis.axvspan(
            max(seasons, 1), end, color="0.93", zorder=0, label="Beyond the record"
        )
    what = origin.user_label(quantity(record))
    axis.set(
        xscale="log", xlim=(min(1.4, 0.9 * periods[0]), end), ylabel=sentence(what)
    )
    axis.set_xlabel(f"Once in so many {plural(template(record).name)}")
    axis.set_xticks(periods, [f"{period:g}" for period in periods])
    axis.minorticks_off()
    axis.set_title(
        "Lines are estimates, bars are 95% intervals, and marks are observed"
    )
    figure.legend(
        loc="outside right center",
        title="At or below for" if record.below else "Sustained for",
    )
    return figure


@styled
def events(record: Record, question: Question, view: View) -> Picture:
    figure, (timeline, bars) = panels(
        station(record), 2, 1, 4.4, sharex=True, height_ratios=[3, 2]
    )
    spells, seasons = spell_frame(record, question), season_frame(record, question)
    # Each spell stands over its season's bar, at its place within the season.
    through = _through_season(record, spells.start.to_numpy())
    places = seasons.season.to_numpy()[spells.season] + 0.8 * (through - 0.5)
    lengths, origin = spells.steps * record.time_per_step, view.worded(record).origin
    timeline.vlines(places, 0, lengths, color=GREY, linewidth=0.6)
    if len(spells):
        shades, peak = (
            ("viridis", "Lowest") if question.below else ("viridis_r", "Peak")
        )
        marks = timeline.scatter(
            places, lengths, 14, spells.peak / origin.user_factor, cmap=shades, zorder=3
        )
        label = literal(origin.user_label(peak))
        timeline.figure.colorbar(
            marks,
            ax=[timeline, bars],
            label=label,
            shrink=0.6,
            anchor=(0, 1),
            aspect=14,
        )
    else:
        timeline.text(
            0.5,
            0.5,
            "The record has no such spell",
            ha="center",
            transform=timeline.transAxes,
        )
    timeline.set(ylabel=f"Length ({record.time_unit})", ylim=(0, None))
    timeline.set_title(literal(f"Spells {question.words(record)}"))
    bars.bar(
        seasons.season,
        seasons.spells,
        color=np.where(seasons.coverage >= FULL, style.SKY, "0.8"),
    )
    if len(partial := seasons[seasons.coverage < FULL]):
        bars.plot(
            partial.season,
            partial.spells,
            "x",
            color=GREY,
            clip_on=False,
            label="Partly recorded",
        )
        figure.legend(loc="outside lower center")
    bars.set(
        ylabel="Spells",
        xlabel="Season" if record.season or not record.start else "Year",
    )
    bars.set_ylim(0, 1.1 * max(seasons.spells.max(), 1))
    for axis in (bars.xaxis, bars.yaxis):
        axis.get_major_locator().set_params(integer=True, min_n_ticks=1)
    bars.xaxis.set_major_formatter("{x:.0f}")
    return figure


def _through_season(record: Record, indices: np.ndarray) -> np.ndarray:
    """How far through its season each of these values lies, from 0 to 1."""
    season = whole_season(record)
    if record.start is None:
        return record.offsets[indices] % len(season) / len(season)
    into = (record_layout(record).cells[indices] - season.cells[0]) % CELLS
    return np.minimum(into / ((season.cells[-1] - season.cells[0]) % CELLS + 1), 1)
