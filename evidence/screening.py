"""What the screening finds in real records, sound made-up ones and spoiled ones.

    python evidence/screening.py DATA

docs/evidence.md has the protocol and the results.
"""

import argparse
import warnings
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy import stats
from scipy.signal import lfilter
from scipy.special import ndtr

import records
import tlets
from pooled import show
from tlets_stations.record import findings

SEASONS = (None, "09-22:12-22", "12-01:02-28", "03-01:05-31", "06-01:08-31")
SEEDS = 30
WINDS = ("viejas", "ellboegen", "722556-12925", "lerwick", "heathrow", "buoy_wind")
SPIKE_FACTORS = (1.2, 1.4, 1.6, 2, 2.5, 3)  # times the record's highest value
SPIKES = 5
CYCLE_TRIES = 15
DAYS = pd.date_range("1981-01-01", "2015-12-31")
HOURS = pd.date_range("2001-01-01", "2006-12-31 23:00", freq="h")


def persistent(n: int, phi: float, rng: np.random.Generator) -> NDArray[np.float64]:
    """A standard normal AR(1)."""
    noise = np.sqrt(1 - phi**2) * rng.normal(size=n)
    noise[0] = rng.normal()
    return lfilter([1], [1, -phi], noise)


def wind(n: int, rng: np.random.Generator) -> NDArray[np.float64]:
    return stats.weibull_min.ppf(ndtr(persistent(n, 0.9, rng)), 2.4, scale=5.5)


def sound_records(rng: np.random.Generator) -> Iterator[tuple[str, pd.Series]]:
    """Records that look odd, though every value is real."""

    def daily(phi: float) -> pd.Series:
        return pd.Series(persistent(len(DAYS), phi, rng), DAYS)

    def hourly(phi: float) -> pd.Series:
        return pd.Series(persistent(len(HOURS), phi, rng), HOURS)

    gusts = wind(len(HOURS), rng)
    storms = rng.choice(len(HOURS), 18, replace=False)
    gusts[storms] = 12 + stats.genpareto.rvs(0.05, scale=5, size=18, random_state=rng)
    yield "thunderstorms", pd.Series(gusts, HOURS).round(1)
    yield "fog", (78 + 20 * hourly(0.97)).clip(5, 99).round()
    yield "flood gates", (40 * np.exp(0.9 * daily(0.97))).clip(upper=300).round(1)
    yield "least flow", (20 * np.exp(0.8 * hourly(0.9995))).clip(6).round(1)
    yield "flashy river", (np.exp(2.4 * daily(0.8) - 1) - 0.2).clip(0).round(2)
    yield "tail of shape 0.3", (30 * ndtr(-daily(0.7)) ** -0.3 - 25).round(1)
    yield "tail of shape 0.5", (ndtr(-daily(0.3)) ** -0.5).round(1)
    yield "slow river", (100 * np.exp(0.9 * daily(0.99))).round()
    yield "hourly river", (20 * np.exp(1.2 * hourly(0.9995))).round()
    yield "daily rain", ((daily(0.4) > 0.7) * np.exp(1.3 + daily(0))).round(1)
    yield "hourly rain", ((hourly(0.9) > 1.5) * np.exp(1.1 * hourly(0))).round(1)
    yield "temperature", (12 + 5 * daily(0.8)).round()
    yield "independent", pd.Series(rng.gumbel(size=3000), DAYS[:3000]).round(1)
    yield "short", np.exp(daily(0.7)[:1500]).round(2)
    sun = np.maximum(np.sin(2 * np.pi * HOURS.hour.to_numpy() / 24), 0)
    yield "sunshine", (900 * sun * ndtr(hourly(0.9) + 1)).round()


def on_real_records(data: Path) -> None:
    print("All that is found in the real records, by season")
    for source in dict.fromkeys(records.EIGHTEEN + records.THIRTEEN):
        series = source.read(data)
        for season in SEASONS:
            try:
                result = tlets.analyse(series, season)
            except tlets.InputError as refusal:
                print(source.name, season, "is refused:", refusal)
                continue
            sides = [result.side(side == "low").screened for side in source.sides]
            for text in {text for one in sides for text in findings.findings(one)}:
                print(source.name, season, text)


def on_sound_records() -> None:
    counts: Counter[tuple[str, str]] = Counter()
    for seed in range(SEEDS):
        for name, series in sound_records(np.random.default_rng(seed)):
            screened = tlets.analyse(series).side().screened
            counts.update((name, kind) for kind in {f.kind for f in screened.faults})
            if screened.cap is not None:
                counts[name, "cap"] += 1
    print(f"\nFindings in {SEEDS} sound records of each kind: {dict(counts)}")


def on_spikes(data: Path) -> None:
    """Each spike replaces an autumn hour of about the median speed."""
    rng = np.random.default_rng(0)
    found = pd.DataFrame(0, WINDS, SPIKE_FACTORS)
    for name in WINDS:
        series = records.named(name).read(data)
        series = series[series.index.month.isin([10, 11])]
        usual = np.flatnonzero(abs(series - series.median()) < series.std() / 2)
        for factor in SPIKE_FACTORS:
            spoiled = series.copy()
            spikes = factor * series.max() * rng.uniform(1, 1.05, SPIKES)
            spoiled.iloc[rng.choice(usual, SPIKES, replace=False)] = spikes
            faults = tlets.analyse(spoiled, "10-01:11-30").side().screened.faults
            found.loc[name, factor] = sum(f.highest >= spikes.min() for f in faults)
    show(f"Spikes found, of {SPIKES}, by their ratio to the highest value", found)


def on_a_slow_cycle() -> None:
    """Thirty autumns of wind, whose speeds rise and fall by 5% over twenty years."""
    stamps = pd.date_range("1986-01-01", "2015-12-31 23:00", freq="h")
    stamps = stamps[stamps.month.isin([9, 10, 11])]
    counts: Counter[str] = Counter()
    for seed in range(CYCLE_TRIES):
        rng = np.random.default_rng(seed)
        turns = stamps.year.to_numpy() / 20 + rng.random()
        speeds = wind(len(stamps), rng) * (1 + 0.05 * np.sin(2 * np.pi * turns))
        series = pd.Series(speeds.round(1), stamps)
        series.attrs["origin"] = {"quantity": "wind speed", "unit": "m/s"}
        result = tlets.analyse(series, "09-01:11-30")
        if result.side().drift is None:
            continue
        counts["a change is noted"] += 1
        for level, hours in [(0.9, 1), (0.98, 6)]:
            answer = result.duration(series.quantile(level), hours)
            counts[f"{hours} h above {level} is moved"] += answer.whole_rate is not None
        levels = result.return_levels([10], [1])
        counts["the 10-season level is moved"] += "whole" in levels
    print(f"\nOf {CYCLE_TRIES} winds with a slow cycle: {dict(counts)}")


def on_the_buoy(data: Path) -> None:
    waves = records.named("buoy_waves").read(data)
    for as_of in ("present", "whole"):
        level = tlets.analyse(waves, as_of=as_of).return_levels([10], [1])
        show(f"The buoy's 10-year wave height, as of the {as_of}", level)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="the folder of records")
    data = parser.parse_args().data
    warnings.simplefilter("ignore", tlets.DataWarning)
    on_real_records(data)
    on_sound_records()
    on_spikes(data)
    on_a_slow_cycle()
    on_the_buoy(data)


if __name__ == "__main__":
    main()
