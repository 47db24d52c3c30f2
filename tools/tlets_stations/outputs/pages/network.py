"""index.html: a network's table and figure, with a link to each station's report."""

from typing import Any

from tlets_stations.outputs.figures import network as figures
from tlets_stations.outputs.pages.html import embedded, render
from tlets_stations.outputs.tables import network as tables
from tlets_stations.outputs.tables.network import Outcome


def index(outcomes: list[Outcome], png: Any = None) -> str:
    return render(
        "network.html",
        answers=tables.answers(outcomes),
        stations=tables.stations(outcomes),
        links=[
            f"stations/{one.key}/report.html" if one.has_report and not one.problem else None
            for one in outcomes
        ],
        failures=[f"{outcome.name} failed: {outcome.problem}" for outcome in outcomes if outcome.problem],
        image=embedded(png or figures.stations(outcomes).render()),
    )
