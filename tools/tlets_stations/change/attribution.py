"""The companion study at one site: how much likelier is a season as bad as the event's, now than in the past?"""

import math
import warnings
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from tlets._support.arrays import FloatArray
from tlets._support.errors import DataWarning, InputError
from tlets._support.replicates import replicate, stream
from tlets._support.settings import Settings
from tlets.estimate.anomalies import Record, parse_years
from tlets.estimate.least_squares import fit
from tlets.estimate.recursions import innovations
from tlets.estimate.resampling import MIN_RESAMPLES
from tlets.estimate.seasonal import SeasonalMarginal, season_chance
from tlets.theory.arma import ARMA
from tlets_files.downloads.sources import Study, station_file
from tlets_files.preprocess import preprocess
from tlets_stations.actual.layout import whole_season

LAGS = 30  # days
OTHER_ORDERS = (5, 10, 20)
UNSEEN = 3  # the rule of three: an event in none of n seasons has a chance below 3/n, at 95% confidence
Dependence = Callable[[FloatArray], ARMA]  # from a TPDF to a model


@dataclass(frozen=True)
class Risk:
    """The chances of a bad season, and their `ratio`, which is known to lie between `at_least` and `at_most`.

    The three are equal unless a simulation had no bad season. The ratio is then NaN, and only the bounds are known.
    """

    before: float
    after: float
    ratio: float
    at_least: float
    at_most: float

    @classmethod
    def of(cls, before: float, after: float, simulated: int) -> "Risk":
        unseen = UNSEEN / simulated
        at_most = (after or unseen) / before if before else math.inf
        return cls(
            before, after, at_most if before and after else math.nan, after / (before or unseen), at_most
        )


@dataclass(frozen=True, eq=False)
class Period:
    """The GPD of one period, and for each threshold the `days` above it in each year and their fitted `law`."""

    years: list[int]
    scale: float
    shape: float
    days: list[list[int]]
    law: list[FloatArray]  # the chance of 0, 1, 2, ... days


@dataclass(frozen=True, eq=False)
class Attribution:
    """The lists have an entry for each of `levels`. `lower` and `upper` are the 95% limits of `model`'s ratio."""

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
    lower: list[float]
    upper: list[float]
    simulated: int  # seasons behind each chance
    resamples: int
    without_fit: int  # of the resamples


def moving_average(order: int) -> Dependence:
    return lambda sigma: innovations(sigma, order).model


def site_record(site: Study, season: str) -> Record:
    return preprocess(station_file(site), {**site, "season": season}, Settings())


def by_season(record: Record, years: Any) -> tuple[list[int], FloatArray]:
    """The years of a period, and a row of daily values for each."""
    first, last = parse_years(years) or (0, 0)
    rows = {year: record.values[record.seasons == year] for year in range(first, last + 1)}
    days = len(whole_season(record))
    if record.step_hours != 24:
        raise InputError(f"the study needs daily values, but {record.origin.name} has {record.step_name}")
    if partial := [year for year, row in rows.items() if len(row) < days]:
        raise InputError(
            f"{record.origin.name} lacks days of the season of {partial[0]}, and the study needs them all; "
            "change its periods or its season"
        )
    return list(rows), np.array([row[:days] for row in rows.values()])  # a leap day would add a column


def attribute(site: Study, design: Mapping[str, Any], settings: Settings) -> Attribution:
    """Run the study at one site. `design` has the keys of the config's `attribution`."""
    record, count = site_record(site, design["season"]), design["seasons"]
    (early, past), (late, present) = (by_season(record, design[key]) for key in ("before", "after"))
    if set(early) & set(late):
        raise InputError("attribution.before and attribution.after overlap; give each its own years")
    thresholds, event = np.quantile(present, design["levels"]), by_season(record, site["event"])[1]
    event_days = [int(np.sum(event > threshold)) for threshold in thresholds]
    main = f"MA({design['order']})"
    models = {f"MA({order})": moving_average(order) for order in (design["order"], *OTHER_ORDERS)}
    models |= {"ARMA(1,1)": lambda sigma: fit(sigma).model, "independent days": lambda _: ARMA()}

    def simulated(x: FloatArray, model: str, seasons: int, rng: np.random.Generator) -> FloatArray:
        law = SeasonalMarginal(x)
        return law.simulate(models[model](law.tpdf(x, max(LAGS, design["order"]))), seasons, rng)

    def risks(before: FloatArray, after: FloatArray) -> list[Risk]:
        return [
            Risk.of(season_chance(before, level, k), season_chance(after, level, k), len(before))
            for level, k in zip(thresholds, event_days, strict=True)
        ]

    def both(model: str) -> list[FloatArray]:
        rng = stream(settings.seed, f"attribution by {model}")
        return [simulated(x, model, count, rng) for x in (past, present)]

    def resample(rng: np.random.Generator) -> list[Risk] | None:
        try:
            with warnings.catch_warnings(action="ignore", category=DataWarning):  # a repaired TPDF warns
                drawn = [rng.choice(x, len(x)) for x in (past, present)]
                return risks(*(simulated(x, main, design["seasons_per_resample"], rng) for x in drawn))
        except InputError:
            return None

    def period(years: list[int], x: FloatArray, seasons: FloatArray) -> Period:
        gpd = SeasonalMarginal(x).gpd
        days = [np.sum(x > level, axis=1).tolist() for level in thresholds]
        law = [np.bincount(np.sum(seasons > level, axis=1)) / count for level in thresholds]
        return Period(years, gpd.scale, gpd.shape, days, law)

    before, after = both(main)
    draws = [one for one in replicate(resample, settings.n_resamples, settings.seed, "attribution") if one]
    limits = [_limits([draw[i] for draw in draws]) for i in range(len(thresholds))]
    return Attribution(
        name=record.origin.name,
        credit=record.origin.credit,
        files=record.origin.files,
        event=site["event"],
        levels=list(design["levels"]),
        thresholds=thresholds.tolist(),
        event_days=event_days,
        before=period(early, past, before),
        after=period(late, present, after),
        model=main,
        risks={main: risks(before, after)} | {name: risks(*both(name)) for name in models if name != main},
        lower=[lower for lower, _ in limits],
        upper=[upper for _, upper in limits],
        simulated=count,
        resamples=settings.n_resamples,
        without_fit=settings.n_resamples - len(draws),
    )


def _limits(draws: list[Risk]) -> tuple[float, float]:
    """The 95% percentile limits of the ratio. A resample that has only bounds gives each limit its bound."""
    if len(draws) < MIN_RESAMPLES:
        return math.nan, math.nan
    lower = np.quantile([one.at_least for one in draws], 0.025, method="lower")
    return float(lower), float(np.quantile([one.at_most for one in draws], 0.975, method="higher"))


def summarise_sites(sites: Mapping[str, Attribution], design: dict[str, Any], seed: int) -> dict[str, Any]:
    """The content of summary.json."""
    return {"sites": dict(sites), "settings": design, "seed": seed}
