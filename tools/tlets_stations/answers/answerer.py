"""One family's model of a record, ready for any number of questions."""

import math
from functools import cached_property

import numpy as np

from tlets._support.arrays import FloatArray
from tlets._support.replicates import stream
from tlets._support.settings import Settings
from tlets.estimate.anomalies import Record
from tlets_stations.actual.bootstrap import Bootstrap, bootstrap_model
from tlets_stations.actual.choices import BATCHES
from tlets_stations.actual.climate import Climate, describe_climate
from tlets_stations.actual.counting import Found, signed_limit, spells_above
from tlets_stations.actual.layout import Layout, places_in_season, record_layout, whole_season
from tlets_stations.actual.model import BATCH, ActualModel, Persistence, copies_in_batch, fit_persistence
from tlets_stations.actual.rates import Rates, Tally, around, blend, dispersion_of
from tlets_stations.answers.cautions import faults
from tlets_stations.answers.question import Question
from tlets_stations.families import DEFAULT_FAMILY, FAMILIES

COMMON_SHARE = 0.02  # of the steps. Where more pass a threshold, fewer simulated seasons are counted


class Answerer:
    """Simulates its seasons once, and counts each question's spells in them and in the record."""

    def __init__(
        self, record: Record, climate: Climate, persistence: Persistence, bootstrap: Bootstrap, seed: int
    ) -> None:
        self.record, self.climate, self.persistence = record, climate, persistence
        self.bootstrap, self.family, self.seed = bootstrap, bootstrap.family, seed
        self.season = whole_season(record)
        self.values, self.layout = climate.fitted_part(record.signed, record_layout(record))
        self.exposure = len(self.layout) / len(self.season)

    @cached_property
    def seasons(self) -> FloatArray:
        """Marginal scores, with a row for each simulated season."""
        model, copies = ActualModel(self.climate, self.persistence), copies_in_batch(self.season)
        streams = (stream(self.seed, f"seasons of {self.family}", number) for number in range(BATCHES))
        return np.vstack(
            [model.marginal_scores(self.season, copies, rng).astype(np.float32) for rng in streams]
        )

    @cached_property
    def copies(self) -> FloatArray:
        """The same seasons with the record's gaps, a row for each copy of the record."""
        n, total = self.layout.n_seasons, len(self.seasons)
        rows = self.seasons[: total // n * n] if n <= total else self.seasons[np.arange(n) % total]
        places = self.layout.seasons * len(self.season) + places_in_season(self.record, self.climate.left_out)
        return rows.reshape(-1, n * len(self.season)).take(places, axis=1)

    @cached_property
    def faults(self) -> list[str]:
        """Why no answer from this record can be trusted, if there is a reason."""
        return faults(self.record, self.climate)

    def limit(self, question: Question) -> float:
        """The threshold, for the record's signed values."""
        return signed_limit(self.record, question.threshold)

    def rates(self, question: Question) -> Rates:
        """At the question's threshold and lull, for every duration."""
        law, limit, bootstrap = self.climate.law, self.limit(question), self.bootstrap
        share = float(law.share_above(limit))
        level, part = self.level(question), np.clip(COMMON_SHARE / max(share, COMMON_SHARE), 0.25, 1)
        seasons, copies = (x[: math.ceil(part * len(x))] for x in (self.seasons, self.copies))
        total = len(seasons)
        # Each resample puts the threshold at another score. Counts fall about geometrically between three of them.
        others = self.climate.level(bootstrap.share_above(law, limit)) if bootstrap else np.empty(0)
        finite = others[np.isfinite(others)]
        levels = np.unique([level, *(np.quantile(finite, [0.01, 0.99]) if len(finite) else [])])
        simulated = list(spells_above(seasons, self.season, levels, question.lull))
        (gappy,) = spells_above(copies, self.layout, [level], question.lull)
        (seen,) = spells_above(self.values, self.layout, [limit], question.lull)
        longest = 1 + min(
            max(int(one.lengths.max(initial=0)) for one in (*simulated, gappy, seen)), len(self.season)
        )

        tallies = [_tally(one, self.season, total, longest) for one in simulated]
        model, steps = tallies[int(np.searchsorted(levels, level))], np.arange(1.0, longest + 1)
        counts = times = np.empty(0)
        if bootstrap:
            floor = 0.1 / total
            mix = np.transpose([np.interp(others, levels, row) for row in np.eye(len(levels))])
            counts, times = (
                np.maximum(np.exp(mix @ np.log(np.array(figures) + floor)) - floor, 0)
                * ~np.isposinf(others)[:, None]
                for figures in ([one.count for one in tallies], [one.time for one in tallies])
            )
            counts *= bootstrap.count_factor(share, steps)
            times *= bootstrap.time_factor(share, steps)
        return blend(
            model,
            around(model.count, counts),
            around(model.time, times),
            _tally(gappy, self.layout, len(copies) * self.exposure, longest),
            _tally(seen, self.layout, self.exposure, longest),
            dispersion_of(seen, self.layout.seasons[seen.first], np.bincount(self.layout.seasons), longest),
            self.exposure,
            total,
        )

    def rival(self, model: ActualModel, question: Question) -> dict[str, float]:
        """Another family's own rate and chance. Fewer seasons will do, since these are only shown beside the answer."""
        size, rng = BATCH // 4, stream(self.seed, f"seasons of {model.persistence.family}")
        scores = model.marginal_scores(self.season, size // self.season.span + 1, rng, size)
        (spells,) = spells_above(scores, self.season, [self.level(question)], question.lull)
        tally = _tally(spells, self.season, len(scores), question.steps)
        return {"rate": float(tally.count[-1]), "chance": float(tally.chance[-1])}

    def level(self, question: Question) -> float:
        """The threshold, for marginal scores."""
        return self.climate.level_of(self.limit(question))


def default_answerer(record: Record, settings: Settings) -> Answerer:
    """By the default family alone. A held-out score needs that, since unseen seasons help to choose another."""
    climate = describe_climate(record, settings)
    persistence = fit_persistence(record, climate, FAMILIES[DEFAULT_FAMILY], settings)
    bootstrap = bootstrap_model(record, ActualModel(climate, persistence), settings)
    return Answerer(record, climate, persistence, bootstrap, settings.seed)


def _tally(found: Found, layout: Layout, seasons: float, longest: int) -> Tally:
    return Tally.of(found, found.first // len(layout), seasons, longest)
