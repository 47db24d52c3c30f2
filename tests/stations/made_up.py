"""Records that several files share, each fitted once, and plain counts of spells."""

import re
import warnings
from functools import cache

import numpy as np
import pandas as pd
from helpers import scores, wind

import tlets

MPH, KNOT = 0.44704, 1852 / 3600
SEASON = ("10-01", "12-31")
SPEEDS = wind(12 * 8766, seed=4)[lambda x: x.index.month >= 10]
DAYS = pd.date_range("1971", "2010-12-31", name="date")


def analysed(series, season=None, **options):
    """Without the warnings of the screening."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", tlets.DataWarning)
        return tlets.analyse(series, season, **options)


def read(series, folder, **options):
    series.to_csv(folder / "station.csv")
    return tlets.read(folder / "station.csv", **options)


def as_wind(series):
    """As `read` labels a column of wind speeds."""
    series = series.copy()
    series.attrs["origin"] = {"name": "Made up", "unit": "m/s", "file_unit": "m/s"}
    series.attrs["origin"]["quantity"] = "wind speed"
    return series


@cache
def sound():
    return analysed(as_wind(SPEEDS), SEASON, replicates=2)


def daily(phi, seed, years=40):
    """A standard normal AR(1), from 1971."""
    days = DAYS[DAYS.year < 1971 + years]
    return pd.Series(scores(len(days), phi, seed), days)


def spoiled(series, length, values, count=4):
    """A copy with `count` stretches of `values`, and their places."""
    starts = np.linspace(700, len(series) - 700, count).astype(int)
    places = (starts[:, None] + np.arange(length)).ravel()
    copy = series.copy()
    copy.iloc[places] = np.resize(values, len(places))
    return copy, places


def spells_in(values, is_beyond, lull=0):
    """Each spell's first and last place, in values that hold NaN for a missing step."""
    spells, is_open = [], False
    for i, value in enumerate(np.asarray(values).tolist()):
        if value != value or (is_open and i - spells[-1][1] > lull + 1):
            is_open = False
        if is_beyond(value):
            if not is_open:
                spells.append([i, i])
            spells[-1][1] = i
            is_open = True
    return spells


def lengths(series, threshold, least=1, lull=0, below=False):
    """The steps of each spell of a dated series, which only a gap cuts."""
    sign = -1 if below else 1
    regular = series.asfreq(series.index.to_series().diff().min())
    spells = spells_in(sign * regular, lambda x: x > sign * threshold, lull)
    steps = np.array([last - first + 1 for first, last in spells], dtype=int)
    return steps[steps >= least]


def numbers(text):
    found = re.findall(r"(?<![\w.])-?\d+(?:,\d{3})*(?:\.\d+)?", text.replace("−", "-"))
    return [float(number.replace(",", "")) for number in found]


def states(text, *values):
    """Whether the text has these numbers in this order, to two figures or more."""
    shown = iter(numbers(text))
    return all(any(abs(x - v) <= 0.05 * abs(v) for x in shown) for v in values)
