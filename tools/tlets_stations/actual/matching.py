"""Fitting the free tail to the spells of the actual values, through the cycle and with the record's gaps."""

import math
from dataclasses import replace

import numpy as np

from tlets._support.arrays import FloatArray
from tlets._support.ranks import by_rank, upper_quantiles
from tlets.estimate import free_tail
from tlets.estimate.families import Estimate
from tlets_stations.actual.choices import (
    BEND,
    MATCHED_SHARES,
    MATCHED_STEPS,
    ORDINARY_SHARES,
)
from tlets_stations.actual.climate import Climate
from tlets_stations.actual.counting import normal_scores, spell_counts
from tlets_stations.record.layout import Layout

SHARES, DURATIONS = np.array(MATCHED_SHARES), np.array(MATCHED_STEPS)
LENGTH = 170_000  # steps simulated for each trial, at the least
# One start has almost no memory, and the other a long one.
OTHER_STARTS = np.array([[0, -0.7, -1.5, 1.0, 0.05], [0, 3.8, 2.8, -1.5, 0.7]])


def count_weights(counts: FloatArray) -> FloatArray:
    """One over the standard error of a log count, with twice the Poisson variance (for storms) and a 10% floor."""
    return 1 / np.sqrt(2 / (counts + 1) + 0.01)


def match_spells(
    values: FloatArray,
    layout: Layout,
    climate: Climate,
    season_spread: float,
    step_hours: int,
    below: bool,
) -> Estimate:
    """The parameters whose spell counts, by level and duration, come nearest to the record's."""
    from scipy.optimize import least_squares

    wanted, fixed = (
        (np.append(SHARES, ORDINARY_SHARES), {"bend": BEND}) if below else (SHARES, {})
    )
    # Where values pile up at their highest, as calms do, the pile itself is the rarest level that can be matched.
    thresholds = np.unique(
        np.minimum(
            np.quantile(values, 1 - wanted, method="lower"), np.unique(values)[-2:][0]
        )
    )
    shares = np.array([np.mean(values > threshold) for threshold in thresholds])
    observed = spell_counts(values, layout, thresholds, DURATIONS)

    # Every trial uses the same noise, which makes the distance smooth, and the fit a function of the data alone.
    copies = math.ceil(LENGTH / len(layout))
    driven = free_tail.Driven(*free_tail.even_noise(copies * layout.span))
    needed = climate.cycle.needed(layout.cells)
    shifts = np.random.default_rng(0).permutation(
        normal_scores(copies * layout.n_seasons)
    )
    shifts = season_spread * shifts.reshape(copies, -1).take(layout.seasons, axis=1)
    scores = math.sqrt(1 - season_spread**2) * normal_scores(copies * layout.span)

    @free_tail.remembered
    def simulated(point: FloatArray) -> FloatArray:
        series = by_rank(driven.series(free_tail.parameters_at(point) | fixed), scores)
        y = climate.cycle.marginal(
            series.reshape(copies, -1).take(layout.positions, axis=1) + shifts, needed
        )
        return (
            spell_counts(y, layout, upper_quantiles(y.ravel(), 1 - shares), DURATIONS)
            / copies
        )

    typical = (
        free_tail.TYPICAL
        - np.array([0, 0.5, 0.5, 0, 0]) * math.log(step_hours)
        - [0, 0, 0, 0.3, 0]
    )
    # Weighting by the observed counts alone, or matching logarithms, would bias the fit toward low counts.
    usual = (observed + 3 * simulated(typical)) / 4
    weights = count_weights(usual) / (np.maximum(usual, observed / 2) + 1)

    def misfit(point: FloatArray) -> FloatArray:
        return (weights * (simulated(point) - observed)).ravel()

    def slopes(point: FloatArray) -> FloatArray:
        return free_tail.wide_slopes(misfit, point, 0.25)

    start = min([typical, *OTHER_STARTS], key=lambda point: np.sum(misfit(point) ** 2))
    bounds = free_tail.LOW, free_tail.HIGH
    found = least_squares(
        misfit,
        start,
        slopes,
        bounds,
        x_scale=free_tail.SPREAD,
        ftol=1e-2,
        xtol=1e-2,
        max_nfev=12,
    )
    estimate = free_tail.estimate_at(found.x, "simulated counts of actual spells")
    return replace(estimate, parameters=estimate.parameters | fixed)
