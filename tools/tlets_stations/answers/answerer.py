"""One family's model of a record, ready for any number of questions."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from tlets._support.arrays import FloatArray
from tlets._support.replicates import stream
from tlets._support.settings import Settings
from tlets.estimate.anomalies import Record
from tlets_stations.actual.climate import Climate
from tlets_stations.actual.counting import just_above, spell_counts
from tlets_stations.actual.doubt import Doubt, measure_doubt
from tlets_stations.actual.layout import record_layout, whole_season
from tlets_stations.actual.model import ActualModel, Persistence, copies_in_batch
from tlets_stations.actual.rates import MOST_BATCHES, Rates, Seasons, Tally
from tlets_stations.answers.agreement import agrees
from tlets_stations.answers.question import Question
from tlets_stations.skill.spells import SpellScore

FEW = 5  # spells, added to both sides of a ratio so that a few seen or missed move it little
BEYOND = (
    10  # record lengths. No record can show a spell to be rarer than once in so many, whatever the model says
)


def doubt_recommended(
    record: Record,
    climate: Climate,
    persistence: Mapping[str, Persistence],
    spell_score: SpellScore,
    settings: Settings,
    threads: int = 1,
) -> Doubt:
    return measure_doubt(
        record, ActualModel(climate, persistence[spell_score.recommended]), settings, threads
    )


@dataclass(frozen=True, eq=False)
class Checked:
    """The model's `rates` for one duration, and the spells that the record has and is `expected` to have."""

    rates: Rates
    count: int
    expected: float

    @property
    def trusted(self) -> bool:
        return bool(agrees(self.count, self.expected))


class Answerer:
    """The family is that of `doubt`. Its seasons are simulated only once."""

    def __init__(
        self,
        record: Record,
        climate: Climate,
        persistence: Mapping[str, Persistence],
        doubt: Doubt,
        seed: int,
    ) -> None:
        self.record, self.climate, self.persistence, self.doubt, self.seed = (
            record,
            climate,
            persistence,
            doubt,
            seed,
        )
        self.season, self.family = whole_season(record), doubt.family
        self.values, self.layout = climate.fitted_part(record.signed, record_layout(record))
        self._seasons: dict[str, Seasons] = {}

    def seasons(self, family: str) -> Seasons:
        if family not in self._seasons:
            model = ActualModel(self.climate, self.persistence[family])
            self._seasons[family] = Seasons(model, self.season, self.seed)
        return self._seasons[family]

    @cached_property
    def copies(self) -> FloatArray:
        """Pooled scores of simulated records with this one's gaps."""
        rng = stream(self.seed, f"the record by {self.family}")
        return self.seasons(self.family).model.pooled_scores(self.layout, copies_in_batch(self.layout), rng)

    def limit(self, question: Question) -> float:
        """The threshold, for the record's signed values."""
        return just_above(self.record.sign * question.threshold)

    def tally(self, question: Question, most: int = MOST_BATCHES) -> Tally:
        return Tally(
            self.seasons(self.family), self.doubt, self.limit(question), question.lull, question.steps, most
        )

    def checked(self, question: Question, tally: Tally, durations: Sequence[int]) -> list[Checked]:
        """At the question's threshold, for each of `durations` in steps."""
        counts = spell_counts(self.values, self.layout, [self.limit(question)], durations, question.lull)[0]
        expected = spell_counts(
            self.copies, self.layout, tally.levels[[tally.main]], durations, question.lull
        )[0]
        least, found = len(self.season) / (BEYOND * len(self.record.values)), []
        for steps, count, mean in zip(durations, counts, expected / len(self.copies), strict=True):
            rates = tally.rates(steps, (count + FEW) / (mean + FEW))
            floors = {"rate": least, "chance": -math.expm1(-least), "steps": least * steps}
            raised = {
                name: replace(getattr(rates, name), upper=np.maximum(getattr(rates, name).upper, floor))
                for name, floor in floors.items()
            }
            found.append(Checked(replace(rates, **raised), int(count), float(mean)))
        return found

    def by_family(self, question: Question) -> dict[str, dict[str, float]]:
        """Each family's rate and chance, from one batch of seasons."""
        found = {}
        for family in self.persistence:
            tally = Tally(self.seasons(family), None, self.limit(question), question.lull, most=1)
            rates = tally.rates(question.steps)
            found[family] = {"rate": rates.rate.at()[0], "chance": rates.chance.at()[0]}
        return found
