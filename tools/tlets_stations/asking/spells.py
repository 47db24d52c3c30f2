"""How often the value stays beyond a threshold for a given time."""

import math
from dataclasses import replace

import numpy as np

from tlets.estimate.anomalies import Record
from tlets_stations.answer import Answer, Cell, Curve, Observed
from tlets_stations.asking.answerer import Answerer, rates_of
from tlets_stations.asking.cautions import about_change, about_season, about_threshold
from tlets_stations.estimate.months import by_month
from tlets_stations.estimate.rates import count_limits, dispersion_of
from tlets_stations.interval import Interval, Intervals
from tlets_stations.model.spells import Spells, signed_limit, spells_above
from tlets_stations.question import Question, View, in_unit
from tlets_stations.record import findings
from tlets_stations.record.layout import (
    FULL,
    coverage,
    is_cut,
    record_layout,
    season_name,
    whole_season,
)

CURVE = (1, 2, 3, 4, 6, 9, 12, 18, 24, 36, 48, 72)  # steps
GRID_STEPS = (1, 2, 3, 6, 12, 24, 48)
MOST_THRESHOLDS = 18


def every_spell(record: Record, asked: Question) -> Spells:
    """The record's spells beyond the question's threshold, however short."""
    limit = signed_limit(record, asked.threshold)
    return spells_above(record.signed, record_layout(record), limit, asked.lull)


def answer(
    answerer: Answerer, asked: Question, periods: tuple[float, ...], monthly: bool
) -> Answer:
    """The answer, which is marked as not trusted if the question would be refused."""
    record = answerer.record
    source = answerer.source(asked)
    rates = rates_of(source, asked)
    i = asked.steps - 1
    spells = every_spell(record, asked)

    reach = min(max(4 * asked.steps, 24), len(source.season))
    steps = sorted({asked.steps, *(d for d in CURVE if d <= reach)})
    counted = [len(spells.lasting(d)) / coverage(record).sum() for d in steps]
    months = None
    if record.start and (monthly or asked.below):
        months = by_month(source, record, asked.threshold, asked.steps, asked.lull)
    whole_rate = None
    if source is answerer.present:
        whole_rate = float(rates_of(answerer.whole, asked).rate[0, i])
    refusal = answerer.refusal(asked)
    return Answer(
        question=asked.words(record),
        asked=asked,
        per=season_name(record),
        year_start=record.year_start if source.season.joined else None,
        rate=Interval.of(rates.rate[:, i]),
        chance=Interval.of(rates.chance[:, i]),
        hours=Interval.of(record.step_hours * rates.time[:, i]),
        mean_length=Interval.of(record.step_hours * rates.length[:, i]),
        periods=periods,
        longest=Intervals(*(record.step_hours * answerer.longest(asked, periods))),
        model_rate=Interval(float(rates.model[i])),
        whole_rate=whole_rate,
        observed=_observed(record, spells, asked.steps),
        curve=Curve(steps, Intervals(*rates.rate[:, np.array(steps) - 1]), counted),
        months=months,
        trusted=not (refusal or is_cut(record)),
        mended=_mended(answerer, asked),
        notes=_notes(answerer, asked, refusal, about_threshold(answerer, asked)),
    )


def grid(answerer: Answerer, view: View) -> list[Cell]:
    """Answers at round thresholds, from the 0.9 quantile to a step in 50 seasons."""
    record = answerer.record
    season = len(whole_season(record))
    origin = in_unit(record.origin, view.unit)
    marginal = answerer.whole.model.climate.marginal
    low, high = marginal.unrounded(np.array([0.1, 0.02 / season])) / origin.user_factor
    cells = []
    for number in _round_numbers(low, high):
        threshold = record.sign * number * origin.user_factor + 0.0
        asked = Question(threshold, below=record.below, worded_in=origin.user_unit)
        spells = every_spell(record, asked)
        cautions = about_threshold(answerer, asked)
        for steps in GRID_STEPS:
            if steps <= season:
                asked = replace(asked, steps=steps)
                cells.append(_cell(answerer, asked, view, spells, cautions))
    return cells


def _cell(
    answerer: Answerer, asked: Question, view: View, spells: Spells, cautions: list[str]
) -> Cell:
    rates = answerer.rates(asked)
    refusal = answerer.refusal(asked)
    blank = math.nan if refusal else 1.0
    return Cell(
        asked,
        rate=Interval.of(blank * rates.rate[:, asked.steps - 1]),
        chance=blank * rates.chance[0, asked.steps - 1],
        count=len(spells.lasting(asked.steps)),
        longest=Intervals(*(blank * answerer.longest(asked, view.periods))),
        observed_longest=int(spells.lengths.max(initial=0)),
        is_at_end=answerer.source(asked) is answerer.present,
        trusted=not (refusal or is_cut(answerer.record)),
        notes=_notes(answerer, asked, refusal, cautions),
    )


def _round_numbers(low: float, high: float) -> list[float]:
    """Numbers that span `low` to `high`, in steps of 1, 2 or 5 times a power of ten."""
    least = max(high - low, 1e-9) / MOST_THRESHOLDS
    power = 10.0 ** math.floor(math.log10(least))
    step = next(power * k for k in (1, 2, 5, 10) if power * k >= least)
    multiples = range(math.floor(low / step), math.ceil(high / step) + 1)
    return [round(i * step, 12) for i in multiples]


def _mended(answerer: Answerer, asked: Question) -> str:
    as_read = answerer.as_read.in_short(asked) if answerer.as_read else ""
    return findings.mended(answerer.screened, as_read)


def _notes(
    answerer: Answerer, asked: Question, refusal: str, cautions: list[str]
) -> list[str]:
    notes = []
    if refusal:
        notes.append(f"This answer cannot be relied on, because {refusal}.")
    notes += about_season(answerer.record)
    if answerer.screened.left_out:
        notes.append(_mended(answerer, asked))
    origin = in_unit(answerer.record.origin, asked.worded_in)
    is_at_end = answerer.source(asked) is answerer.present
    return notes + about_change(answerer, origin, is_at_end) + cautions


def _observed(record: Record, every: Spells, steps: int) -> Observed:
    spells = every.lasting(steps)
    seasons = record_layout(record).seasons
    exposure = coverage(record).sum()
    dispersion = dispersion_of(spells, seasons, 1)
    limits = count_limits(np.array([len(spells)]), dispersion)
    shares = coverage(record)
    had_one = np.isin(np.arange(len(shares)), seasons[spells.first])
    # A season that has gaps and no spell counts only as part of one.
    chance = had_one.sum() / np.where(had_one | (shares >= FULL), 1, shares).sum()
    hours = record.step_hours * float(spells.lengths.sum())
    return Observed(
        count=len(spells),
        rate=Interval.of(np.append(len(spells), limits) / exposure),
        chance=float(chance),
        hours=float(hours / exposure),
        mean_length=hours / len(spells) if len(spells) else math.nan,
        longest=record.step_hours * float(every.lengths.max(initial=0)),
        longest_start=int(every.first[every.lengths.argmax()]) if len(every) else 0,
    )
