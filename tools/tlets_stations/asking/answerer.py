"""Which version of a record answers a question, and whether any may."""

from dataclasses import dataclass, field
from functools import cached_property

from tlets._support.arrays import FloatArray, IntArray
from tlets._support.display import figures
from tlets._support.errors import InputError
from tlets._support.settings import Settings
from tlets.estimate.anomalies import Record
from tlets_stations.asking.as_of import chosen_chances, chosen_levels, needs_present
from tlets_stations.estimate.estimator import Estimator
from tlets_stations.estimate.rates import Rates, longest_once_in
from tlets_stations.interval import much_the_same
from tlets_stations.model.model import Model, fit_model
from tlets_stations.model.present import at_present
from tlets_stations.model.spells import signed_limit
from tlets_stations.question import Question, in_unit
from tlets_stations.record import findings
from tlets_stations.record.change import Drift, find_drift
from tlets_stations.record.layout import season_name
from tlets_stations.record.screened import Screened
from tlets_stations.record.screening import Findings


@dataclass(frozen=True)
class Fit:
    """What is saved of an analysis: the screening, and each model that was needed."""

    findings: Findings
    models: dict[str, Model] = field(default_factory=dict)

    def model_of(self, record: Record) -> Model:
        key = f"{record.identity} {record.year_start}"
        if key not in self.models:
            self.models[key] = fit_model(record)
        return self.models[key]


class Answerer:
    """One side of a screened record. Each version of it is fitted on first use."""

    def __init__(self, screened: Screened, settings: Settings, fit: Fit) -> None:
        self.screened = screened
        self.record = screened.observed
        self.settings = settings
        self.fit = fit

    @cached_property
    def whole(self) -> Estimator:
        record = self.screened.used
        return Estimator(record, self.fit.model_of(record), self.settings.seed)

    @cached_property
    def drift(self) -> Drift | None:
        if self.settings.as_of == "whole":
            return None
        return find_drift(self.record)

    @cached_property
    def present(self) -> Estimator | None:
        """For the climate at the record's end, if the record has changed."""
        if self.drift is None:
            return None
        record = at_present(self.screened.used, self.drift, self.screened.cap)
        model = self.fit.model_of(record)
        return Estimator(record, model, self.settings.seed, self.drift.error)

    @cached_property
    def without_doubtful(self) -> "Answerer | None":
        if not self.screened.doubtful:
            return None
        return Answerer(self.screened.settled("drop"), self.settings, self.fit)

    @cached_property
    def as_read(self) -> "Answerer | None":
        """With all that the answers leave out, if that can be fitted at all."""
        if not self.screened.left_out:
            return None
        screened = Screened(self.screened.as_read, {}, "keep")
        try:
            self.fit.model_of(screened.used)
        except InputError:
            return None
        return Answerer(screened, self.settings, self.fit)

    def source(self, asked: Question) -> Estimator:
        if self.present is None:
            return self.whole
        if needs_present(self.whole, self.present, asked)[asked.steps - 1]:
            return self.present
        return self.whole

    def longest(self, asked: Question, periods: tuple[float, ...]) -> IntArray:
        if self.present is None:
            return longest_once_in(rates_of(self.whole, asked).reached, periods)
        return longest_once_in(chosen_chances(self.whole, self.present, asked), periods)

    def rates(self, asked: Question) -> Rates:
        return rates_of(self.source(asked), asked)

    def levels(self, periods: tuple[float, ...], steps: list[int]) -> FloatArray:
        if self.present is None:
            return self.whole.law().level(periods, steps)
        return chosen_levels(self.whole, self.present, periods, steps)

    def refusal(self, asked: Question) -> str:
        """Why the question is refused, or else an empty text."""
        refusal = self.screened.refusal(signed_limit(self.record, asked.threshold))
        other = self.without_doubtful
        if refusal or other is None:
            return refusal
        kept, dropped, i = self.rates(asked), other.rates(asked), asked.steps - 1
        is_rate_same = much_the_same(kept.rate[0, i], dropped.rate[:, i])
        if is_rate_same and much_the_same(kept.time[0, i], dropped.time[:, i]):
            return ""
        origin = in_unit(self.record.origin, asked.worded_in)
        both = self.in_short(asked), other.in_short(asked)
        return findings.doubt(self.screened, origin, *both)

    def in_short(self, asked: Question) -> str:
        rates = self.rates(asked)
        rate = figures(rates.rate[0, asked.steps - 1])
        time = figures(rates.time[0, asked.steps - 1] * self.record.time_per_step)
        per = season_name(self.record)
        return f"{rate} spells per {per}, which take up {time} {self.record.time_unit}"


def rates_of(estimator: Estimator, asked: Question) -> Rates:
    return estimator.rates(asked.threshold, asked.steps, asked.lull)
