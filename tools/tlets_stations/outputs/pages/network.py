"""index.html: a network's table and figure, with a link to each station's report."""

from typing import Any

from tlets_stations.outputs.pages.html import embedded, render
from tlets_stations.outputs.tables.network import Outcome, answers, stations


def index(outcomes: list[Outcome], png: Any) -> str:
    return render(
        "network.html",
        answers=answers(outcomes),
        stations=stations(outcomes),
        links=[
            f"stations/{o.key}/report.html" if o.has_report and not o.problem else None
            for o in outcomes
        ],
        failures=[
            f"{outcome.name} failed: {outcome.problem}"
            for outcome in outcomes
            if outcome.problem
        ],
        image=embedded(png),
    )
