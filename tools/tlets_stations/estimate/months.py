"""By month: the spells that start, their share of the time, and the wait for one."""

from dataclasses import dataclass

import numpy as np
from scipy.special import stdtrit

from tlets._support.arrays import FloatArray
from tlets.estimate.anomalies import Record
from tlets_stations.estimate.estimator import Estimator
from tlets_stations.estimate.rates import PRIOR_SEASONS
from tlets_stations.estimate.waits import WAITS, waits_by_month
from tlets_stations.interval import Intervals
from tlets_stations.model.spells import Spells, signed_limit, spells_above
from tlets_stations.record.gaps import fill_short_gaps
from tlets_stations.record.layout import Layout, record_layout

MODEL_SEASONS = 4  # the weight of the model's figure for a month
FEWEST_SIMULATED = 40  # spells from which their months and waits can be estimated
RARE_SHARE = 0.03  # of the time; below it, a higher threshold means fewer spells
Figures = dict[str, FloatArray]


@dataclass(frozen=True, eq=False)
class Months:
    """An entry for each of `months`, with waits in hours, and the `observed` ones."""

    months: list[int]
    rate: FloatArray
    share: Intervals
    wait_mean: Intervals
    wait_median: FloatArray
    wait_p90: FloatArray
    observed: Figures
    overall_share: float
    overall_wait: float


@np.errstate(divide="ignore", invalid="ignore")
def by_month(
    estimator: Estimator, observed: Record, threshold: float, steps: int, lull: int
) -> Months:
    """The record's monthly figures, pulled toward the model's where it says little."""
    rates = estimator.rates(threshold, steps, lull)
    total = rates.rate[0, steps - 1]
    overall = rates.time[0, steps - 1] / len(estimator.season)
    model = _modelled(estimator, steps, lull, total, overall)
    seen = _counted(estimator.record, threshold, steps, lull)
    lengths = np.bincount(estimator.season.months, minlength=12)
    seasons = np.nan_to_num(seen["steps"] / lengths)

    def margins(name: str, least: FloatArray | float) -> FloatArray:
        """Offsets to Student's limits. `least` is added to the estimate's variance."""
        own = np.fmax(seasons - 1, 0)
        freedom = PRIOR_SEASONS + own
        squares = PRIOR_SEASONS * model[name] + np.nan_to_num(own * seen[name])
        error = np.sqrt(squares / freedom / seasons + least)
        return np.outer([0, -1, 1], stdtrit(freedom, 0.975) * error)

    # Many seasons say little about a rare spell, so the spells cap the evidence.
    spells = np.fmax(seen["rate"], model["rate"]) * seen["steps"]
    evidence = np.fmin(seasons, spells + seen["share"] * seasons)
    weight = evidence / (evidence + MODEL_SEASONS)
    rate = model["rate"] + np.nan_to_num(weight * (seen["rate"] - model["rate"]))
    rate = np.nan_to_num(rate * lengths)
    share = model["share"] + np.nan_to_num(weight * (seen["share"] - model["share"]))
    share = share.clip(0, 1)

    # The limits are symmetric on the arcsine scale, and leave room for one more spell.
    one = np.minimum(steps / seen["steps"], 0.5)
    slope = 2 * np.sqrt(np.maximum(share * (1 - share), one * (1 - one)))
    angles = np.arcsin(np.sqrt(share)) + margins("share_variance", 3 * one**2) / slope
    shares = np.sin(angles.clip(0, np.pi / 2)) ** 2

    cases = seasons * min(total, 1)
    mean, median, p90 = (_log_wait(seen[name], model[name], cases) for name in WAITS)
    logs = [*(mean + margins("wait_variance", 0.01)), median]
    logs.append(np.where(p90 < median, median, p90))
    kept = np.flatnonzero(lengths)
    waits = observed.step_hours * np.expm1(logs).clip(0)[:, kept]

    seen = _counted(fill_short_gaps(observed), threshold, steps, lull)
    own = {"rate": seen["rate"] * lengths, "share": seen["share"]}
    own |= {name: observed.step_hours * seen[name] for name in WAITS}
    return Months(
        months=(kept + 1).tolist(),
        rate=rate[kept] * total / max(rate.sum(), 1e-300),
        share=Intervals(*shares[:, kept]),
        wait_mean=Intervals(*waits[:3]),
        wait_median=waits[3],
        wait_p90=waits[4],
        observed={name: figure[kept] for name, figure in own.items()},
        overall_share=float(np.average(share[kept], weights=lengths[kept])),
        overall_wait=float(np.average(waits[0], weights=lengths[kept])),
    )


def _log_wait(seen: FloatArray, model: FloatArray, cases: FloatArray) -> FloatArray:
    """The model's log(1 + wait), plus the record's shrunken departures from it."""
    departures = np.log1p(seen) - np.log1p(model)
    weights = cases * np.isfinite(departures)
    departures = np.nan_to_num(departures)
    common = weights @ departures / (weights.sum() + 12 * MODEL_SEASONS)
    own = weights / (weights + MODEL_SEASONS) * (departures - common)
    return np.log1p(model) + common + own


def _counted(record: Record, threshold: float, steps: int, lull: int) -> Figures:
    layout = record_layout(record)
    spells = spells_above(record.signed, layout, signed_limit(record, threshold), lull)
    return _figures(spells.lasting(steps), steps, layout)


def _modelled(
    estimator: Estimator, steps: int, lull: int, rate: float, share: float
) -> Figures:
    """The simulated figures, at the level that gives the answer's rate or share."""
    x = estimator.seasons[: len(estimator.seasons) // 3 + 1]
    wanted = rate * len(x)

    def spells_at(level: float) -> Spells:
        return spells_above(x, estimator.season, level, lull).lasting(steps)

    low, high = -6.0, 8.0
    for _ in range(12):
        middle = (low + high) / 2
        spells = spells_at(middle)
        is_long = spells.lengths.sum() > max(share, RARE_SHARE) * x.size
        is_many = share < RARE_SHARE and len(spells) > max(wanted, FEWEST_SIMULATED)
        if is_long or is_many:
            low = middle
        else:
            high = middle
    spells = spells_at(low)
    found = _figures(spells, steps, estimator.season.repeated(len(x)))
    found["share"] *= min(share * x.size / max(spells.lengths.sum(), 1), 2)
    found["rate"] *= wanted / max(len(spells), 1)
    if wanted < FEWEST_SIMULATED and share < RARE_SHARE:
        # A milder level has stood in. It gives the months, but not the waits.
        found |= {name: np.full(12, np.nan) for name in WAITS}
    return found


def _figures(spells: Spells, steps: int, layout: Layout) -> Figures:
    """Each month's steps, its spells per step, their share of it, and the waits."""
    edges = np.zeros(len(layout) + 1, dtype=np.int8)
    edges[spells.first] += 1
    edges[spells.last + 1] -= 1
    inside = np.cumsum(edges[:-1])
    months = layout.months
    groups = 12 * layout.seasons + months
    lengths = np.bincount(groups, None, 12 * layout.n_seasons).reshape(-1, 12)
    time = np.bincount(groups, inside, 12 * layout.n_seasons).reshape(-1, 12)
    total = lengths.sum(axis=0)
    share = time.sum(axis=0) / total
    n = np.count_nonzero(lengths, axis=0)
    squares = np.sum((time - share * lengths) ** 2, axis=0)
    return waits_by_month(spells, steps, layout) | {
        "steps": total,
        "rate": np.bincount(months[spells.first], minlength=12) / total,
        "share": share,
        "share_variance": squares * n**2 / (n - 1) / total**2,  # of one season's
    }
