"""Whether a record's earlier seasons differ from its recent ones, by a trend or by steps. See docs/faults.md."""

from dataclasses import dataclass
from itertools import combinations

import numpy as np

from tlets._support.arrays import FloatArray, IntArray
from tlets.estimate.anomalies import Record
from tlets_stations.record.screening import is_measured

PENALTIES = {
    "trend": 6.0,
    "step": 11.0,
    "steps": 18.0,
}  # subtracted from twice the log-likelihood ratio
BRIEF, BRIEF_PENALTY = (
    4,
    7.0,
)  # a level held for fewer seasons than this may be a few wet or dry years
SLOW, SLOW_PENALTY = (
    0.9,
    6.0,
)  # with a higher day-to-day correlation, one drought can span several seasons
HALF_LIVES = (16, 8, 4, 2, 1)  # seasons
MIN_GAIN = 0.1  # the share of the one-season-ahead squared error that down-weighting old seasons must save
MIN_SEASONS = 8  # with fewer, their spread is taken to be at least ...
SPREAD = 0.08  # ... this share of the level for wind, and half as much again for anything else


@dataclass(frozen=True, eq=False)
class Drift:
    """A change in a record: the fitted `level` in each of `years`, and the factor `stretch` to today's spread.

    `of` names the values whose level this is, such as "high values".
    `present` is today's level, and `error` its standard error.
    """

    of: str
    years: IntArray
    level: FloatArray
    stretch: FloatArray
    present: float
    error: float

    def to_present(self, values: FloatArray, seasons: IntArray) -> FloatArray:
        level, stretch = (
            np.interp(seasons, self.years, x) for x in (self.level, self.stretch)
        )
        return self.present + (values - level) * stretch

    def describe(self, record: Record) -> str:
        far, amount = np.argmax(abs(self.level - self.present)), record.origin.amount
        return (
            f"The record has changed: its {self.of} averaged about "
            f"{amount(self.level[far])} around {self.years[far]}, and {amount(self.present)} at its end"
        )


def find_drift(record: Record) -> Drift | None:
    if record.start is None:
        return None
    years, seasons = _full_seasons(record)
    if len(years) < (2 if record.origin.is_wind else 6):
        return None
    x = np.concatenate(seasons)
    is_ratio = x.min() >= 0 and (
        record.origin.is_wind or x.mean() - np.median(x) > 0.05 * x.std()
    )
    usual = SPREAD if record.origin.is_wind else 1.5 * SPREAD
    # The mean from the 85th to the 99th percentile follows the extremes, but no single storm.
    ordered = [np.sort(record.sign * one) for one in seasons]
    levels = record.sign * np.array(
        [one[int(0.85 * len(one)) : int(0.99 * len(one)) + 1].mean() for one in ordered]
    )
    of = "low values" if record.below else "high values"
    if not is_ratio:
        if not (found := _path(levels, years, usual * 3 * x.std())):
            return None
        hat, present, error = found
        spreads = hat @ np.log([one.std() + 1e-9 * x.std() for one in seasons])
        stretch = (
            np.exp(spreads[-1] - spreads)
            if np.ptp(spreads) > np.log(1.3)
            else np.ones(len(years))
        )
        return Drift(of, years, hat @ levels, stretch, present, error)
    # Also try the plain mean: it works when `levels` reach 0, and it shows a change of unit better if storms vary.
    tried = [(of, levels, 1.0)]
    if record.step_hours < 24 or levels.min() <= 0:
        tried.append(
            (
                "values",
                np.array([one.mean() for one in seasons]),
                1.5 if levels.min() > 0 else 1,
            )
        )
    is_slow = record.step_hours >= 24 and _rank_autocorrelation(x) > SLOW
    for name, figures, least in tried:
        if figures.min() > 0 and (
            found := _path(np.log(figures), years, usual, is_slow * SLOW_PENALTY)
        ):
            path, present = np.exp(found[0] @ np.log(figures)), np.exp(found[1])
            if path.max() > least * path.min():
                return Drift(
                    name, years, path, present / path, present, present * found[2]
                )
    return None


def _path(
    y: FloatArray, years: IntArray, usual: float, penalty: float = 0
) -> tuple[FloatArray, float, float] | None:
    """The hat matrix of the fitted change in `y`, the present level and its standard error. None if `y` is stable."""
    (design, score), (recent, gain) = _best_design(y, years, usual), _recent_mean(y)
    if score <= penalty or (gain < MIN_GAIN and score < PENALTIES["steps"]):
        return None
    hat = design @ np.linalg.pinv(design)
    path, sd = (
        hat @ y,
        np.sqrt(np.sum((y - hat @ y) ** 2) / max(len(y) - design.shape[1], 1)),
    )
    return (
        hat,
        np.clip(recent, path[-1] - sd / 2, path[-1] + sd / 2),
        sd * np.sqrt(hat[-1, -1]),
    )


def _rank_autocorrelation(x: FloatArray) -> float:
    ranks = np.searchsorted(np.sort(x), x)
    return float(np.corrcoef(ranks[1:], ranks[:-1])[0, 1])


def _full_seasons(record: Record) -> tuple[IntArray, list[FloatArray]]:
    """The years and the measured values of the seasons that cover most of the weeks."""
    measured = is_measured(record)
    years, first = np.unique(record.seasons, return_index=True)
    weeks = np.array(
        [
            len(np.unique(x))
            for x in np.split(record.offsets * record.step_hours // 168, first[1:])
        ]
    )
    seasons = [record.values[measured & (record.seasons == year)] for year in years]
    full = np.flatnonzero(
        (weeks >= max(0.8 * weeks.max(), 4)) & (np.array(list(map(len, seasons))) >= 25)
    )
    return years[full], [seasons[i] for i in full]


def _best_design(
    y: FloatArray, years: IntArray, usual: float
) -> tuple[FloatArray, float]:
    """The regressors of a trend, a step or two steps, whichever has the highest penalised score; and that score."""
    n, shortest = len(y), 2 if len(y) >= MIN_SEASONS else 1
    after = {i: np.arange(n) >= i for i in range(shortest, n - shortest + 1)}
    shapes: list[tuple[str, list[np.ndarray]]] = [("trend", [years - years.mean()])]
    shapes += [("step", [step]) for step in after.values()]
    shapes += [
        ("steps", [after[i], after[j]])
        for i, j in combinations(after, 2)
        if j - i >= shortest
    ]
    designs, scores = (
        [np.column_stack([np.ones(n), *columns]) for _, columns in shapes],
        [],
    )
    for (name, _), design in zip(shapes, designs, strict=True):
        before, left = (
            n * y.var() + 1e-12,
            np.sum((y - design @ np.linalg.lstsq(design, y)[0]) ** 2) + 1e-12,
        )
        few = (before - left) / max(left / max(n - design.shape[1], 1), usual**2)
        is_brief = (
            name != "trend"
            and np.unique(design, axis=0, return_counts=True)[1].min() < BRIEF
        )
        many = n * np.log(before / left) - is_brief * BRIEF_PENALTY
        scores.append((many if n >= MIN_SEASONS else few / 2) - PENALTIES[name])
    return designs[int(np.argmax(scores))], float(max(scores))


def _recent_mean(y: FloatArray) -> tuple[float, float]:
    """The exponentially weighted mean of `y`, and the share of squared error that it saves over the plain mean.

    The half-life is the one that best predicts each season from the earlier ones.
    """
    ages = np.subtract.outer(np.arange(len(y)), np.arange(len(y)))
    weights = np.tril(
        0.5 ** (abs(ages) / np.array([np.inf, *HALF_LIVES])[:, None, None])
    )
    means = weights @ y / weights.sum(axis=2)
    if len(y) < MIN_SEASONS:
        return means[-1, -1], 1.0
    errors = np.mean((y[3:] - means[:, 2:-1]) ** 2, axis=1) + 1e-24
    return means[np.argmin(errors), -1], 1 - errors.min() / errors[0]
