"""One family's model of a record, ready for any number of questions."""

import math
from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np

from tlets._support.arrays import FloatArray, IntArray
from tlets._support.errors import InputError
from tlets._support.replicates import stream
from tlets._support.settings import Settings
from tlets.estimate.anomalies import Record
from tlets.estimate.catalogue import FAMILIES
from tlets_stations.actual.basis import Basis, at_present, basis_of
from tlets_stations.actual.choices import BATCHES, HALF_LIFE, MIN_FOR_RECENCY
from tlets_stations.actual.climate import describe_climate
from tlets_stations.actual.counting import Found, signed_limit, spells_above
from tlets_stations.actual.maxima import (
    Maxima,
    MaximaLaw,
    fit_maxima_law,
    fitted_durations,
    in_order,
    sustained_maxima,
)
from tlets_stations.actual.model import (
    BATCH,
    ActualModel,
    copies_in_batch,
    fit_persistence,
)
from tlets_stations.actual.rates import Rates, Tally, blend, dispersion_of
from tlets_stations.answers.question import Question
from tlets_stations.families import DEFAULT_FAMILY
from tlets_stations.record.change import Drift
from tlets_stations.record.gaps import fill_short_gaps
from tlets_stations.record.layout import (
    FULL,
    Layout,
    places_in_season,
    record_layout,
    whole_season,
)
from tlets_stations.record.screened import Screened

MIN_COVERAGE = (
    0.5  # a season's maximum counts only if the season has this share of its steps
)
COMMON_SHARE = 0.02  # if a larger share of the steps exceeds a threshold, fewer simulated seasons are used


class Answerer:
    """Simulates its seasons once, and counts each question's spells in them and in the record."""

    def __init__(
        self,
        basis: Basis,
        model: ActualModel,
        seed: int,
        record: Record,
        drift: Drift | None = None,
    ) -> None:
        self.basis, self.record, self.model, self.seed, self.drift = (
            basis,
            record,
            model,
            seed,
            drift,
        )
        self.climate, self.family = model.climate, model.persistence.family
        self._laws: dict[int, MaximaLaw] = {}
        self.season, filled = whole_season(record), fill_short_gaps(record)
        self.values, self.layout = filled.signed, record_layout(filled)
        self.places = places_in_season(filled, self.season)
        self.exposure = len(self.layout) / len(self.season)

    @cached_property
    def seasons(self) -> FloatArray:
        """Marginal scores, with a row for each simulated season."""
        model, copies = self.model, copies_in_batch(self.season)
        streams = (
            stream(self.seed, f"seasons of {self.family}", number)
            for number in range(BATCHES)
        )
        return np.vstack(
            [
                model.marginal_scores(self.season, copies, rng).astype(np.float32)
                for rng in streams
            ]
        )

    @cached_property
    def copies(self) -> FloatArray:
        """The same seasons with the record's gaps, a row for each copy of the record."""
        return self._with_gaps(self.seasons, self.layout, self.places)

    def law(self, lull: int = 0) -> MaximaLaw:
        """The law of the seasons' sustained maxima."""
        if lull not in self._laws:
            steps = fitted_durations(len(self.season))
            error = self.drift.error if self.drift else 0
            self._laws[lull] = fit_maxima_law(
                self._maxima(steps, lull), self.climate.law, error
            )
        return self._laws[lull]

    @cached_property
    def present(self) -> "Answerer | None":
        """The answerer for the climate at the record's end, if the record has changed."""
        if not (drift := self.basis.drift):
            return None
        record = at_present(self.record, drift, self.basis.screened.cap)
        model = ActualModel(describe_climate(record), self.model.persistence)
        return Answerer(self.basis, model, self.seed, record, drift)

    @cached_property
    def other(self) -> "Answerer | None":
        """The answerer without the doubtful values, if there are any that are not settled."""
        screened = self.basis.screened
        if screened.other is None:
            return None
        return answerer_of(
            replace(self.basis, screened=replace(screened, choice="drop"))
        )

    @cached_property
    def as_read(self) -> "Answerer | None":
        """The answerer for the record as it was read, if that differs and can be fitted."""
        screened = self.basis.screened
        if screened.used is screened.as_read:
            return None
        try:
            return answerer_of(
                replace(self.basis, screened=Screened(screened.as_read, {}, "keep"))
            )
        except InputError:
            return None

    def chosen(
        self, question: Question, reach: int = 1
    ) -> tuple["Answerer", Rates, Rates]:
        """Which answerer's rates answer the question, those rates, and the whole record's."""
        whole = self.rates(question, reach)
        if self.present:
            rates = self.present.rates(question, reach)
            _, lower, upper = whole.at("rate", question.steps).at()
            if not lower <= float(rates.at("rate", question.steps)) <= upper:
                return self.present, rates, whole
        return self, whole, whole

    def chosen_law(self) -> MaximaLaw:
        """The whole record's law, with the present's levels where they lie outside its limits."""
        whole = self.law()
        if not self.present:
            return whole
        present = self.present.law().levels
        is_outside = (present[0] < whole.levels[1]) | (present[0] > whole.levels[2])
        return MaximaLaw(
            whole.steps, in_order(np.where(is_outside, present, whole.levels))
        )

    def limit(self, question: Question) -> float:
        """The question's threshold on the scale of the record's signed values."""
        return signed_limit(self.record, question.threshold)

    def rates(self, question: Question, reach: int = 1) -> Rates:
        """The estimates at the question's threshold and lull, for all durations that can occur, or up to `reach`."""
        limit, level, law = (
            self.limit(question),
            self.level(question),
            self.law(question.lull),
        )
        part = np.clip(
            COMMON_SHARE
            / max(float(self.climate.law.share_above(limit)), COMMON_SHARE),
            0.25,
            1,
        )
        seasons, copies = (
            x[: math.ceil(part * len(x))] for x in (self.seasons, self.copies)
        )
        (simulated,) = spells_above(seasons, self.season, [level], question.lull)
        (gappy,) = spells_above(copies, self.layout, [level], question.lull)
        (seen,) = spells_above(self.values, self.layout, [limit], question.lull)
        edge = self.climate.law.edge(limit)
        longest = max(law.longest(edge), question.steps, reach)
        return blend(
            law.hazard(edge, np.arange(1, longest + 1)),
            _tally(simulated, self.season, len(seasons), longest),
            _tally(gappy, self.layout, len(copies) * self.exposure, longest),
            _tally(seen, self.layout, self.exposure, longest),
            dispersion_of(
                seen,
                self.layout.seasons[seen.first],
                np.bincount(self.layout.seasons),
                longest,
            ),
            self.exposure,
            self._drift_error(limit, question.lull, longest),
            self._recency(seen),
        )

    def rival(self, model: ActualModel, question: Question) -> dict[str, float]:
        """Another family's own rate and chance. Fewer seasons will do, since these are only shown beside the answer."""
        size, rng = (
            BATCH // 4,
            stream(self.seed, f"seasons of {model.persistence.family}"),
        )
        scores = model.marginal_scores(
            self.season, size // self.season.span + 1, rng, size
        )
        (spells,) = spells_above(
            scores, self.season, [self.level(question)], question.lull
        )
        tally = _tally(spells, self.season, len(scores), question.steps)
        return {"rate": float(tally.count[-1]), "chance": float(tally.chance[-1])}

    def level(self, question: Question) -> float:
        """The question's threshold as a marginal score."""
        return self.climate.level_of(self.limit(question))

    def _drift_error(self, limit: float, lull: int, longest: int) -> FloatArray | float:
        """For each duration, the relative error of a rate that comes from the error of today's level."""
        if not (drift := self.drift):
            return 0.0
        found = spells_above(
            self.values, self.layout, [limit - drift.error, limit + drift.error], lull
        )
        more, fewer = (_tally(one, self.layout, 1, longest).count for one in found)
        return np.log((more + 3) / (fewer + 3)) / 2

    def _recency(self, seen: Found) -> list[float]:
        """Factors for the count of common spells and the time in them, which favour a changed record's last seasons.

        Bringing the values to today's level does not undo a change in the shape of their tail.
        """
        coverage = np.bincount(self.layout.seasons) / len(self.season)
        if not self.drift or len(seen.first) < MIN_FOR_RECENCY * len(coverage):
            return [1.0, 1.0]
        weights = (coverage >= FULL) * 0.5 ** (
            np.arange(len(coverage))[::-1] / HALF_LIFE
        )
        totals = (
            np.bincount(self.layout.seasons[seen.first], x, len(coverage))
            for x in (None, seen.lengths)
        )
        return [
            (weights @ each + 1)
            / (weights @ coverage * each.sum() / coverage.sum() + 1)
            for each in totals
        ]

    def _with_gaps(
        self, seasons: FloatArray, layout: Layout, places: IntArray
    ) -> FloatArray:
        n = layout.n_seasons
        rows = (
            seasons[: len(seasons) // n * n]
            if n <= len(seasons)
            else seasons[np.arange(n) % len(seasons)]
        )
        return rows.reshape(-1, n * len(self.season)).take(
            layout.seasons * len(self.season) + places, axis=1
        )

    def _maxima(self, steps: list[int], lull: int) -> list[Maxima]:
        values, layout, places = self.values, self.layout, self.places
        seasons = self.seasons[: len(self.seasons) // 4 + 1]

        def simulated(x: FloatArray, layout: Layout) -> FloatArray:
            return self.climate.law.unrounded(
                self.climate.share(
                    sustained_maxima(x, layout, steps, lull).astype(float)
                )
            )

        own, model = (
            sustained_maxima(values[None], layout, steps, lull)[:, 0],
            simulated(seasons, self.season)[..., 0],
        )
        gappy = simulated(self._with_gaps(seasons, layout, places), layout)
        whole = model[:, np.arange(gappy[0].size) % len(seasons)].reshape(gappy.shape)
        coverage = np.minimum(np.bincount(layout.seasons) / len(self.season), 1)
        counted = np.isfinite(own) & (coverage >= min(MIN_COVERAGE, coverage.max()))
        # A season that was sampled thinly throughout still has a maximum of one step.
        days = np.bincount(np.unique(366 * layout.seasons + layout.cells // 24) // 366)
        counted[0] |= days >= MIN_COVERAGE * max(
            len(np.unique(self.season.cells // 24)), 3
        )
        return [
            Maxima(
                steps[i],
                own[i, kept],
                coverage[kept].sum(),
                model[i],
                whole[i][:, kept],
                gappy[i][:, kept],
            )
            for i, kept in enumerate(counted)
        ]


def default_answerer(record: Record, settings: Settings) -> Answerer:
    """An answerer that uses the default family. Held-out scores need it, as choosing a family uses unseen seasons."""
    return answerer_of(basis_of(record, settings))


def answerer_of(basis: Basis) -> Answerer:
    record, settings = basis.screened.used, basis.settings
    climate = describe_climate(record)
    persistence = fit_persistence(record, climate, FAMILIES[DEFAULT_FAMILY], settings)
    return Answerer(basis, ActualModel(climate, persistence), settings.seed, record)


def much_the_same(figure: Any, estimate: Any, lower: Any, upper: Any) -> Any:
    """Whether a figure is within a tenth of an interval's width of its estimate: under half a standard error."""
    return abs(figure - estimate) <= abs(upper - lower) / 10 + 1e-9


def _tally(found: Found, layout: Layout, seasons: float, longest: int) -> Tally:
    return Tally.of(found, found.first // len(layout), seasons, longest)
