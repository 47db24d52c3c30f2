"""The scores of one fit on unseen seasons. Each is a row of a CSV file.

A row has what was `observed`, what `tlets` said, and what its `rival` said. `held` is
1 if tlets' interval agrees with the observed figure, and 0 if it does not. Every
series here is signed, so that the spells of interest are high ones.
"""

from collections.abc import Iterator

import numpy as np
import pandas as pd

import plain
import sampling
import tlets
from asking import Fit
from records import step_of
from sampling import Limits, agree
from tlets_stations.answer import Answer

Row = dict[str, str | float]

LEVELS = {"ordinary": (0.5, 0.75, 0.9), "extreme": (0.95, 0.98, 0.995)}
DURATIONS = (1, 3, 6, 12, 24)
ASKED_DURATION = 6  # the chance, the time in spells and their length are for this one
MONTHLY_QUESTIONS = ((0.4, 24), (0.75, 6))  # a level and a duration
PERIODS = (5, 10, 20, 50)
FEWEST = 3  # the fewest seasons, or spells, against which an interval is checked


def years_of(series: pd.Series) -> pd.Index:
    return series.index.year.unique()


def hours_per_step(series: pd.Series) -> float:
    return step_of(series) / pd.Timedelta(hours=1)


def spells_in(
    half: pd.Series, other: pd.Series, threshold: float, duration: int
) -> pd.DataFrame:
    """The spells that start in one half. None is cut where the other half goes on."""
    spells = plain.spells(pd.concat([half, other]).sort_index(), threshold, duration)
    return spells[spells["year"].isin(years_of(half))]


def by_season(spells: pd.DataFrame, half: pd.Series) -> pd.DataFrame:
    """For each season, the number of spells as `size`, and their steps as `sum`."""
    lengths = spells.groupby("year")["length"]
    return lengths.agg(["size", "sum"]).reindex(years_of(half), fill_value=0)


def can_check(counts: pd.Series, rate: float) -> bool:
    """Any interval is right where nothing is seen and nothing is expected."""
    has_spells = counts.sum() > 0 or rate * len(counts) >= 0.5
    return has_spells and len(counts) >= FEWEST


def spell_rows(
    fit: Fit, seen: pd.Series, unseen: pd.Series, threshold: float
) -> Iterator[Row]:
    """The number of spells at each duration, and whether the other intervals hold."""
    for duration in DURATIONS:
        try:
            answer = fit.spells(threshold, duration)
        except tlets.InputError as refusal:
            yield {"score": "refused", "duration": duration, "note": str(refusal)}
            continue
        rate = Limits(*answer.rate.at())
        spells = spells_in(unseen, seen, threshold, duration)
        counts = by_season(spells, unseen)["size"]
        counted = len(spells_in(seen, unseen, threshold, duration))
        row: Row = {
            "score": "rate",
            "duration": duration,
            "observed": counts.sum(),
            "tlets": rate.estimate * len(counts),
            "rival": counted * len(unseen) / len(seen),
        }
        if can_check(counts, rate.estimate):
            row["held"] = int(agree(rate, sampling.of_rate(counts)))
        yield row
        if duration == ASKED_DURATION:
            yield from interval_rows(answer, spells, unseen)


def interval_rows(
    answer: Answer, spells: pd.DataFrame, unseen: pd.Series
) -> Iterator[Row]:
    """Whether the intervals of the chance, the time and the mean length hold."""
    yearly = by_season(spells, unseen)
    if not can_check(yearly["size"], answer.rate.estimate):
        return
    observed = {"chance": sampling.of_chance(yearly["size"])}
    lengths = spells["length"]
    if len(lengths) >= FEWEST:
        hours = hours_per_step(unseen)
        observed["hours"] = sampling.of_mean(hours * yearly["sum"])
        observed["mean_length"] = sampling.of_mean(hours * lengths)
    for name, limits in observed.items():
        told = getattr(answer, name)
        yield {
            "score": name,
            "duration": ASKED_DURATION,
            "observed": limits.estimate,
            "tlets": told.estimate,
            "held": int(agree(Limits(told.estimate, told.lower, told.upper), limits)),
        }


def rate_rows(fit: Fit, seen: pd.Series, unseen: pd.Series) -> Iterator[Row]:
    for kind, levels in LEVELS.items():
        for level in levels:
            threshold = plain.threshold_at(seen, level)
            for row in spell_rows(fit, seen, unseen, threshold):
                yield {"kind": kind, "level": level, **row}


def month_rows(fit: Fit, seen: pd.Series, unseen: pd.Series) -> Iterator[Row]:
    """Each month's share of time in spells, in percent, and its mean wait, in steps."""
    units = {"share": 0.01, "wait_mean": hours_per_step(seen)}
    for level, duration in MONTHLY_QUESTIONS:
        threshold = seen.quantile(level, interpolation="lower")
        try:
            table = fit.months(threshold, duration)
        except tlets.InputError as refusal:
            yield {"score": "refused", "level": level, "note": str(refusal)}
            continue
        seen_steps = plain.windows(seen, threshold, duration)
        unseen_steps = plain.windows(unseen, threshold, duration)
        for month, figures in table.iterrows():
            before = seen_steps[seen_steps["month"] == month]
            after = unseen_steps[unseen_steps["month"] == month]
            counted = {
                "share": 100 * before["inside"].mean(),
                "wait_mean": plain.mean_wait(before),
            }
            observed = {
                "share": Limits(*100 * np.array(sampling.of_share(after))),
                "wait_mean": sampling.of_wait(plain.mean_wait(after), after),
            }
            for name, unit in units.items():
                columns = [name, f"{name}_lower", f"{name}_upper"]
                told = Limits(*figures[columns] / unit)
                row: Row = {
                    "score": name,
                    "level": level,
                    "duration": duration,
                    "month": month,
                    "observed": observed[name].estimate,
                    "tlets": told.estimate,
                    "rival": counted[name],
                }
                is_known = np.isfinite(told.estimate + observed[name].estimate)
                if is_known and after["year"].nunique() >= FEWEST:
                    row["held"] = int(agree(told, observed[name]))
                yield row


def level_rows(
    fit: Fit, seen: pd.Series, unseen: pd.Series, durations: tuple[int, ...]
) -> Iterator[Row]:
    """How many of the `observed` seasons passed each return level, and its loss.

    The quantile loss is a sum over those seasons, in standard deviations of the values.
    """
    for duration in durations:
        fitted = plain.sustained_maxima(seen, duration)
        maxima = plain.sustained_maxima(unseen, duration)
        try:
            told_levels = fit.levels(PERIODS, duration)["level"]
        except tlets.InputError as refusal:
            yield {"score": "refused", "duration": duration, "note": str(refusal)}
            continue
        for period, told in told_levels.items():
            cell: Row = {"duration": duration, "period": period}
            if np.isnan(told):
                yield {"score": "refused", "note": "no return level", **cell}
                continue
            cell["observed"] = len(maxima)
            passed: Row = {"score": "passed", **cell}
            loss: Row = {"score": "loss", **cell}
            levels = {"tlets": told, "rival": plain.gev_level(fitted, period)}
            for method, level in levels.items():
                excess = (maxima - level) / seen.std()
                weights = np.where(excess > 0, 1 - 1 / period, -1 / period)
                passed[method] = np.sum(excess > 0)
                loss[method] = np.sum(weights * excess)
            yield passed
            yield loss
