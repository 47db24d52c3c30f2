"""A station's figures. They are narrow, so that their text can be read on a phone."""

import calendar
import textwrap
from typing import TYPE_CHECKING

import numpy as np

from tlets.figures import style
from tlets.figures.style import BLUE, SKY, VERMILION, Picture, literal, sentence, styled
from tlets_stations.answer import Answer, ReturnLevels
from tlets_stations.question import Question
from tlets_stations.record.layout import FULL, season_name
from tlets_stations.report import rows, words
from tlets_stations.station import Station

if TYPE_CHECKING:
    from matplotlib.axes import Axes

WIDTH = 4.4  # inches
LETTERS = 54  # in a line of the title


def narrow(title: str, panels: int, height: float) -> tuple[Picture, list["Axes"]]:
    figure, axes = style.panels(title, panels, 1, height, sharex=True, squeeze=False)
    figure.set_figwidth(WIDTH)
    text = textwrap.fill(literal(title), LETTERS)
    figure.suptitle(text, fontsize=9.5, fontweight="normal")
    return figure, list(axes[:, 0])


def legend(figure: Picture, columns: int) -> None:
    figure.legend(loc="outside lower center", ncols=columns, columnspacing=1)


def ticks_at(axis: "Axes", values: list[float]) -> None:
    axis.set_xticks(values, [f"{value:g}" for value in values])
    axis.minorticks_off()


@styled
def answer(station: Station, answer: Answer) -> Picture:
    record = station.record
    level = station.origin.amount(answer.asked.threshold, 6)
    title = f"Spells {station.side(answer.asked.below).record.side} {level}"
    if answer.asked.lull:
        title += f", with lulls of up to {record.span(answer.asked.lull)}"
    title += f". {style.station(record)}.{words.climate(answer)}"
    figure, (axis,) = narrow(title, 1, 3.6)
    durations = np.array(answer.curve.steps) * record.time_per_step
    rate = answer.curve.rate
    observed = np.array(answer.curve.observed)
    least = min(0.003, max(answer.rate.estimate, words.RAREST) / 3)
    estimate, lower = np.maximum([rate.estimate, rate.lower], least / 10)
    axis.plot(durations, estimate, color=BLUE, label="Estimate")
    axis.fill_between(durations, lower, rate.upper, fc="#D1E6F1", label="95% interval")
    axis.plot(durations[observed > 0], observed[observed > 0], "ko", label="Observed")
    asked = answer.asked.steps * record.time_per_step
    axis.axvline(asked, color=VERMILION, linestyle="--", label="The question")
    axis.set(xscale="log", yscale="log", ylabel=f"Spells per {answer.per}")
    axis.set_ylim(least, 2 * max(*rate.upper, *observed))
    axis.set_xlabel(f"Lasting at least ({record.time_unit})")
    axis.yaxis.set_major_formatter("{x:g}")
    ticks_at(
        axis, [d for d in durations if d / record.time_per_step not in (9, 18, 36)]
    )
    legend(figure, 2)
    return figure


@styled
def months(station: Station, answer: Answer) -> Picture:
    record = station.record
    data = rows.in_season_order(record, rows.month_rows(answer))
    panels = {"share": ("Share of time (%)", 100.0)}
    if any(np.isfinite(row["wait_mean"]) for row in data):
        days = words.in_time_unit(record, 1)
        panels["wait_mean"] = f"Mean wait ({record.time_unit})", days
    title = f"Spells {answer.question}. {style.station(record)}.{words.climate(answer)}"
    figure, axes = narrow(title, len(panels), 1.6 + 1.4 * len(panels))
    places = np.arange(len(data))
    for axis, (name, (label, factor)) in zip(axes, panels.items(), strict=True):
        keys = name, f"{name}_lower", f"{name}_upper", f"observed_{name}"
        columns = factor * np.array([[row[key] for row in data] for key in keys])
        axis.bar(places, np.nan_to_num(columns[0]), color=SKY, label="Estimate")
        axis.vlines(places, columns[1], columns[2], color=BLUE, label="95% interval")
        axis.plot(places, columns[3], "ko", label="Observed")
        axis.set(ylabel=label, ylim=(0, None))
    letters = 3 if len(data) < 9 else 1
    names = [calendar.month_abbr[row["month"]][:letters] for row in data]
    axes[-1].set_xticks(places, names)
    handles, labels = axes[0].get_legend_handles_labels()
    figure.legend(handles, labels, loc="outside lower center", ncols=3)
    return figure


@styled
def return_levels(station: Station, found: ReturnLevels) -> Picture:
    record = station.side().record
    origin = station.origin
    title = "Estimates (dashes), 95% intervals (bars) and observed extremes (dots)"
    figure, (axis,) = narrow(f"{title}. {style.station(station.record)}", 1, 4.2)
    periods = np.array(found.periods)
    for i, steps in enumerate(found.steps):
        colour = style.COLOURS[i % len(style.COLOURS)]
        limits = np.array([found.level[i], found.lower[i], found.upper[i]])
        level, lower, upper = limits / origin.user_factor
        axis.plot(periods, level, "_-", color=colour, label=record.span(steps))
        beside = periods * 1.04 ** (i - (len(found.steps) - 1) / 2)
        axis.vlines(beside, lower, upper, color=colour, linewidth=2, alpha=0.45)
        # The k-th most extreme of n seasons has the return period (n + 1) / k.
        maxima = record.sign * np.sort(record.sign * found.maxima[i])[::-1]
        places = (len(maxima) + 1) / np.arange(1, len(maxima) + 1)
        shown = places >= min(1.5, periods[0])
        axis.plot(places[shown], maxima[shown] / origin.user_factor, ".", color=colour)
    axis.set(xscale="log", ylabel=sentence(origin.user_label(words.quantity(record))))
    axis.set_xlabel(f"Once in so many {words.plural(season_name(record))}")
    usual = [period for period in (2, 10) if period < periods[0] / 1.5]
    ticks_at(axis, [*usual, *found.periods])
    legend(figure, 3)
    return figure


@styled
def events(station: Station, asked: Question) -> Picture:
    record = station.side(asked.below).record
    title = f"Observed spells {asked.words(record)}. {style.station(station.record)}"
    figure, (times, counts) = narrow(title, 2, 4.2)
    data = rows.season_rows(record, asked)
    years = np.array([row["season"] for row in data])
    spells = np.array([row["spells"] for row in data])
    is_full = np.array([row["coverage"] >= FULL for row in data])
    hours = [row["hours"] for row in rows.event_rows(station, asked, station.origin)]
    lengths = np.array(hours) * words.in_time_unit(record, 1)
    times.plot(np.repeat(years, spells), lengths, "o", color=BLUE, alpha=0.6)
    times.set(ylabel=f"Length ({record.time_unit})", ylim=(0, None))
    if not hours:
        times.text(
            0.5, 0.5, "None in the record", ha="center", transform=times.transAxes
        )
    counts.vlines(years, 0, spells, color=SKY, linewidth=min(150 / len(years), 12))
    if not is_full.all():
        partial = years[~is_full], spells[~is_full]
        counts.plot(*partial, "kx", clip_on=False, label="Partly recorded")
        legend(figure, 1)
    counts.set(ylabel="Spells", ylim=(0, 1.1 * max(spells.max(), 1)))
    counts.set_xlabel(sentence(f"{season_name(record)} that starts in"))
    counts.locator_params(integer=True, min_n_ticks=1, nbins=5)
    counts.xaxis.set_major_formatter("{x:.0f}")
    return figure


@styled
def faults(station: Station) -> Picture:
    screened = station.side().screened
    record = screened.as_read
    origin = station.origin
    title = "What the screening found. A value off the scale is at its edge"
    figure, (axis,) = narrow(f"{title}. {style.station(station.record)}", 1, 3.6)
    times = record.stamps if record.start else record.offsets
    sound = screened.settled("drop").observed.values
    reach = np.ptp(sound)
    shown = np.clip(record.values, sound.min() - reach, sound.max() + 3 * reach)
    shown /= origin.user_factor
    axis.plot(times, shown, ",", color="0.55")
    for kind, places in screened.findings.items():
        axis.plot(times[places], shown[places], "x", label=sentence(kind))
    axis.set_ylabel(sentence(origin.user_label(words.quantity(record))))
    figure.autofmt_xdate()
    legend(figure, 2)
    return figure
