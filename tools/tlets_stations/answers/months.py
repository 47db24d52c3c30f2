"""Month by month: how many spells start, what share of the time they take up, and how long the wait for one is."""

from dataclasses import dataclass

import numpy as np
from scipy.special import stdtrit

from tlets._support.arrays import FloatArray
from tlets_stations.actual.choices import MONTH_PRIOR_SEASONS, PRIOR_SEASONS
from tlets_stations.actual.counting import Found, spells_above
from tlets_stations.actual.rates import Rates
from tlets_stations.answers.answerer import Answerer
from tlets_stations.answers.question import Question
from tlets_stations.answers.waits import WAITS, waits_by_month
from tlets_stations.interval import Interval
from tlets_stations.record.gaps import fill_short_gaps
from tlets_stations.record.layout import Layout, record_layout, template

MIN_SIMULATED = (
    40  # the fewest simulated spells from which their months and waits can be estimated
)
RARE_SHARE = (
    0.03  # below this share of the time, a higher threshold always means fewer spells
)


@dataclass(frozen=True, eq=False)
class Months:
    """An entry for each of `months`, with waits in hours. `observed` has the record's own figures, by name.

    `overall_share` and `overall_wait` are of the whole season.
    """

    months: list[int]
    rate: FloatArray
    share: Interval
    wait_mean: Interval
    wait_median: FloatArray
    wait_p90: FloatArray
    observed: dict[str, FloatArray]
    overall_share: float
    overall_wait: float


@np.errstate(divide="ignore", invalid="ignore")
def monthly_figures(
    x: FloatArray, layout: Layout, level: float, question: Question
) -> dict[str, FloatArray]:
    """For each month: its `steps`, the `rate` of spells in a step, their `share` of the time, and the waits.

    `share_variance` is the variance of one season's share, and `variance` that of the log of its mean wait.
    """
    spells, months = _spells(x, layout, level, question), layout.months
    edges = np.bincount(spells.first, minlength=len(x) + 1) - np.bincount(
        spells.last + 1, minlength=len(x) + 1
    )
    inside = np.cumsum(edges)[:-1] > 0
    groups, size = 12 * layout.seasons + months, 12 * layout.n_seasons
    steps, time = (
        np.bincount(groups, weights, size).reshape(-1, 12) for weights in (None, inside)
    )
    total, seasons = steps.sum(axis=0), np.count_nonzero(steps, axis=0)
    share = time.sum(axis=0) / total
    return waits_by_month(spells, question.steps, layout, months) | {
        "steps": total,
        "rate": np.bincount(months[spells.first], minlength=12) / total,
        "share": share,
        "share_variance": np.sum((time - share * steps) ** 2, axis=0)
        * seasons**2
        / (seasons - 1)
        / total**2,
    }


def _spells(x: FloatArray, layout: Layout, level: float, question: Question) -> Found:
    return next(spells_above(x, layout, [level], question.lull)).lasting(question.steps)


def _modelled(
    answerer: Answerer, question: Question, rate: float, share: float
) -> dict[str, FloatArray]:
    """Monthly figures of simulated seasons, at the level where they match the answer's `rate`, or its `share`."""
    season, count = answerer.season, len(answerer.seasons) // (4 if rate < 3 else 8) + 1
    # Whole years follow one another. Other seasons have a gap between them.
    stride = (
        season.span - 1 if template(answerer.record).name == "year" else season.span
    )
    positions = (stride * np.arange(count)[:, None] + season.positions).ravel()
    x = answerer.seasons[:count].ravel()
    layout = Layout(
        positions,
        np.repeat(np.arange(count), len(season)),
        np.tile(season.cells, count),
    )
    wanted, low, high = max(rate * count, MIN_SIMULATED), -6.0, 8.0
    for _ in range(12):
        lengths = _spells(x, layout, level := (low + high) / 2, question).lengths
        is_mild = lengths.sum() > max(share, RARE_SHARE) * len(x) or (
            share < RARE_SHARE and len(lengths) > wanted
        )
        low, high = (level, high) if is_mild else (low, level)
    found = monthly_figures(x, layout, low, question)
    # A milder level stands in for one that is too rare to simulate. It gives the months, but not the waits.
    found["share"] *= min(
        share * len(x) / max(np.nansum(found["share"] * found["steps"]), 1), 2
    )
    found["rate"] *= rate * count / max(np.nansum(found["rate"] * found["steps"]), 1)
    unknown = {
        name: np.full(12, np.nan)
        for name in WAITS
        if rate * count < MIN_SIMULATED and share < RARE_SHARE
    }
    return found | unknown


@np.errstate(divide="ignore", invalid="ignore")
def by_month(answerer: Answerer, question: Question, rates: Rates) -> Months:
    """The record's monthly figures, shrunk toward the model's where it has few seasons or few spells."""
    total, time = (float(rates.at(name, question.steps)) for name in ("rate", "steps"))
    days, values, layout = (
        np.bincount(answerer.season.months, minlength=12),
        answerer.values,
        answerer.layout,
    )
    model = _modelled(answerer, question, total, time / len(answerer.season))
    seen = monthly_figures(values, layout, answerer.limit(question), question)
    seasons = np.nan_to_num(seen["steps"] / days)
    freedom = PRIOR_SEASONS + np.fmax(seasons - 1, 0)

    def margins(name: str, least: FloatArray | float) -> FloatArray:
        """Offsets to the estimate (0) and its two Student's t limits. `least` is added to the estimate's variance."""
        variance = PRIOR_SEASONS * model[name] + np.nan_to_num(
            (freedom - PRIOR_SEASONS) * seen[name]
        )
        return (
            stdtrit(freedom, 0.975)
            * np.sqrt(variance / freedom / seasons + least)
            * np.array([[0], [-1], [1]])
        )

    # The evidence is capped by about the number of spells, since many seasons say little about a rare one.
    evidence = np.fmin(
        seasons,
        np.fmax(seen["rate"], model["rate"]) * seen["steps"] + seen["share"] * seasons,
    )
    weight = evidence / (evidence + MONTH_PRIOR_SEASONS)
    rate, share = (
        model[name] + np.nan_to_num(weight * (seen[name] - model[name]))
        for name in ("rate", "share")
    )
    # The limits are symmetric on the arcsine scale, and always leave room for one more spell.
    one, share = np.minimum(question.steps / seen["steps"], 0.5), share.clip(0, 1)
    slope = 2 * np.sqrt(np.maximum(share * (1 - share), one * (1 - one)))
    shares = (
        np.sin(
            np.clip(
                np.arcsin(np.sqrt(share))
                + margins("share_variance", 3 * one**2) / slope,
                0,
                np.pi / 2,
            )
        )
        ** 2
    )

    def pulled(name: str) -> FloatArray:
        """log(1 + wait): the model's, plus the record's shrunken departures, common to all months and by month."""
        departures = np.log1p(seen[name]) - np.log1p(model[name])
        weights, departures = (
            np.minimum(seasons, total * seasons) * np.isfinite(departures),
            np.nan_to_num(departures),
        )
        common = weights @ departures / (weights.sum() + 12 * MONTH_PRIOR_SEASONS)
        return (
            np.log1p(model[name])
            + common
            + weights / (weights + MONTH_PRIOR_SEASONS) * (departures - common)
        )

    hours, kept, (mean, median, p90) = (
        answerer.record.step_hours,
        np.flatnonzero(days),
        map(pulled, WAITS),
    )
    mean, median, p90 = (
        hours * np.expm1(x).clip(0)
        for x in (
            mean + margins("variance", 0.01),
            median,
            np.where(p90 < median, median, p90),
        )
    )
    rate = np.nan_to_num(rate * days)
    if (sound := answerer.basis.sound) is not answerer.record:
        filled = fill_short_gaps(sound)
        seen = monthly_figures(
            filled.signed, record_layout(filled), answerer.limit(question), question
        )
    observed = {"rate": seen["rate"] * days, "share": seen["share"]} | {
        name: hours * seen[name] for name in WAITS
    }
    return Months(
        (kept + 1).tolist(),
        (rate * total / max(rate.sum(), 1e-300))[kept],
        Interval(*shares[:, kept]),
        Interval(*mean[:, kept]),
        median[kept],
        p90[kept],
        {name: figure[kept] for name, figure in observed.items()},
        float(np.average(share[kept], weights=days[kept])),
        float(np.average(mean[0, kept], weights=days[kept])),
    )
