"""Month by month: how many spells start, what share of the time they take up, and how long the wait for one is."""

from dataclasses import dataclass

import numpy as np
from scipy.special import expit, logit, stdtrit

from tlets._support.arrays import FloatArray, IntArray
from tlets_stations.actual.choices import BATCHES, MONTH_PRIOR_SEASONS, PRIOR_SEASONS, SMOOTHING_SEASONS
from tlets_stations.actual.counting import spells_above
from tlets_stations.actual.layout import DAYS_BEFORE, Layout, record_layout, template
from tlets_stations.answers.answerer import Answerer
from tlets_stations.answers.question import Question
from tlets_stations.interval import Interval

WAITS = ("wait_mean", "wait_median", "wait_p90")
LOGIT_OFFSET = 0.005  # keeps a share of 0 or 1 finite on the logit scale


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


class Windows:
    """The spells in the rows of `x`, each a copy of `layout`, summed for each season (rows) and month (columns).

    A window is a stretch of the question's length inside a spell. A wait ends at the next start of one, and is left
    out if a gap comes first.
    """

    def __init__(self, x: FloatArray, layout: Layout, level: float, question: Question) -> None:
        n, copies = x.size, x.size // len(layout)
        found = next(spells_above(x, layout, [level], question.lull)).lasting(question.steps)

        def within(first: IntArray, last: IntArray) -> np.ndarray:
            changes = np.bincount(first, minlength=n + 1) - np.bincount(last + 1, minlength=n + 1)
            return np.cumsum(changes)[:n] > 0

        def next_of(flags: np.ndarray) -> IntArray:
            return np.minimum.accumulate(np.where(flags, np.arange(n), n)[::-1])[::-1]

        start = next_of(within(found.first, found.last - question.steps + 1))
        ended = start <= next_of(np.tile(np.diff(layout.positions, append=-1) != 1, copies))
        months = np.tile(np.searchsorted(DAYS_BEFORE, layout.cells // 24, "right") - 1, copies)
        groups = 12 * (np.arange(copies)[:, None] * layout.n_seasons + layout.seasons).ravel() + months
        self.waits, self.wait_groups = (start - np.arange(n))[ended], groups[ended]

        def summed(where: IntArray, weights: np.ndarray | None = None) -> FloatArray:
            return np.bincount(where, weights, 12 * copies * layout.n_seasons).reshape(-1, 12).astype(float)

        self.steps, self.starts = summed(groups), summed(groups[found.first])
        self.inside = summed(groups[within(found.first, found.last)])
        self.waited, self.waiting = summed(self.wait_groups, self.waits), summed(self.wait_groups)

    def figures(self, every: int = 1) -> dict[str, FloatArray]:
        """For each month, from one season in `every`. `rate` is per step, and a variance is of one season."""
        found = {}
        ratios = {"rate": (self.starts, self.steps), "share": (self.inside, self.steps)}
        ratios["wait_mean"] = self.waited, self.waiting
        for name, (tops, bottoms) in ratios.items():
            top, bottom = tops[::every], bottoms[::every]
            found[name], seasons = top.sum(axis=0) / bottom.sum(axis=0), np.count_nonzero(bottom, axis=0)
            squares = np.sum((top - found[name] * bottom) ** 2, axis=0)
            found[f"{name}_variance"] = (
                squares * seasons**2 / np.maximum(seasons - 1, 1) / bottom.sum(axis=0) ** 2
            )
        key = np.where(self.wait_groups // 12 % every == 0, self.wait_groups % 12, -1).astype(np.int8)
        waits = (self.waits[key == month] for month in range(12))
        quantiles = [np.quantile(x, [0.5, 0.9]) if len(x) else np.full(2, np.nan) for x in waits]
        return found | dict(zip(WAITS[1:], np.transpose(quantiles), strict=True))


def _unbroken(answerer: Answerer, count: int) -> tuple[FloatArray, Layout, int]:
    """Simulated seasons end to end, so that every wait ends; and one in how many of them is to be counted.

    After a season that is not the whole year comes one that runs backward, so that its last weeks' weather goes on.
    """
    x, season = answerer.seasons[:count].copy(), answerer.season
    every = 1 if template(answerer.record).name == "year" else 2
    if every == 2:
        x[1::2] = x[1::2, ::-1]
    positions = (np.arange(len(x))[:, None] * (season.span - 1) + season.positions).ravel()
    labels = np.repeat(np.arange(len(x)), len(season))
    return x.ravel(), Layout(positions, labels, np.tile(season.cells, len(x))), every


@np.errstate(divide="ignore", invalid="ignore")
def modelled(
    answerer: Answerer, question: Question
) -> tuple[dict[str, FloatArray], dict[str, FloatArray], FloatArray]:
    """The model's figures with no gap and with the record's gaps, and the steps that a season has in each month."""
    level, copies = answerer.level(question), len(answerer.copies) // BATCHES + 1
    x, joined, every = _unbroken(answerer, max(copies * answerer.layout.n_seasons, 2))
    whole = Windows(x, joined, level, question)
    gappy = Windows(answerer.copies[:copies], answerer.layout, level, question)
    model = whole.figures(every)
    # A wait that runs far past the season, or that the simulation seldom sees end, is not known.
    model["known"] = np.where(
        model["wait_mean"] < (len(answerer.season) if every == 2 else len(x) / 20), 1.0, 0.0
    )
    return model, gappy.figures(), whole.steps[0]


@np.errstate(divide="ignore", invalid="ignore")
def by_month(answerer: Answerer, question: Question, total: float) -> Months:
    """The model's figures, shrunk toward the record's as far as it has seasons. The rates add up to `total`."""
    record, layout, limit = answerer.record, answerer.layout, answerer.limit(question)
    model, gappy, days = modelled(answerer, question)
    fitted = Windows(answerer.values, layout, limit, question)
    seen = fitted.figures()
    seasons = np.nan_to_num(fitted.steps.sum(axis=0) / days)
    # Many seasons say little about a spell that they hardly ever have.
    evidence = np.fmin(seasons, np.fmax(seen["rate"], gappy["rate"]) * days * seasons)

    def shrunk(name: str, scale: np.ufunc, shift: float, stretch: float = 1) -> FloatArray:
        """On that `scale`: the model's figure, plus the months' common departure from it and each one's own."""
        whole, under_gaps, observed = (scale((one[name] + shift) / stretch) for one in (model, gappy, seen))
        weights, departures = (
            evidence * np.isfinite(observed - under_gaps),
            np.nan_to_num(observed - under_gaps),
        )
        common = weights @ departures / (weights.sum() + MONTH_PRIOR_SEASONS)
        own = whole + common + weights / (weights + MONTH_PRIOR_SEASONS) * (departures - common)
        # At the ends of a season this is 0.
        toward = np.nan_to_num((np.roll(own, 1) + own + np.roll(own, -1)) / 3 - own)
        return own + toward * SMOOTHING_SEASONS / (seasons + SMOOTHING_SEASONS)

    def margin(name: str) -> FloatArray:
        """What to add for the estimate and for Student's lower and upper limits."""
        variance = PRIOR_SEASONS * model[f"{name}_variance"] + np.nan_to_num(
            np.fmax(seasons - 1, 0) * seen[f"{name}_variance"]
        )
        freedom = PRIOR_SEASONS + np.fmax(seasons - 1, 0)
        return stdtrit(freedom, 0.975) * np.sqrt(variance / freedom / seasons) * np.array([[0], [-1], [1]])

    rate = np.nan_to_num(
        np.exp(shrunk("rate", np.log, 0.1 / days.max())) * days - 0.1 * days / days.max()
    ).clip(0)
    centre = shrunk("share", logit, LOGIT_OFFSET, 1 + 2 * LOGIT_OFFSET)
    slope = expit(centre) * expit(-centre)
    share = np.clip(expit(centre + margin("share") / slope) * (1 + 2 * LOGIT_OFFSET) - LOGIT_OFFSET, 0, 1)
    mean, median, p90 = (shrunk(name, np.log, 1) for name in WAITS)
    mean, median, p90 = (
        np.expm1(x).clip(0) for x in (mean + margin("wait_mean") / np.exp(mean), median, np.fmax(p90, median))
    )
    hours, kept = np.where(model["known"], record.step_hours, np.nan), np.flatnonzero(days)
    if answerer.climate.left_out:
        seen = Windows(record.signed, record_layout(record), limit, question).figures()
    observed = {"rate": seen["rate"] * days, "share": seen["share"]} | {
        name: seen[name] * record.step_hours for name in WAITS
    }
    return Months(
        (kept + 1).tolist(),
        (rate * total / max(rate.sum(), 1e-300))[kept],
        Interval(*share[:, kept]),
        Interval(*(mean * hours)[:, kept]),
        (median * hours)[kept],
        (p90 * hours)[kept],
        {name: values[kept] for name, values in observed.items()},
        float(np.average(share[0, kept], weights=days[kept])),
        float(np.average((mean[0] * hours)[kept], weights=days[kept])),
    )
