"""How often the actual value stays above a threshold for a given time."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from tlets.analysis.actual.climate import Climate
from tlets.analysis.actual.counting import just_above, spell_counts
from tlets.analysis.actual.doubt import Doubt, measure_doubt
from tlets.analysis.actual.layout import record_layout, whole_season
from tlets.analysis.actual.model import ActualModel, Persistence, copies_in_batch
from tlets.analysis.actual.rates import Seasons, rates, tally
from tlets.analysis.answers.agreement import agrees
from tlets.analysis.answers.cautions import cautions
from tlets.analysis.answers.spells import Spells, count_spells
from tlets.analysis.replicates import Interval, stream
from tlets.analysis.skill.spells import SpellScore
from tlets.analysis.uncertainty.resampling import Resampling
from tlets.core.errors import InputError
from tlets.core.settings import Settings
from tlets.core.table import Summarised, Table
from tlets.maths.arrays import FloatArray, finite
from tlets.models import title
from tlets.records.record import Record

FEW = 5  # spells, added to both sides of a ratio so that a few seen or missed move it little
BEYOND = (
    10  # record lengths. No record can show a spell to be rarer than once in so many, whatever the model says
)


@dataclass(frozen=True, eq=False)
class Answer(Summarised):
    """Spells of at least `steps` steps above `threshold`, per `observed.per`.

    `rate` and `chance` (of at least one) are those of `family`. `models` has both for every family.
    `in_record` holds the spells that the record has, and those that the model expects there, with its gaps.
    """

    question: str
    threshold: float
    steps: int
    family: str
    rate: Interval
    chance: Interval
    models: dict[str, dict[str, float]]
    simulated: int  # seasons behind the figures of `family`
    observed: Spells
    resampling: Resampling
    notes: list[str]
    in_record: tuple[int, float]
    trusted: bool  # whether those two agree; if not, the observed figure leads

    def summary(self) -> Table:
        shown = {
            f"{title(self.family)} model: spells": self.rate,
            f"{title(self.family)} model: chance of any": self.chance,
            "Observed: spells": self.observed.rate,
        }
        rows = [[name, *(f"{x:.3g}" for x in interval.at())] for name, interval in shown.items()]
        header = [f"per {self.observed.per}", "estimate", "lower", "upper"]
        return Table(self.question.capitalize(), header, rows, note="\n".join(self.notes))


def check_question(record: Record, threshold: float, duration: float | None) -> int:
    """The number of steps that `duration` asks for."""
    finite(threshold, "threshold")
    if duration is None:
        return 1
    steps = math.ceil(finite(duration, "duration") / record.time_per_step - 1e-9)
    if not 1 <= steps <= (most := len(whole_season(record))):
        raise InputError(f"duration must be above 0 and at most {record.span(most)}, not {duration:g}")
    return steps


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


class Answerer:
    """Answers any number of questions from one family's model, and simulates its seasons only once."""

    def __init__(
        self,
        record: Record,
        climate: Climate,
        persistence: Mapping[str, Persistence],
        doubt: Doubt,
        seed: int,
    ) -> None:
        self.record, self.climate, self.doubt, self.seed = record, climate, doubt, seed
        season = whole_season(record)
        self.seasons = {
            name: Seasons(ActualModel(climate, one), season, seed) for name, one in persistence.items()
        }
        self.values, self.layout = climate.fitted_part(record.values, record_layout(record))

    @cached_property
    def copies(self) -> FloatArray:
        """Pooled scores of simulated records with this one's gaps."""
        model, rng = (
            self.seasons[self.doubt.family].model,
            stream(self.seed, f"the record by {self.doubt.family}"),
        )
        return model.pooled_scores(self.layout, copies_in_batch(self.layout), rng)

    def duration(self, threshold: float, duration: float | None) -> Answer:
        """`threshold` is in the unit of the series, and `duration` in hours, or days for a daily record."""
        record, family = self.record, self.doubt.family
        steps, limit = check_question(record, threshold, duration), just_above(threshold)
        level = self.climate.level(self.climate.law.share_above(np.array([limit])))
        count = int(spell_counts(self.values, self.layout, [limit], [steps])[0, 0])
        expected = float(spell_counts(self.copies, self.layout, level, [steps])[0, 0] / len(self.copies))

        found = rates(self.seasons[family], self.doubt, limit, steps, (count + FEW) / (expected + FEW))
        models = {name: _plain_figures(seasons, level, steps) for name, seasons in self.seasons.items()}
        models[family] = {"rate": found.rate.at()[0], "chance": found.chance.at()[0]}

        observed = count_spells(record, [threshold], steps, self.seed)
        least = 1 / (BEYOND * observed.exposure)
        rate = replace(found.rate, upper=np.maximum(found.rate.upper, least))
        chance = replace(found.chance, upper=np.maximum(found.chance.upper, -math.expm1(-least)))

        whole = rate.at()[0] * len(self.layout) / len(self.seasons[family].season)
        return Answer(
            f"above {record.origin.amount(threshold, 6)} for at least {record.span(steps)}",
            threshold,
            steps,
            family,
            rate,
            chance,
            models,
            found.simulated,
            observed,
            Resampling("the fitted model", len(self.doubt), 0),
            cautions(record, self.climate, threshold, steps, expected, whole),
            (count, expected),
            bool(agrees(count, expected)),
        )


def _plain_figures(seasons: Seasons, level: np.ndarray, steps: int) -> dict[str, float]:
    counts = tally(seasons, level, level[0], steps, most=1).counts
    return {"rate": float(counts.mean()), "chance": float(np.mean(counts > 0))}


def ask(
    record: Record,
    climate: Climate,
    persistence: Mapping[str, Persistence],
    doubt: Doubt,
    study: dict[str, Any],
    settings: Settings,
) -> Answer:
    """The recommended family's answer to the study's question, whose `threshold` is in the user's unit."""
    threshold = finite(study["threshold"], "threshold") * record.origin.user_factor
    return Answerer(record, climate, persistence, doubt, settings.seed).duration(
        threshold, study.get("duration")
    )
