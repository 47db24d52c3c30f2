"""The held-out score of the answers, at every level and on both sides. docs/evidence.md gives the protocol.

Each score is a row, with what was `scored`, and the error of each method or whether an interval `held`.
"""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np
from scipy.special import betaincinv, gammaincinv, stdtrit

from tlets.estimate.anomalies import Record
from tlets_stations.actual.rates import Rates
from tlets_stations.answers.answerer import Answerer
from tlets_stations.answers.months import by_month, monthly_figures
from tlets_stations.answers.question import DURATIONS, Question
from tlets_stations.answers.seasons import every_spell
from tlets_stations.record.layout import full_seasons, record_layout, season_stamps
from tlets_stations.skill.spells import COUNTING, count_error, counted, thresholds_at

LEVELS = {"ordinary": (0.5, 0.75, 0.9), "extreme": (0.95, 0.98, 0.995)}
MONTHLY_QUESTIONS = ((0.4, 24), (0.75, 6))  # a level and its steps
NEARLY_WHOLE = 0.95  # a season is scored only if it has this share of its steps
MIN_CASES = (
    3  # the fewest unseen seasons, or spells, against which an interval is checked
)
Limits = tuple[float, float, float]  # an estimate, and its lower and upper limit
Row = dict[str, Any]


def whole_seasons(record: Record) -> Record | None:
    """The nearly complete seasons, with each gap filled by the value before it; None if there are fewer than two."""
    if (
        record.start is None
        or len(years := np.unique(record.seasons)[full_seasons(record, NEARLY_WHOLE)])
        < 2
    ):
        return None
    offsets, values = [], []
    for year in years:
        own = record.seasons == year
        since = season_stamps(record, int(year)) - np.datetime64(str(record.start), "s")
        offsets.append(since // np.timedelta64(record.step_hours, "h"))
        values.append(
            record.values[own][
                np.maximum(
                    np.searchsorted(record.offsets[own], offsets[-1], "right") - 1, 0
                )
            ]
        )
    seasons = np.repeat(years, [len(one) for one in offsets])
    return replace(
        record,
        offsets=np.concatenate(offsets),
        values=np.concatenate(values),
        seasons=seasons,
    )


def score_rates(answerer: Answerer, unseen: Record) -> Iterator[Row]:
    seen, n = answerer.basis.screened.as_read, record_layout(unseen).n_seasons
    for name, levels in LEVELS.items():
        thresholds = thresholds_at(seen.signed, levels)
        questions = [
            Question(seen.sign * threshold, below=seen.below)
            for threshold in thresholds
        ]
        rates, fold = (
            [answerer.rates(one, DURATIONS[-1]) for one in questions],
            counted(seen, unseen, thresholds),
        )
        fold.expected["model"] = n * np.array(
            [one.model.count[np.array(DURATIONS) - 1] for one in rates]
        )
        fold.expected["answer"] = n * np.array(
            [one.at("rate", DURATIONS).estimate for one in rates]
        )
        yield {"scored": name} | {
            method: count_error(fold.observed, x) for method, x in fold.expected.items()
        }
        if n >= MIN_CASES:
            for asked, told in zip(questions, rates, strict=True):
                yield from _intervals_held(told, unseen, asked)


def score_rate_limits(answerer: Answerer, unseen: Record) -> Iterator[Row]:
    """Score whether each rate's interval holds the unseen seasons' rate, ignoring that rate's sampling error."""
    seen, n = answerer.basis.screened.as_read, record_layout(unseen).n_seasons
    thresholds = thresholds_at(
        seen.signed, [level for levels in LEVELS.values() for level in levels]
    )
    for threshold, counts in zip(
        thresholds, counted(seen, unseen, thresholds).observed, strict=True
    ):
        told = answerer.rates(
            Question(seen.sign * threshold, below=seen.below), DURATIONS[-1]
        ).at("rate", DURATIONS)
        for i in np.flatnonzero((counts > 0) | (n * told.estimate >= 0.5)):
            yield {
                "scored": "six",
                "held": told.lower[i] <= counts[i] / n <= told.upper[i],
            }


def score_months(answerer: Answerer, unseen: Record) -> Iterator[Row]:
    """Score the monthly share, in percent, and mean wait, in steps, for a common spell and a rarer one."""
    seen, layout = answerer.basis.screened.as_read, record_layout(unseen)
    for level, steps in MONTHLY_QUESTIONS:
        asked = Question(
            seen.sign * np.quantile(seen.signed, level, method="lower"),
            steps,
            below=seen.below,
        )
        told = by_month(answerer, asked, answerer.rates(asked))
        truth, places = (
            monthly_figures(unseen.signed, layout, answerer.limit(asked), asked),
            np.array(told.months) - 1,
        )
        truth["wait_mean_variance"] = truth["variance"] * (truth["wait_mean"] + 1) ** 2
        for name, unit, factor in (
            ("share", 1, 100),
            ("wait_mean", seen.step_hours, 1),
        ):
            ours, before, after = (
                getattr(told, name).times(1 / unit),
                told.observed[name] / unit,
                truth[name][places],
            )
            error = np.sqrt(truth[f"{name}_variance"][places] / layout.n_seasons)
            for i in np.flatnonzero(
                np.isfinite(ours.estimate + before + after)
            ).tolist():
                expected = {COUNTING: before[i], "answer": ours.estimate[i]}
                yield {"scored": name} | {
                    method: count_error(factor * after[i], factor * x)
                    for method, x in expected.items()
                }
                if layout.n_seasons >= MIN_CASES:
                    yield {
                        "scored": name,
                        "held": holds(
                            ours.at(i), _students(after[i], error[i], layout.n_seasons)
                        ),
                    }


def holds(told: Limits, seen: Limits) -> bool:
    """Whether two independent estimates agree: whether the MOVER interval of their difference contains 0."""
    low, high = sorted([told, seen])
    return bool(
        high[0] - low[0] <= math.hypot(low[2] - low[0], high[0] - high[1]) + 1e-9
    )


def _students(estimate: float, error: float, n: int) -> Limits:
    reach = stdtrit(n - 1, 0.975) * error
    return estimate, estimate - reach, estimate + reach


def _mean_of(x: np.ndarray) -> Limits:
    return _students(x.mean(), x.std(ddof=1) / math.sqrt(len(x)), len(x))


def _intervals_held(told: Rates, unseen: Record, asked: Question) -> Iterator[Row]:
    layout = record_layout(unseen)
    every, n = every_spell(unseen, asked), layout.n_seasons
    for steps in DURATIONS:
        found = every.lasting(steps)
        if len(found.first) == 0 and float(told.at("rate", steps)) * n < 0.5:
            continue  # nothing is seen and nothing expected, which any interval would get right
        homes = layout.seasons[found.first]
        counts, times = (
            np.bincount(homes, minlength=n),
            np.bincount(homes, found.lengths, n),
        )
        rate, any_spell = _mean_of(counts), np.count_nonzero(counts)
        # With few spells Student's limits fall short, so Jeffreys's for a Poisson count widen them.
        poisson = gammaincinv(counts.sum() + 0.5, [0.025, 0.975]) / n
        seen = {
            "rate": (rate[0], min(rate[1], poisson[0]), max(rate[2], poisson[1])),
            "chance": (
                any_spell / n,
                *betaincinv(any_spell + 0.5, n - any_spell + 0.5, [0.025, 0.975]),
            ),
        }
        if len(found.first) >= MIN_CASES:
            seen |= {"steps": _mean_of(times), "mean_length": _mean_of(found.lengths)}
        for what, limits in seen.items():
            yield {"scored": what, "held": holds(told.at(what, steps).at(), limits)}
