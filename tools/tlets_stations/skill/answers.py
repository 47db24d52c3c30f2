"""The held-out score of what a user is told: the rate at every level and on both sides, and the intervals."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

import numpy as np
from scipy.special import betaincinv, gammaincinv, stdtrit

from tlets._support.errors import InputError
from tlets._support.settings import Settings
from tlets.estimate.anomalies import Record
from tlets_stations.actual.counting import spell_counts
from tlets_stations.actual.layout import part_of, record_layout, season_stamps
from tlets_stations.actual.rates import Rates
from tlets_stations.answers.answerer import Answerer, default_answerer
from tlets_stations.answers.months import Windows, by_month, modelled
from tlets_stations.answers.question import Question
from tlets_stations.answers.seasons import every_spell
from tlets_stations.interval import Interval
from tlets_stations.skill.levels import HALVES, PERIODS, LevelScore, gumbel_levels
from tlets_stations.skill.spells import COUNTING, DURATIONS, Fold, spell_errors
from tlets_stations.workers import share_out

LEVELS = {"ordinary": (0.5, 0.75, 0.9), "extreme": (0.95, 0.98, 0.995)}
MONTHLY, MONTHLY_QUESTIONS = {"share": 100, "wait_mean": 1}, ((0.4, 24), (0.75, 6))  # a level and its steps
ANSWER, MODEL = "answer", "model"
NEARLY_WHOLE = 0.95  # of its steps, for a season to be scored
FEWEST = 3  # unseen seasons, or spells, to set an interval against
Limits = tuple[float, float, float]  # an estimate, and its lower and upper limit


@dataclass(frozen=True, eq=False)
class AnswerScore:
    """The folds for each side and range, as "high, ordinary"; and for each interval, the cases held and in all."""

    folds: dict[str, list[Fold]] = field(default_factory=dict)
    held: dict[str, list[int]] = field(default_factory=dict)
    problem: str = ""


def whole_seasons(record: Record) -> Record | None:
    """The seasons that have nearly all their steps, with each gap filled by the value before it."""
    offsets, values, years = [], [], []
    for year in np.unique(record.seasons).tolist():
        own, stamps = record.seasons == year, season_stamps(record, year)
        if own.sum() >= NEARLY_WHOLE * len(stamps):
            offsets.append(
                (stamps - np.datetime64(str(record.start), "s")) // np.timedelta64(record.step_hours, "h")
            )
            values.append(
                record.values[own][
                    np.maximum(np.searchsorted(record.offsets[own], offsets[-1], "right") - 1, 0)
                ]
            )
            years.append(np.full(len(stamps), year))
    if len(years) < 2:
        return None
    return replace(
        record, offsets=np.concatenate(offsets), values=np.concatenate(values), seasons=np.concatenate(years)
    )


def score_answers(record: Record, settings: Settings, threads: int = 1) -> AnswerScore:
    """Fit to alternate seasons and score on the others, both ways round."""
    if record.start is None or not (whole := whole_seasons(record)):
        return AnswerScore(
            problem=f"{record.origin.name} has fewer than two seasons with {NEARLY_WHOLE:.0%} of their steps."
        )
    # Where steps that were not measured hold a stand-in, the other side has no meaning.
    sides = [record.below] if record.origin.floored else [False, True]
    jobs = [(replace(whole, below=below), parity) for below in sides for parity in (0, 1)]
    try:
        found = share_out(partial(_fold, settings), jobs, threads, "Testing the answers")
    except InputError as error:
        return AnswerScore(problem=f"In part of {record.origin.name}, {error}.")
    return pooled(found)


def pooled(scores: Sequence[AnswerScore]) -> AnswerScore:
    total = AnswerScore(problem=" ".join(score.problem for score in scores if score.problem))
    for score in scores:
        for name, folds in score.folds.items():
            total.folds.setdefault(name, []).extend(folds)
        for name, cases in score.held.items():
            total.held[name] = np.add(total.held.get(name, 0), cases).tolist()
    return total


def rate_errors(score: AnswerScore) -> list[dict[str, Any]]:
    """For each side and range: the error of counting, of the model and of the answer, and their ratios."""
    rows = []
    for name, folds in (item for item in score.folds.items() if item[1]):
        errors, (side, levels) = spell_errors(folds), name.split(", ")
        ratios = {
            f"{method}_ratio": errors.get(method, math.nan) / (errors[COUNTING] or math.nan)
            for method in (MODEL, ANSWER)
        }
        rows.append({"side": side, "levels": levels} | errors | ratios)
    return rows


def _fold(settings: Settings, job: tuple[Record, int]) -> AnswerScore:
    record, parity = job
    is_seen = record_layout(record).seasons % 2 == parity
    seen, unseen = part_of(record, is_seen), part_of(record, ~is_seen)
    answerer, layouts = default_answerer(seen, settings), [record_layout(part) for part in (seen, unseen)]
    scores, n = [], layouts[1].n_seasons
    for name, levels in LEVELS.items():
        # A thousandth keeps ties off the threshold. It shrinks with the values if they are tiny.
        thresholds = np.quantile(seen.signed, levels) + 0.001 * min(1, 10 * seen.values.std())
        questions = [Question(record.sign * threshold, below=record.below) for threshold in thresholds]
        rates = list(map(answerer.rates, questions))
        counted, observed = (
            spell_counts(part.signed, layout, thresholds, DURATIONS)
            for part, layout in zip((seen, unseen), layouts, strict=True)
        )
        expected = {COUNTING: (counted + 0.25) * n / layouts[0].n_seasons}
        for method, which in ((MODEL, "model_rate"), (ANSWER, "rate")):
            expected[method] = n * np.array([one.at(which, DURATIONS).estimate for one in rates])
        scores.append(
            AnswerScore({f"{'low' if record.below else 'high'}, {name}": [Fold(observed, expected)]})
        )
        if answerer.bootstrap and n >= FEWEST:
            for asked, told in zip(questions, rates, strict=True):
                scores += [AnswerScore(held={what: [held, 1]}) for what, held in _held(told, unseen, asked)]
    return pooled(scores if record.season else [*scores, score_months(answerer, unseen)])


def score_months(answerer: Answerer, unseen: Record) -> AnswerScore:
    """The share in percent and the mean wait in steps, for a common spell and a rarer one."""
    seen, side = answerer.record, "low" if unseen.below else "high"
    found, layout = AnswerScore({f"{side}, {name}": [] for name in MONTHLY}), record_layout(unseen)
    other = Answerer(
        unseen,
        replace(answerer.climate, left_out=()),
        answerer.persistence,
        answerer.bootstrap,
        answerer.seed,
    )
    other.seasons = answerer.seasons
    for level, steps in MONTHLY_QUESTIONS:
        asked = Question(seen.sign * np.quantile(seen.signed, level, method="lower"), steps, below=seen.below)
        told, (whole, gappy, _) = by_month(answerer, asked, 1.0), modelled(other, asked)
        with np.errstate(divide="ignore", invalid="ignore"):
            truth = Windows(unseen.signed, layout, answerer.limit(asked), asked).figures()
        for name, factor in MONTHLY.items():
            unit, places = 1 if name == "share" else seen.step_hours, np.array(told.months) - 1
            # The unseen seasons leave out the waits that meet a gap or their end, so ours are scored under the same.
            cut, full = (
                ((gappy[name] + 1) / (whole[name] + 1))[places] if name != "share" else 1,
                getattr(told, name),
            )
            ours = Interval(cut * full.estimate, cut * full.lower, cut * full.upper)
            counted, observed = told.observed[name] / unit, truth[name][places]
            known = np.isfinite(ours.estimate + counted + observed)
            reach = stdtrit(max(layout.n_seasons - 1, 1), 0.975) * np.sqrt(
                truth[f"{name}_variance"][places] / layout.n_seasons
            )
            for i in np.flatnonzero(known).tolist():
                expected = {COUNTING: factor * counted[[i]], ANSWER: factor * ours.estimate[[i]] / unit}
                found.folds[f"{side}, {name}"].append(Fold(factor * observed[[i]], expected))
                if layout.n_seasons >= FEWEST:
                    held = holds(ours.at(i), tuple(unit * (observed[i] + np.array([0, -1, 1]) * reach[i])))
                    found.held[name] = np.add(found.held.get(name, 0), [held, 1]).tolist()
    return found


def holds(told: Limits, seen: Limits) -> bool:
    """Whether two independent estimates agree, by the limits that face each other (the MOVER interval)."""
    low, high = sorted([told, seen])
    return high[0] - low[0] <= math.hypot(low[2] - low[0], high[0] - high[1]) + 1e-9


def _by_students(x: np.ndarray) -> Limits:
    reach = stdtrit(len(x) - 1, 0.975) * x.std(ddof=1) / math.sqrt(len(x))
    return x.mean(), x.mean() - reach, x.mean() + reach


def _held(told: Rates, unseen: Record, asked: Question) -> Iterator[tuple[str, bool]]:
    layout = record_layout(unseen)
    every, n = every_spell(unseen, asked), layout.n_seasons
    for steps in DURATIONS:
        found = every.lasting(steps)
        if len(found.first) == 0 and float(told.at("rate", steps)) * n < 0.5:
            continue  # nothing is seen and nothing expected, which any interval would get right
        homes = layout.seasons[found.first]
        counts, times = np.bincount(homes, minlength=n), np.bincount(homes, found.lengths, n)
        rate, any_spell = _by_students(counts), np.count_nonzero(counts)
        # With few spells Student's limits fall short, so Jeffreys's for a Poisson count widen them.
        poisson = gammaincinv(counts.sum() + 0.5, [0.025, 0.975]) / n
        seen = {
            "rate": (rate[0], min(rate[1], poisson[0]), max(rate[2], poisson[1])),
            "chance": (any_spell / n, *betaincinv(any_spell + 0.5, n - any_spell + 0.5, [0.025, 0.975])),
        }
        if len(found.first) >= FEWEST:
            seen |= {"steps": _by_students(times), "mean_length": _by_students(found.lengths)}
        for what, limits in seen.items():
            yield what, holds(told.at(what, steps).at(), limits)


def level_coverage(scores: Sequence[LevelScore]) -> AnswerScore:
    """Our interval for the 10-season level, against a Gumbel fit to the unseen maxima with its own."""
    j, found = PERIODS.index(10), []
    for fold in (
        fold for score in scores if score.fitted_to == HALVES for fold in score.folds if fold.limits
    ):
        for i, steps in enumerate(fold.steps):
            if len(maxima := fold.maxima[i][np.isfinite(fold.maxima[i])]) >= FEWEST:
                # The standard error of that level is 2.09 standard deviations over the root of the seasons.
                level, reach = (
                    gumbel_levels(maxima)[j],
                    1.96 * 2.09 * maxima.std(ddof=1) / math.sqrt(len(maxima)),
                )
                told = fold.levels[MODEL][i, j], fold.limits[0][i, j], fold.limits[1][i, j]
                found.append(
                    AnswerScore(
                        held={f"level.{steps}": [holds(told, (level, level - reach, level + reach)), 1]}
                    )
                )
    return pooled(found)
