"""Fitting the free tail to a record's spells, through its cycle and with its gaps."""

import math

import numpy as np

from tlets._support.arrays import FloatArray
from tlets._support.ranks import by_rank, normal_scores, upper_quantiles
from tlets.estimate import free_tail
from tlets.estimate.anomalies import Record
from tlets_stations.model.cycle import Cycle
from tlets_stations.model.spells import spell_counts
from tlets_stations.record.layout import record_layout

SHARES = (0.2, 0.1, 0.05, 0.02, 0.01, 0.005, 0.002)  # above the levels that are matched
DURATIONS = (1, 2, 3, 6, 12, 24, 48)  # steps
LOW_SHARES = (0.5, 0.35)  # for low spells too, since people ask about common calms
BEND = 0.6  # for low spells: a calm persists, but its very lowest values come and go
LENGTH = 170_000  # the fewest steps that a trial simulates


def match_spells(record: Record, cycle: Cycle, spread: float) -> dict[str, float]:
    """The parameters whose spells, by level and duration, are nearest the record's.

    `spread` is the standard deviation of a season's shift.
    """
    from scipy.optimize import least_squares

    values = record.signed
    layout = record_layout(record)
    wanted = list(SHARES)
    fixed = {}
    if record.below:
        wanted += LOW_SHARES
        fixed["bend"] = BEND
    quantiles = np.quantile(values, 1 - np.array(wanted), method="lower")
    # Where values pile up at their highest, that pile is the rarest level to match.
    thresholds = np.unique(np.minimum(quantiles, np.unique(values)[-2:][0]))
    shares = np.array([np.mean(values > threshold) for threshold in thresholds])
    observed = spell_counts(values, layout, thresholds, DURATIONS)

    # Every trial uses the same noise, which makes the distance smooth, and the fit a
    # function of the data alone.
    copies = math.ceil(LENGTH / len(layout))
    driven = free_tail.Driven(*free_tail.even_noise(copies * layout.span))
    scores = math.sqrt(1 - spread**2) * normal_scores(copies * layout.span)
    shifts = spread * normal_scores(copies * layout.n_seasons)
    shifts = np.random.default_rng(0).permutation(shifts)
    shifts = shifts.reshape(copies, -1).take(layout.seasons, axis=1)
    needed = cycle.needed(layout.cells)

    @free_tail.remembered
    def simulated(point: FloatArray) -> FloatArray:
        series = by_rank(driven.series(free_tail.parameters_at(point) | fixed), scores)
        z = series.reshape(copies, -1).take(layout.positions, axis=1) + shifts
        y = cycle.marginal(z, needed)
        levels = upper_quantiles(y.ravel(), 1 - shares)
        return spell_counts(y, layout, levels, DURATIONS) / copies

    # A count's variance is twice Poisson's, with a further error of 10%.
    errors = np.sqrt(2 * (observed + 1) + 0.01 * (observed + 1) ** 2)

    def misfit(point: FloatArray) -> FloatArray:
        return ((simulated(point) - observed) / errors).ravel()

    shorter = 0.5 * math.log(record.step_hours)  # a storm lasts fewer steps of a day
    found = least_squares(
        misfit,
        free_tail.TYPICAL - [0, shorter, shorter, 0.3, 0],
        lambda point: free_tail.wide_slopes(misfit, point, 0.25),
        (free_tail.LOW, free_tail.HIGH),
        x_scale=free_tail.SPREAD,
        ftol=1e-2,
        xtol=1e-2,
        max_nfev=12,
    )
    return free_tail.estimate_at(found.x).parameters | fixed
