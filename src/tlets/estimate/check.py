"""The check of a fit, which is ours: does χ fall with the level as the model's does?

χ levels off if extremes stay dependent however high they are, and keeps falling if
they do not. docs/check.md gives the method.
"""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from tlets._support.arrays import FloatArray
from tlets._support.errors import InputError
from tlets._support.ranks import upper_quantiles
from tlets._support.replicates import Band, replicate
from tlets.estimate.diagnostics import MIN_EXCEEDANCES, exceedance_ratios
from tlets.estimate.families import Estimate, Family
from tlets.estimate.simulate import on_grid

LOW, HIGH = 0.9, 0.99  # the levels between which the fall is measured
LEVELS = (LOW, 0.93, 0.95, 0.965, 0.98, HIGH)
HIGHER = (0.995, 0.999)  # shown for a long record, but too noisy to help the test
LAGS = (1, 2, 6)  # the first two are tested
SERIES = 99
SIZE = 0.05  # a p-value of at most this rejects the model


@dataclass(frozen=True, eq=False)
class Check:
    """The χ of a record of `n` values, and of the series that a model simulates.

    `observed` has a row for each of `lags` and a column for each of `levels`.
    `simulated` holds one such table for each series.
    """

    family: str
    n: int
    lags: tuple[int, ...]
    levels: tuple[float, ...]
    observed: FloatArray = field(repr=False)
    simulated: FloatArray = field(repr=False)

    @cached_property
    def band(self) -> Band:
        """The model's mean χ and its central 95%, in the shape of `observed`."""
        return Band.of(self.simulated)

    @property
    def fall(self) -> float:
        """How far the record's χ falls from the level 0.9 to 0.99, at lags 1 and 2."""
        return float(fall(self.observed))

    @property
    def model_fall(self) -> float:
        """The mean fall of the simulated series."""
        return float(fall(self.simulated).mean())

    @property
    def p_value(self) -> float:
        """The share of all the series whose fall is as unusual as the record's."""
        return float(np.mean(self._distances >= self._distances[0]))

    @property
    def rejected(self) -> bool:
        """Whether the model is rejected at the 5% level."""
        return self.p_value <= SIZE

    @property
    def falls_faster(self) -> bool:
        """Whether the record's extremes lose their dependence faster."""
        return self.fall > self.model_fall

    @property
    def margin(self) -> float:
        """About the least difference between the two falls that would be rejected."""
        return float(np.quantile(self._distances[1:], 1 - SIZE))

    @property
    def height_error(self) -> float:
        """The model's χ less the record's, over all that is tested.

        It is 0 if some simulated series is as far off. A model can have the right
        fall at the wrong height, and the p-value does not show that.
        """
        height = tested_chi(self.observed).mean()
        heights = tested_chi(self.simulated).mean(axis=1)
        if heights.min() <= height <= heights.max():
            return 0.0
        return float(heights.mean() - height)

    @property
    def trusted_levels(self) -> tuple[float, ...]:
        """The consecutive levels at which a rejected model still gives the record's χ.

        They end before the model first errs in the direction that it is rejected for.
        Beyond that, the record can return to the band only because the band widens.
        """
        observed = tested_chi(self.observed)
        band = Band.of(tested_chi(self.simulated))
        if self.falls_faster:
            errs = observed < band.lower
        else:
            errs = observed > band.upper
        trusted: list[float] = []
        for i, level in enumerate(LEVELS[:-1]):
            if band[i].holds(observed[i]):
                trusted.append(level)
            elif trusted or errs[i]:
                break
        return tuple(trusted)

    @cached_property
    def _distances(self) -> FloatArray:
        """How far each fall lies from the mean of them all. The record's is first."""
        falls = np.append(self.fall, fall(self.simulated))
        return abs(falls - falls.mean())


def tested_chi(chi: FloatArray) -> FloatArray:
    """The mean over lags 1 and 2 at each of `LEVELS`, for one table or for several."""
    return chi[..., :2, : len(LEVELS)].mean(axis=-2)


def fall(chi: FloatArray) -> FloatArray:
    """The statistic of the check."""
    by_level = tested_chi(chi)
    return by_level[..., 0] - by_level[..., -1]


def check_fit(
    steps: FloatArray, family: Family, estimate: Estimate, seed: int
) -> Check:
    """Compare `steps` with simulated series that have the same gaps and values."""
    positions = np.flatnonzero(~np.isnan(steps))
    ordered = np.sort(steps[positions])
    higher = [u for u in HIGHER if len(ordered) * (1 - u) >= MIN_EXCEEDANCES]
    levels = (*LEVELS, *higher)
    thresholds = upper_quantiles(ordered, levels)

    observed = exceedance_ratios(steps, LAGS, thresholds)
    if np.isnan(fall(observed)):
        raise InputError(
            f"the check needs values above the {HIGH} quantile that have another value "
            "1 and 2 steps later; use a longer record, or one with fewer gaps or ties"
        )
    draw = on_grid(family, estimate, positions, ordered)

    def measure(rng: np.random.Generator) -> FloatArray:
        return exceedance_ratios(draw(rng), LAGS, thresholds)

    simulated = np.array(replicate(measure, SERIES, seed, f"check of {family.name}"))
    # In a short record, the gaps can leave a series with no pair at the highest level.
    simulated = simulated[~np.isnan(fall(simulated))]
    if len(simulated) + 1 < 1 / SIZE:
        raise InputError(
            f"only {len(simulated)} of {SERIES} simulated series have a pair of values "
            f"that starts above the {HIGH} quantile; use a record with fewer gaps"
        )
    return Check(family.name, len(ordered), LAGS, levels, observed, simulated)
