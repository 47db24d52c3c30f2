"""A station's tables and figures by name, and the page that shows them."""

from collections.abc import Callable
from functools import partial

import numpy as np

from tlets._support.table import Table
from tlets.figures.style import Picture
from tlets_stations.answer import Cell
from tlets_stations.asking.spells import grid
from tlets_stations.question import Question
from tlets_stations.record.findings import findings
from tlets_stations.report import figures, sentences, tables, words
from tlets_stations.report.html import render
from tlets_stations.station import Station

Files = dict[str, str | bytes]
DPI = 170
MOST_LISTED = 5  # spells a season; with no question, a threshold with so few is listed


class Outputs:
    """`tables` and `figures` hold what this station can have, each made by a call."""

    def __init__(self, station: Station) -> None:
        self.station = station
        self.levels = station.levels()
        self.grid = grid(station.side(), station.view)
        self.lead = station.answers[0] if station.questions else None
        listed = self.lead.asked if self.lead else _question_to_list(self.grid)
        self.listed = listed
        self.tables: dict[str, Callable[[], Table]] = {
            "return_levels": partial(tables.return_levels, station, self.levels, None),
            "grid": partial(tables.grid, station, self.grid),
            "longest": partial(tables.longest, station, self.grid),
            "events": partial(tables.events, station, listed),
            "season_counts": partial(tables.season_counts, station, listed),
            "faults": partial(tables.faults, station),
        }
        self.figures: dict[str, Callable[[], Picture]] = {
            "return_levels": partial(figures.return_levels, station, self.levels),
            "events": partial(figures.events, station, listed),
            "faults": partial(figures.faults, station),
        }
        if self.lead:
            self.tables["answers"] = partial(tables.answers, station)
            self.figures["answer"] = partial(figures.answer, station, self.lead)
        if self.lead and self.lead.months:
            self.tables["months"] = partial(tables.months, station, self.lead)
            self.figures["months"] = partial(figures.months, station, self.lead)

    def files(self, every_form: bool) -> Files:
        files: Files = {}
        shown = {name: make() for name, make in self.tables.items()}
        drawn = dict(self.figures)
        if not self.station.side().screened.faults:
            del shown["faults"]
        if not self.station.fitted.findings:
            del drawn["faults"]
        for name, table in shown.items():
            files[f"tables/{name}.csv"] = table.as_csv()
            if every_form:
                labelled = table.labelled(name, self.station.record.origin, ours=True)
                files |= labelled.files(f"tables/{name}")
        for name, draw in drawn.items():
            if every_form:
                files |= draw().files(f"figures/{name}")
            else:
                files[f"figures/{name}.png"] = draw().render(dpi=DPI)
        images = {name: files[f"figures/{name}.png"] for name in drawn}
        return files | {"report.html": self._page(shown, images)}

    def _page(self, shown: dict[str, Table], images: Files) -> str:
        station = self.station
        side = station.side()
        about_levels = sentences.about_levels(station, self.levels, side.record)
        title, said, cautions = "", about_levels, self.levels.notes
        about_months = []
        if self.lead:
            title = sentences.question(station, self.lead)
            said = sentences.about_answer(station, self.lead)
            cautions = sentences.cautions(self.lead)
            about_months = sentences.about_months(station, self.lead)
        remade = [station.remade] if station.remade else []
        return render(
            "station.html",
            record=station.record,
            origin=station.record.origin,
            settings=station.settings,
            what=words.quantity(station.record),
            question=title,
            said=said,
            cautions=[*cautions, *station.record.origin.warnings, *remade],
            about_months=about_months,
            about_levels=about_levels,
            level_notes=self.levels.notes,
            findings=findings(side.screened, station.origin),
            menus=self._menus(),
            tables=shown,
            images=images,
        )

    def _menus(self) -> dict[str, object]:
        """The entries of the two menus, those they start on, and each pair's reply."""
        station = self.station
        thresholds = list(dict.fromkeys(cell.asked.threshold for cell in self.grid))
        steps = sorted({cell.asked.steps for cell in self.grid})
        start = self.listed
        return {
            "thresholds": [station.origin.amount(one, 6) for one in thresholds],
            "durations": [station.record.span(one) for one in steps],
            "threshold": int(np.argmin(abs(np.array(thresholds) - start.threshold))),
            "duration": int(np.argmin(abs(np.array(steps) - start.steps))),
            "has_lull": start.lull > 0,
            "replies": [sentences.about_cell(station, cell) for cell in self.grid],
        }


def _question_to_list(cells: list[Cell]) -> Question:
    """The mildest threshold with few spells, or else the most extreme that has any."""
    passed = [cell for cell in cells if cell.asked.steps == 1 and cell.count]
    for cell in passed:
        if cell.rate.estimate <= MOST_LISTED:
            return cell.asked
    return (passed or cells[:1])[-1].asked
