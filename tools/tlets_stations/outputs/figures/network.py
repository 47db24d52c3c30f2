"""The stations of a network side by side, and on a map."""

import gzip
import json
import math
import textwrap
from importlib.resources import files
from typing import Any

import numpy as np

from tlets.estimate.families import PAPER_MODEL
from tlets.figures.style import COLOURS, MARKERS, Picture, blank, literal, styled
from tlets_stations.families import title
from tlets_stations.outputs.tables.network import Outcome, compared_levels

MOST_NAMED = 30  # stations
OUTLINES = files("tlets_stations.outputs.figures") / "outlines.json.gz"


@styled
def stations(outcomes: list[Outcome]) -> Picture:
    done, levels = (
        [outcome for outcome in outcomes if not outcome.problem],
        compared_levels(outcomes),
    )
    placed = [
        outcome for outcome in done if None not in (outcome.latitude, outcome.longitude)
    ]
    ranking = 1.7 + 0.19 * len(done) if len(done) <= MOST_NAMED else 4
    heights = [3.4, ranking] if placed else [ranking]
    figure = blank(sum(heights) + 0.3)
    figure.suptitle(
        f"Spells of high anomalies at {len(done):,} of {len(outcomes):,} stations"
    )
    if done:
        parts = figure.subfigures(
            len(heights), 1, squeeze=False, height_ratios=heights
        )[:, 0]
        _ranking(parts[-1], done, levels)
        if placed:
            _map(parts[0], placed, levels[0], len(done) - len(placed))
    return figure


def _ranking(part: Any, done: list[Outcome], levels: list[float]) -> None:
    done = sorted(
        done,
        key=lambda outcome: np.nan_to_num(outcome.numbers[f"run_hours.{levels[0]:g}"]),
    )
    runs = {f"run_hours.{level:g}": f"Above the {level:g} quantile" for level in levels}
    errors = {
        f"error.{family}.run_mean": title(family)
        for family in (PAPER_MODEL, "free_tail")
    }
    panels = {"Observed mean run (hours)": runs}
    if any(
        errors.keys() & outcome.numbers.keys() for outcome in done
    ):  # only a full analysis has them
        panels["Held-out error in the mean run"] = errors
    axes = part.subplots(1, len(panels), sharey=True, squeeze=False)[0]
    places, named = 1 + np.arange(len(done)), len(done) <= MOST_NAMED
    styles = zip(COLOURS, MARKERS, strict=False)
    for axis, (heading, columns) in zip(axes, panels.items(), strict=True):
        for (name, label), (colour, marker) in zip(
            columns.items(), styles, strict=False
        ):
            values = [outcome.numbers.get(name, math.nan) for outcome in done]
            axis.plot(
                values,
                places,
                marker,
                color=colour,
                label=label,
                markersize=4 if named else 2,
            )
        axis.set(xlabel=heading, xlim=(0, None))
        axis.legend(loc="lower left", bbox_to_anchor=(0, 1), borderaxespad=0)
        axis.grid(axis="y", color="0.92")
    if named:
        names = [
            textwrap.fill(outcome.name, 34, max_lines=1, placeholder="…")
            for outcome in done
        ]
        axes[0].set_yticks(places, list(map(literal, names)))
    else:
        axes[0].set_ylabel("Stations, in order of mean run")


def _map(part: Any, placed: list[Outcome], level: float, unplaced: int) -> None:
    from matplotlib.collections import PolyCollection

    axis = part.subplots()
    land = json.loads(gzip.decompress(OUTLINES.read_bytes()))
    axis.add_collection(
        PolyCollection(land, facecolor="0.94", edgecolor="0.6", linewidth=0.5),
        autolim=False,
    )
    east = (np.array([outcome.longitude for outcome in placed]) + 180) % 360 - 180
    north = np.array([outcome.latitude for outcome in placed])
    runs = [outcome.numbers[f"run_hours.{level:g}"] for outcome in placed]
    size, outline = (42, 0.4) if len(placed) <= MOST_NAMED else (12, 0)
    points = axis.scatter(
        east, north, size, runs, cmap="cividis", edgecolor="black", linewidth=outline
    )
    squeeze = max(
        math.cos(math.radians((north.min() + north.max()) / 2)), 0.2
    )  # shortens the longitudes
    half = 0.58 * max(np.ptp(north), np.ptp(east) * squeeze / 2.1, 6)
    x, y = (east.min() + east.max()) / 2, (north.min() + north.max()) / 2
    axis.set_xlim(
        max(x - 2.1 * half / squeeze, -180), min(x + 2.1 * half / squeeze, 180)
    )
    axis.set_ylim(max(y - half, -90), min(y + half, 90))
    axis.set(aspect=1 / squeeze, xlabel="Longitude (°E)", ylabel="Latitude (°N)")
    missing = f". No position is known for {unplaced:,}" if unplaced else ""
    axis.set_title(f"Outlines: Natural Earth{missing}", fontsize=9)
    part.colorbar(
        points, label=f"Mean run above the\n{level:g} quantile (hours)", shrink=0.8
    )
