"""Two periods of one record: the result of `compare`, in words, as a table, as a figure and as a page."""

from dataclasses import dataclass
from typing import Any

from tlets._support.display import prints_summary
from tlets._support.storage import json_text, plain
from tlets._support.table import Table
from tlets.estimate.anomalies import Record
from tlets.figures.style import (
    BLUE,
    VERMILION,
    Picture,
    drawing_on,
    literal,
    panels,
    styled,
)
from tlets_stations.answers.question import Question, in_unit
from tlets_stations.answers.seasons import COUNTED, SeasonCounts
from tlets_stations.change.periods import Years, label
from tlets_stations.interval import figures, with_range
from tlets_stations.outputs.pages.html import Shown, render
from tlets_stations.outputs.words import plural
from tlets_stations.record.layout import template

CAUSE = "A change of instrument or site looks the same as a change of climate, so check the station's history."
COUNTS = "The ratio and its interval come from the seasons' counts, with no model of the values."


@dataclass(frozen=True, eq=False)
class Period:
    """The `count` of spells in `seasons` seasons, and their `rate` in a season with no gap."""

    years: Years
    count: int
    seasons: int
    rate: float


@prints_summary
@dataclass(frozen=True, eq=False, repr=False)
class Comparison:
    """The rate of spells in the period `after`, over that in the period `before`.

    Attributes
    ----------
    ratio, lower, upper
        The ratio and its 95% interval. With no spell before, `ratio` is NaN and `upper` is infinite.
    before, after
        Each period's `count` and `rate`.
    """

    ratio: float
    lower: float
    upper: float
    before: Period
    after: Period
    record: Record
    asked: Question
    by_season: SeasonCounts
    mended: list[str]

    def __repr__(self) -> str:
        return f"<Comparison: {self.sentence}>"

    @property
    def sentence(self) -> str:
        """The whole answer."""
        before, after, per = self.before, self.after, template(self.record).name
        spells, early, late = (
            f"Spells {self.asked.words(self.record)}",
            label(before.years),
            label(after.years),
        )
        if before.count + after.count == 0:
            return f"{spells} came neither in {early} nor in {late}, so the record cannot tell if their risk changed."
        counts = (
            f"{spells} came {figures(after.rate)} times per {per} in {late} ({after.count:,} in all) and "
            f"{figures(before.rate)} times in {early} ({before.count:,} in all)"
        )
        # Rounding to two figures could move a limit across 1, and so contradict the verdict.
        lower, upper = (
            f"{x:.3f}" if 0.95 < x < 1.05 else figures(x)
            for x in (self.lower, self.upper)
        )
        size = f"a ratio of {figures(self.ratio)} (95% interval: {lower} to {upper})"
        if before.count == 0:
            size = f"a ratio of at least {lower} (95% interval, with no upper end)"
        if self.lower <= 1 <= self.upper:
            return f"{counts}, {size}, so the record shows no clear change."
        return f"{counts}, {size}, so they have become {'more' if self.lower > 1 else 'less'} frequent."

    @property
    def notes(self) -> list[str]:
        """The cautions to show beside the answer, with every warning about the record."""
        notes = [CAUSE, COUNTS, *self.mended]
        if any(
            abs(one.rate * one.seasons - one.count) > 0.02 * one.count
            for one in (self.before, self.after)
        ):
            notes.append(
                "The rates allow for gaps, so they are not simply the counts over the number of seasons."
            )
        return notes + self.record.origin.warnings

    def to_dict(self) -> dict[str, Any]:
        """What `tlets compare --json` prints. A number that is not finite becomes None."""
        record, origin = self.record, in_unit(self.record.origin, self.asked.unit)
        return plain(
            {
                name: getattr(self, name)
                for name in ("ratio", "lower", "upper", "before", "after", "sentence")
            }
            | {
                "threshold": self.asked.threshold / origin.user_factor,
                "unit": origin.user_unit,
            }
            | {
                "duration": self.asked.steps * record.time_per_step,
                "lull": self.asked.lull * record.time_per_step,
            }
            | {
                "duration_unit": record.time_unit,
                "below": self.asked.below,
                "per": template(record).name,
            }
            | {"notes": self.notes}
        )

    def summary(self) -> Table:
        """Each period's count and rate, under the sentence."""
        per, periods = template(self.record).name, (self.before, self.after)
        rows = [
            [label(one.years), str(one.seasons), f"{one.count:,}", figures(one.rate)]
            for one in periods
        ]
        ratio = (
            with_range(self.ratio, self.lower, self.upper)
            if self.before.count
            else f"at least {figures(self.lower)}"
        )
        header = ["Period", plural(per).capitalize(), "Spells", f"Spells per {per}"]
        return Table(
            self.sentence,
            header,
            [*rows, ["Ratio", "", "", ratio]],
            note="\n".join(self.notes),
        )

    def plot(self, ax: Any = None) -> Picture:
        """Each season's spells, with the two periods' rates. `ax` is a matplotlib Axes to draw on."""
        with drawing_on(ax):
            return _figure(self)


@styled
def _figure(found: Comparison) -> Picture:
    record, seasons = found.record, found.by_season
    figure, axis = panels(f"{record.origin.name}, {record.period}", 1, 1, 3.3)
    axis.bar(seasons.years, seasons.counts, color="0.8")
    for period, colour in ((found.before, BLUE), (found.after, VERMILION)):
        part = seasons.part(
            (period.years[0] <= seasons.years) & (seasons.years <= period.years[1])
        )
        axis.bar(part.years, part.counts, color=colour, alpha=0.55)
        rate = (
            f"{label(period.years)}: {figures(period.rate)} per {template(record).name}"
        )
        axis.hlines(
            period.rate,
            part.years[0] - 0.5,
            part.years[-1] + 0.5,
            color=colour,
            linewidth=2,
            label=rate,
        )
    if (gappy := seasons.exposure < COUNTED).any():
        axis.plot(
            seasons.years[gappy],
            seasons.counts[gappy],
            "kx",
            clip_on=False,
            label="Mostly gaps",
        )
    axis.set(xlabel="Season" if record.season else "Year", ylabel="Spells")
    axis.set_ylim(
        0, 1.1 * max(int(seasons.counts.max()), found.before.rate, found.after.rate, 1)
    )
    axis.set_title(literal(f"Spells {found.asked.words(record)}"))
    for side in (axis.xaxis, axis.yaxis):
        side.get_major_locator().set_params(integer=True, min_n_ticks=1)
    figure.legend(loc="outside lower center", ncols=3)
    return figure


def comparison_files(found: list[Comparison]) -> dict[str, str | bytes]:
    """A figure for each question, the page, and the numbers."""
    files: dict[str, str | bytes] = {}
    parts = []
    for number, one in enumerate(found, 1):
        stem = "figures/comparison" if number == 1 else f"figures/comparison_{number}"
        drawn, table = one.plot().files(stem), one.summary()
        files |= drawn
        figure = Shown(
            "",
            "",
            "The spells of each season. The lines are the two periods' rates.",
            drawn[f"{stem}.png"],
        )
        parts.append((one, figure, Table("The two periods.", table.header, table.rows)))
    record = found[0].record
    notes = list(dict.fromkeys(note for one in found for note in one.notes))
    files["report.html"] = render(
        "comparison.html", record=record, origin=record.origin, parts=parts, notes=notes
    )
    files["comparison.json"] = json_text(
        {"comparisons": [one.to_dict() for one in found], "input": record.origin}, 1
    )
    return files
