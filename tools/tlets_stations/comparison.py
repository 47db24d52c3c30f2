"""Has the risk changed between two periods of a record? See docs/faults.md."""

import math
import warnings
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from tlets._support.display import PrintsSummary, figures
from tlets._support.errors import DataWarning, InputError, naming
from tlets._support.settings import Settings
from tlets._support.storage import json_text, plain
from tlets._support.table import Table
from tlets.estimate.anomalies import Record, parse_years
from tlets.figures.style import BLUE, VERMILION, Picture, drawing_on, station, styled
from tlets_files.preprocess import prepare
from tlets_files.provenance import parts_of
from tlets_stations.estimate.periods import SeasonCounts, count_by_season, rate_ratio
from tlets_stations.interval import Interval, much_the_same
from tlets_stations.model.spells import signed_limit
from tlets_stations.question import Question, Threshold, in_unit, make_question
from tlets_stations.record import findings
from tlets_stations.record.layout import season_name
from tlets_stations.record.screened import Screened
from tlets_stations.record.screening import (
    ODD_SEASON,
    OTHER_UNIT,
    note_faulty_parts,
    screen,
)
from tlets_stations.record.years import with_years
from tlets_stations.report.figures import legend, narrow
from tlets_stations.report.html import render
from tlets_stations.report.outputs import Files
from tlets_stations.report.rows import Row, question_row
from tlets_stations.report.words import capital, plural

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes

FEWEST_SEASONS = 3
CAUTIONS = [
    "A change of instrument or site looks the same as a change of climate, so check "
    "the station's history.",
    "The ratio comes from the counts, with no model. The rates allow for any gaps.",
]
Years = tuple[int, int]


@dataclass(frozen=True)
class Period:
    """The `count` of spells in so many `seasons`, and their `rate` with no gap."""

    years: Years
    count: int
    seasons: int
    rate: float


@dataclass(frozen=True, eq=False, repr=False)
class Comparison(PrintsSummary):
    """The `ratio` of the rate `after` to that `before`, with its 95% limits.

    With no spell before, `ratio` is NaN and `upper` is infinite.
    """

    ratio: float
    lower: float
    upper: float
    before: Period
    after: Period
    notes: list[str]
    record: Record
    asked: Question
    by_season: SeasonCounts

    def __repr__(self) -> str:
        return f"<Comparison: {self.sentence}>"

    @property
    def sentence(self) -> str:
        before, after = self.before, self.after
        spells = f"Spells {self.asked.words(self.record)}"
        early, late = _label(before.years), _label(after.years)
        if before.count + after.count == 0:
            return (
                f"{spells} came neither in {early} nor in {late}, so the record cannot "
                "tell if their risk changed."
            )
        verdict = "the record shows no clear change"
        if self.lower > 1:
            verdict = "they have become more frequent"
        elif self.upper < 1:
            verdict = "they have become less frequent"
        size = _size(Interval(self.ratio, self.lower, self.upper))
        return (
            f"{spells} came {figures(after.rate)} times per {season_name(self.record)} "
            f"in {late} ({after.count:,} in all) and {figures(before.rate)} times in "
            f"{early} ({before.count:,} in all), {size}, so {verdict}."
        )

    def to_dict(self) -> Row:
        """What `tlets compare --json` prints. A number that is not finite is None."""
        names = "ratio", "lower", "upper", "before", "after", "sentence", "notes"
        found = {name: getattr(self, name) for name in names}
        return plain(found | question_row(self.record, self.asked))

    def summary(self) -> Table:
        per = season_name(self.record)
        header = ["Period", capital(plural(per)), "Spells", f"Spells per {per}"]
        rows = []
        for one in (self.before, self.after):
            counts = str(one.seasons), f"{one.count:,}"
            rows.append([_label(one.years), *counts, figures(one.rate)])
        return Table(self.sentence, header, rows, note="\n".join(self.notes))

    def plot(self, ax: "Axes | None" = None) -> Picture:
        """Each season's spells, with the two periods' rates."""
        with drawing_on(ax):
            return _figure(self)


def compare(
    series: "pd.Series",
    before: str | Sequence[int],
    after: str | Sequence[int],
    threshold: Threshold,
    duration: float | None = None,
    season: str | Sequence[str] | None = None,
    *,
    lull: float = 0,
    below: bool = False,
    gaps: str = "keep",
    faults: str = "leave_out",
    year_start: str | None = None,
) -> Comparison:
    """Compare the rate of spells in two periods.

    Parameters
    ----------
    before, after
        The first and last year of each, such as (1959, 1978). Each needs three seasons.
    threshold, duration, lull
        As for `Analysis.duration`.
    series, season, below, gaps, faults, year_start
        As for `analyse`, except that a year starts on 1 January by default.

    Returns
    -------
    Comparison
        The `ratio` of the later rate to the earlier, `lower`, `upper` and a `sentence`.
    """
    periods = checked_years(before, after)
    record = prepare(series, season, None, gaps, below)
    note_faulty_parts(record, parts_of(series))
    for text in record.origin.warnings:
        warnings.warn(text, DataWarning, stacklevel=2)
    asked = make_question(record, threshold, duration, lull)
    settings = Settings(faults=faults, year_start=year_start)
    return compare_periods(record, asked, periods, settings)


def checked_years(
    before: str | Sequence[int], after: str | Sequence[int]
) -> tuple[Years, Years]:
    with naming("before"):
        early = parse_years(before)
    with naming("after"):
        late = parse_years(after)
    if early is None or late is None:
        raise InputError("before and after must each be two years, as in (1959, 1978)")
    if early[0] <= late[1] and late[0] <= early[1]:
        both = f"{_label(early)} and {_label(late)}"
        raise InputError(f"the periods {both} overlap; give each its own years")
    if early > late:
        raise InputError(
            f"the period before, {_label(early)}, is the later one; swap --before and "
            "--after"
        )
    return early, late


def compare_periods(
    record: Record, asked: Question, periods: tuple[Years, Years], settings: Settings
) -> Comparison:
    if record.start is None:
        raise InputError("periods need dates; give a Series with a time index")
    # A change of level is the very thing asked about, so no whole season is a fault.
    found = screen(record)
    found.pop(ODD_SEASON, None)
    found.pop(OTHER_UNIT, None)
    years = with_years(record, settings.year_start or "01-01")
    screened = Screened(years, found, settings.faults)
    refusal = screened.refusal(signed_limit(record, asked.threshold))
    if refusal:
        raise InputError(refusal)

    def counted(version: Record) -> SeasonCounts:
        return count_by_season(version, asked.threshold, asked.steps, asked.lull)

    def ratio_in(counts: SeasonCounts) -> Interval:
        return rate_ratio(*(counts.within(period) for period in periods))

    seasons = counted(screened.used)
    before, after = (_period(record, seasons, period) for period in periods)
    ratio = ratio_in(seasons)
    if screened.doubtful:
        dropped = ratio_in(counted(screened.settled("drop").used))
        if not much_the_same(_shares(ratio)[0], _shares(dropped)):
            origin = in_unit(record.origin, asked.worded_in)
            both = _size(ratio), _size(dropped)
            raise InputError(findings.doubt(screened, origin, *both))
    notes = [*CAUTIONS, *record.origin.warnings]
    if screened.left_out:
        notes.insert(0, findings.mended(screened, _size(ratio_in(counted(years)))))
    return Comparison(*ratio.at(), before, after, notes, record, asked, seasons)


def comparison_files(found: list[Comparison]) -> Files:
    files: Files = {}
    parts = []
    for number, one in enumerate(found, 1):
        stem = "figures/comparison" if number == 1 else f"figures/comparison_{number}"
        files |= one.plot().files(stem)
        parts.append((one, files[f"{stem}.png"]))
    record = found[0].record
    numbers = {"comparisons": [one.to_dict() for one in found], "input": record.origin}
    files["report.html"] = render("comparison.html", record=record, parts=parts)
    return files | {"comparison.json": json_text(numbers, indent=1)}


def _period(record: Record, seasons: SeasonCounts, years: Years) -> Period:
    part = seasons.within(years)
    if part.n_seasons < FEWEST_SEASONS:
        raise InputError(
            f"too few seasons: {_label(years)} has {part.n_seasons} whose gaps would "
            f"not hide most such spells, and each period needs {FEWEST_SEASONS}. The "
            f"record is of {record.period}; choose longer periods within it"
        )
    count = int(part.counts.sum())
    first, last = part.years[[0, -1]].tolist()
    return Period((first, last), count, len(part.years), count / part.exposure.sum())


def _shares(ratio: Interval) -> np.ndarray:
    """A ratio r as r / (1 + r), which stays finite."""
    return 1 - 1 / (1 + np.nan_to_num(ratio.at(), nan=math.inf))


def _size(ratio: Interval) -> str:
    # Two figures could move a limit across 1, and so contradict the verdict.
    _, lower, upper = (
        f"{x:.3f}" if 0.95 < x < 1.05 else figures(x) for x in ratio.at()
    )
    if math.isnan(ratio.estimate):
        return f"a ratio of at least {lower} (95% interval, with no upper end)"
    return f"a ratio of {figures(ratio.estimate)} (95% interval: {lower} to {upper})"


def _label(years: Years) -> str:
    return "-".join(map(str, sorted(set(years))))


@styled
def _figure(found: Comparison) -> Picture:
    record = found.record
    seasons = found.by_season
    title = f"Spells {found.asked.words(record)}. {station(record)}"
    figure, (axis,) = narrow(title, 1, 3.6)
    axis.bar(seasons.years, seasons.counts, color="0.8")
    for period, colour in ((found.before, BLUE), (found.after, VERMILION)):
        first, last = period.years
        label = f"{_label(period.years)}: {figures(period.rate)}"
        axis.hlines(period.rate, first - 0.5, last + 0.5, colour, lw=2, label=label)
    axis.set(xlabel="Year", ylabel=f"Spells per {season_name(record)}")
    axis.locator_params(integer=True, min_n_ticks=1, nbins=6)
    legend(figure, 2)
    return figure
