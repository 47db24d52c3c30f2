"""The companion study: how much likelier is a bad fire season now than it was?"""

import math
import warnings
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from tlets._support.arrays import FloatArray
from tlets._support.errors import DataWarning, InputError
from tlets._support.replicates import replicate, stream
from tlets.estimate.anomalies import Record, parse_years, season_years
from tlets.estimate.least_squares import fit
from tlets.estimate.recursions import innovations
from tlets.estimate.seasonal import SeasonalMarginal, season_chance
from tlets.theory.arma import ARMA

LAGS = 30  # days
OTHER_ORDERS = (5, 10, 20)
ARMA11 = "ARMA(1,1)"
MIN_RESAMPLES = 20  # the fewest that an interval needs
UNSEEN = 3  # an event in none of n seasons has a chance below 3/n, at 95% confidence

Dependence = Callable[[FloatArray], ARMA]  # from a TPDF to a model


@dataclass(frozen=True)
class Risk:
    """The chances of a bad season, and their `ratio`.

    If a simulation had no bad season, the ratio is NaN, and all that is known is that
    it lies between `at_least` and `at_most`.
    """

    before: float
    after: float
    ratio: float
    at_least: float
    at_most: float

    @classmethod
    def of(cls, before: float, after: float, simulated: int) -> "Risk":
        unseen = UNSEEN / simulated
        if before == 0:
            return cls(before, after, math.nan, after / unseen, math.inf)
        if after == 0:
            return cls(before, after, math.nan, 0.0, unseen / before)
        ratio = after / before
        return cls(before, after, ratio, ratio, ratio)


@dataclass(frozen=True, eq=False)
class Period:
    """One period's GPD, and for each threshold the `days` above it in each year.

    `law` has the fitted chance of 0, 1, 2, ... such days.
    """

    years: list[int]
    scale: float
    shape: float
    days: list[list[int]]
    law: list[FloatArray]


@dataclass(frozen=True, eq=False)
class Attribution:
    """One site's results. The lists have an entry for each of `levels`.

    `lower` and `upper` are the 95% limits of the ratio under `model`. `on_bound` names
    the models whose fit to either period ends on a bound.
    """

    name: str
    credit: str
    files: dict[str, str]
    event: int
    levels: list[float]
    thresholds: list[float]
    event_days: list[int]
    before: Period
    after: Period
    model: str
    risks: dict[str, list[Risk]]  # by model
    on_bound: list[str]
    lower: list[float]
    upper: list[float]
    simulated: int  # seasons behind each chance
    resamples: int
    without_fit: int  # of the resamples


@dataclass(frozen=True, eq=False)
class BadSeason:
    """A season is bad if it has at least so many `days` above a threshold."""

    thresholds: FloatArray
    days: list[int]

    def risks(self, before: FloatArray, after: FloatArray) -> list[Risk]:
        """The risk at each threshold, from the simulated seasons of both periods."""
        risks = []
        for level, k in zip(self.thresholds, self.days, strict=True):
            chances = season_chance(before, level, k), season_chance(after, level, k)
            risks.append(Risk.of(*chances, simulated=len(before)))
        return risks


def attribute(
    record: Record, event: int, design: Mapping[str, Any], seed: int, resamples: int
) -> Attribution:
    """Run the study at one site. `design` is the config's `attribution`."""
    early, past = by_season(record, design["before"])
    late, present = by_season(record, design["after"])
    if set(early) & set(late):
        raise InputError(
            "attribution.before and attribution.after overlap; give each its own years"
        )
    thresholds = np.quantile(present, design["levels"])
    _, worst = by_season(record, event)
    bad = BadSeason(thresholds, [int(np.sum(worst > level)) for level in thresholds])
    lags, models = max(LAGS, design["order"]), _models(design["order"])
    main = next(iter(models))

    def simulate(
        x: FloatArray, model: str, seasons: int, rng: np.random.Generator
    ) -> FloatArray:
        law = SeasonalMarginal(x)
        return law.simulate(models[model](law.tpdf(x, lags)), seasons, rng)

    def both_periods(model: str) -> list[FloatArray]:
        rng = stream(seed, f"attribution by {model}")
        return [simulate(x, model, design["seasons"], rng) for x in (past, present)]

    def resample(rng: np.random.Generator) -> list[Risk] | None:
        drawn = [rng.choice(x, len(x)) for x in (past, present)]
        count = design["seasons_per_resample"]
        try:
            # A resample's TPDF often needs repair, which warns.
            with warnings.catch_warnings(action="ignore", category=DataWarning):
                return bad.risks(*(simulate(x, main, count, rng) for x in drawn))
        except InputError:
            return None

    before, after = both_periods(main)
    risks = {main: bad.risks(before, after)}
    for model in list(models)[1:]:
        risks[model] = bad.risks(*both_periods(model))
    draws = [one for one in replicate(resample, resamples, seed, "attribution") if one]
    limits = [_limits([draw[i] for draw in draws]) for i in range(len(thresholds))]
    fits = [fit(SeasonalMarginal(x).tpdf(x, lags)) for x in (past, present)]
    return Attribution(
        name=record.origin.name,
        credit=record.origin.credit,
        files=record.origin.files,
        event=event,
        levels=list(design["levels"]),
        thresholds=thresholds.tolist(),
        event_days=bad.days,
        before=_period(early, past, before, thresholds),
        after=_period(late, present, after, thresholds),
        model=main,
        risks=risks,
        on_bound=[ARMA11] if any(one.on_bound for one in fits) else [],
        lower=[lower for lower, _ in limits],
        upper=[upper for _, upper in limits],
        simulated=design["seasons"],
        resamples=resamples,
        without_fit=resamples - len(draws),
    )


def by_season(record: Record, years: str | int) -> tuple[list[int], FloatArray]:
    """The years of a period, and a row of daily values for each."""
    name = record.origin.name
    if record.step_hours != 24:
        raise InputError(
            f"the study needs daily values, but {name} has {record.step_name}"
        )
    common_year = np.arange("2001", "2002", dtype="datetime64[D]")
    days = int(season_years(common_year, record.season)[0].sum())
    first, last = parse_years(years) or (0, 0)
    rows = []
    for year in range(first, last + 1):
        row = record.values[record.seasons == year]
        if len(row) < days:
            raise InputError(
                f"{name} lacks days of the season of {year}, and the study needs them "
                "all; change its periods or its season"
            )
        rows.append(row[:days])  # a leap day would add a column
    return list(range(first, last + 1)), np.array(rows)


def _models(order: int) -> dict[str, Dependence]:
    """The study's moving average, and then the models that it is compared with."""
    models: dict[str, Dependence] = {
        f"MA({q})": partial(_moving_average, order=q) for q in (order, *OTHER_ORDERS)
    }
    models[ARMA11] = lambda sigma: fit(sigma).model
    models["independent days"] = lambda sigma: ARMA()
    return models


def _moving_average(sigma: FloatArray, order: int) -> ARMA:
    return innovations(sigma, order).model


def _period(
    years: list[int], seen: FloatArray, simulated: FloatArray, thresholds: FloatArray
) -> Period:
    gpd = SeasonalMarginal(seen).gpd
    days, law = [], []
    for level in thresholds:
        days.append(np.sum(seen > level, axis=1).tolist())
        law.append(np.bincount(np.sum(simulated > level, axis=1)) / len(simulated))
    return Period(years, gpd.scale, gpd.shape, days, law)


def _limits(draws: list[Risk]) -> tuple[float, float]:
    """The 95% limits of the ratio. A resample with no ratio gives its bounds."""
    if len(draws) < MIN_RESAMPLES:
        return math.nan, math.nan
    lower = np.quantile([one.at_least for one in draws], 0.025, method="lower")
    upper = np.quantile([one.at_most for one in draws], 0.975, method="higher")
    return float(lower), float(upper)
