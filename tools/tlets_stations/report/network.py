"""A network's table of answers, its figure and its page."""

import gzip
import json
import math
import textwrap
from collections import Counter
from dataclasses import asdict, dataclass
from importlib.resources import files
from typing import TYPE_CHECKING

import numpy as np

from tlets._support.table import Table
from tlets.figures.style import BLUE, Picture, blank, literal, styled
from tlets_stations.interval import Interval
from tlets_stations.record.layout import season_name
from tlets_stations.report import words
from tlets_stations.report.html import render
from tlets_stations.report.outputs import Files
from tlets_stations.report.sentences import leading_period
from tlets_stations.station import Station

if TYPE_CHECKING:
    from matplotlib.axes import Axes

MOST_NAMED = 30  # stations in the figure


@dataclass(frozen=True)
class Outcome:
    """A station's row of answers.csv: its answer, or the `problem` that stopped it."""

    key: str
    name: str
    question: str = "Failed"
    unit: str = ""
    estimate: float = math.nan
    lower: float = math.nan
    upper: float = math.nan
    observed: float = math.nan
    trusted: bool = False
    at_end: bool = False
    notes: str = ""
    problem: str = ""
    period: str = ""
    latitude: float | None = None
    longitude: float | None = None
    has_report: bool = False


def outcome_of(key: str, station: Station, has_report: bool) -> Outcome:
    """The rate for the first question, or else the shortest duration's return level."""
    record = station.side().record
    origin = station.origin
    per = season_name(record)
    if station.questions:
        answer = station.answer_to(station.questions[0])
        question, unit = f"Spells {answer.question}", f"per {per}"
        figures = np.array([*answer.rate.at(), answer.observed.rate.estimate])
        notes, trusted = answer.notes, answer.trusted
        at_end = answer.whole_rate is not None
    else:
        found = station.levels()
        j = leading_period(found.periods)
        question = (
            f"The {'lowest' if record.below else 'highest'} level that lasts "
            f"{record.span(found.steps[0])}, once in {found.periods[j]:g} "
            f"{words.plural(per)}"
        )
        columns = found.level, found.lower, found.upper, found.observed
        figures = np.array(columns)[:, 0, j] / origin.user_factor
        unit, notes = origin.user_unit, found.notes
        trusted = bool(np.isfinite(figures[0]))
        at_end = bool(np.isfinite(found.whole[0, j]))
    estimate, lower, upper, observed = figures.tolist()
    return Outcome(
        key,
        origin.name,
        question,
        unit,
        estimate,
        lower,
        upper,
        observed,
        trusted,
        at_end,
        notes=" ".join([*notes, *origin.warnings]),
        period=station.record.period,
        latitude=origin.latitude,
        longitude=origin.longitude,
        has_report=has_report,
    )


def network_files(outcomes: list[Outcome]) -> Files:
    table = _table(outcomes)
    images = _figure(outcomes).files("figures/stations")
    page = render(
        "network.html",
        answers=table,
        links=[
            one.has_report and f"stations/{one.key}/report.html" for one in outcomes
        ],
        image=images["figures/stations.png"],
    )
    return {**table.files("tables/answers"), **images, "index.html": page}


def _table(outcomes: list[Outcome]) -> Table:
    cells = []
    for one in outcomes:
        question = one.question
        if one.at_end:
            question += ", at the record's end"
        answer = f"{Interval(one.estimate, one.lower, one.upper)} {one.unit}"
        observed = str(Interval(one.observed))
        cells.append([one.name, question, answer, observed, one.problem or one.notes])
    header = ["Station", "Question", "Answer", "Observed", "Notes"]
    data = [asdict(one) for one in outcomes]
    note = "Square brackets hold 95% intervals."
    return Table("Each station's answer.", header, cells, data, note)


@styled
def _figure(outcomes: list[Outcome]) -> Picture:
    """Only the stations that share the commonest question and unit compare."""
    done = [one for one in outcomes if one.trusted]
    if not done:
        figure = blank(1)
        figure.suptitle("No station has an answer")
        return figure
    kinds = Counter((one.question, one.unit) for one in done)
    question, unit = max(kinds, key=kinds.__getitem__)
    done = [one for one in done if (one.question, one.unit) == (question, unit)]
    done.sort(key=lambda one: one.estimate)
    placed = [one for one in done if None not in (one.latitude, one.longitude)]
    heights = [1.2 + 0.19 * min(len(done), MOST_NAMED)]
    if placed:
        heights.append(3.4)
    figure = blank(sum(heights) + 0.4)
    title = f"{question}: {len(done):,} of {len(outcomes):,} stations"
    figure.suptitle(textwrap.fill(literal(title), 74))
    parts = figure.subfigures(len(heights), squeeze=False, height_ratios=heights)[:, 0]
    axis = parts[0].subplots()
    places = 1 + np.arange(len(done))
    limits = np.array([[one.estimate, one.lower, one.upper] for one in done]).T
    axis.hlines(places, limits[1], limits[2], color=BLUE, alpha=0.4)
    axis.plot(limits[0], places, "o", color=BLUE)
    axis.set_xlabel(literal(f"Estimate and 95% interval ({unit or 'no unit named'})"))
    axis.set_ylim(0.4, len(done) + 0.6)
    if len(done) <= MOST_NAMED:
        axis.set_yticks(places, [literal(one.name[:34]) for one in done])
    else:
        axis.set_ylabel("Stations, in order")
    if placed:
        _map(parts[1].subplots(), placed, unit)
    return figure


def _map(axis: "Axes", placed: list[Outcome], unit: str) -> None:
    from matplotlib.collections import PolyCollection

    outlines = files("tlets_stations.report") / "outlines.json.gz"
    land = json.loads(gzip.decompress(outlines.read_bytes()))
    axis.add_collection(PolyCollection(land, fc="0.94", ec="0.6", linewidth=0.5))
    east = (np.array([one.longitude for one in placed]) + 180) % 360 - 180
    north = np.array([one.latitude for one in placed])
    answers = [one.estimate for one in placed]
    points = axis.scatter(east, north, 30, answers, cmap="cividis", ec="k", lw=0.3)
    margin = 3 + 0.1 * max(np.ptp(east), np.ptp(north))
    axis.set_xlim(east.min() - 2 * margin, east.max() + 2 * margin)
    axis.set_ylim(north.min() - margin, north.max() + margin)
    axis.set_aspect(1 / max(math.cos(math.radians(north.mean())), 0.2))
    axis.set(xlabel="Longitude (°E)", ylabel="Latitude (°N)")
    axis.locator_params(nbins=5)
    axis.set_title("Where the place is known. Outlines: Natural Earth", fontsize=9)
    axis.figure.colorbar(points, label=literal(unit), shrink=0.8)
