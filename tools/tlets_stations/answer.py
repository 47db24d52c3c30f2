"""What comes back from a question. Values are in the unit of the series."""

from dataclasses import dataclass

from tlets._support.arrays import FloatArray
from tlets._support.display import PrintsSummary, figures
from tlets._support.table import Table
from tlets_stations.estimate.months import Months
from tlets_stations.interval import Interval, Intervals
from tlets_stations.question import Question


@dataclass(frozen=True)
class Observed:
    """The record's own figures, with times in hours.

    `chance` is the share of its seasons that had such a spell. `longest` ignores
    the question's duration, and starts at the index `longest_start` of the record.
    """

    count: int
    rate: Interval
    chance: float
    hours: float
    mean_length: float
    longest: float
    longest_start: int


@dataclass(frozen=True, eq=False)
class Curve:
    """The estimated and the observed rate, for spells of at least each of `steps`."""

    steps: list[int]
    rate: Intervals
    observed: list[float]


@dataclass(frozen=True, eq=False, repr=False)
class Answer(PrintsSummary):
    """How often the spells of a `question` come, and how long they last.

    Attributes
    ----------
    rate, chance
        The mean number of spells per season, and the chance of at least one. `per` says
        what a season is. Like the next three, each has a 95% interval.
    hours, mean_length
        The time in such spells in a season, and their mean length, both in hours.
    longest
        The hours that a season's longest spell reaches once in each of `periods`.
    model_rate
        The rate in the model's simulated seasons, with no limits.
    whole_rate
        If the figures are for the end of a changed record, the whole record's rate.
    year_start
        The first day of a year, as MM-DD, if no season was given.
    trusted
        False if the file covers only part of the season, or if a saved question would
        now be refused. The first of the `notes` then says so.
    mended
        The note, if any, on what was left out or filled in.
    """

    question: str
    asked: Question
    per: str
    year_start: str | None
    rate: Interval
    chance: Interval
    hours: Interval
    mean_length: Interval
    periods: tuple[float, ...]
    longest: Intervals
    model_rate: Interval
    whole_rate: float | None
    observed: Observed
    curve: Curve
    months: Months | None
    trusted: bool
    mended: str
    notes: list[str]

    def __repr__(self) -> str:
        return f"<Answer: {self.rate} spells per {self.per} {self.question}>"

    def summary(self) -> Table:
        seen = self.observed
        lines = [
            (f"Spells per {self.per}", self.rate, seen.rate.estimate),
            ("Chance of any", self.chance, seen.chance),
            (f"Hours in them per {self.per}", self.hours, seen.hours),
            ("Their mean length (hours)", self.mean_length, seen.mean_length),
        ]
        rows = [[name, *map(figures, [*one.at(), own])] for name, one, own in lines]
        for i, period in enumerate(self.periods):
            name = f"Longest, once in {period:g} (hours)"
            rows.append([name, *map(figures, self.longest[i].at()), ""])
        facts = {
            "Spells in the record": f"{seen.count:,}",
            "The longest in it (hours)": f"{seen.longest:g}",
        }
        if self.year_start:
            facts["Each year starts on (month-day)"] = self.year_start
        if self.whole_rate is not None:
            whole = figures(self.whole_rate)
            facts["For"] = f"the record's end; the whole record's rate is {whole}"
        header = ["", "estimate", "lower", "upper", "observed"]
        note = "\n".join([*self.notes, "The limits are 95% intervals."])
        return Table(f"Spells {self.question}", header, rows, note=note, facts=facts)


@dataclass(frozen=True, eq=False)
class ReturnLevels:
    """A row for each of `steps`, and a column for each of `periods`.

    `maxima` are those of the record's full seasons, and `observed` their quantiles. A
    level is `beyond` the record if its period is longer, or if no season reached it.
    Where a level is for the end of a changed record, `whole` has the whole record's.
    A level that is refused is NaN, and `refusal` says why.
    """

    steps: list[int]
    periods: tuple[float, ...]
    level: FloatArray
    lower: FloatArray
    upper: FloatArray
    whole: FloatArray
    observed: FloatArray
    maxima: list[FloatArray]
    beyond: list[list[bool]]
    highest: float
    refusal: str
    notes: list[str]


@dataclass(frozen=True)
class Cell:
    """The short answer to one question of a grid. Its figures are NaN if refused."""

    asked: Question
    rate: Interval
    chance: float
    count: int
    longest: Intervals  # steps, by return period
    observed_longest: int
    is_at_end: bool
    trusted: bool
    notes: list[str]
