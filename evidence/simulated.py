"""Made-up records to time things on. None of them is a real station's."""

import csv

import numpy as np
import pandas as pd

import tlets


def record(n, seed=1):
    """`n` hourly speeds from the paper's model, with a cycle and gaps; and a season.

    That is the paper's autumn, or a longer one where autumns would span centuries.
    """
    first, hours = ("09-22", 92 * 24) if n < 400_000 else ("03-01", 297 * 24)
    rng, seasons = np.random.default_rng(seed), -(-n // hours)
    starts = np.array(
        [f"{2020 - seasons + i}-{first}" for i in range(seasons)], "datetime64[s]"
    )
    stamps = (starts[:, None] + np.arange(hours) * np.timedelta64(1, "h")).ravel()
    p = np.exp(
        -(tlets.to_frechet(tlets.ARMA(0.93, -0.51).simulate(len(stamps), rng)) ** -2)
    )
    speeds = (
        3 * (-np.log1p(-p)) ** 0.7 + 1 + np.sin(np.arange(len(stamps)) * np.pi / 12)
    )
    kept = np.sort(rng.choice(len(stamps), n, replace=False))
    index = pd.DatetimeIndex(stamps[kept], name="time")
    return pd.Series(speeds[kept].round(3), index, name="wind_speed"), (first, "12-22")


def write_isd(path, rows):
    """A file in the layout of NOAA's ISD CSV, with rows about as long as real ones."""
    stamps = np.datetime64("1970-01-01T00:00:00") + np.arange(rows) * np.timedelta64(
        1, "h"
    )
    rng = np.random.default_rng(1)
    speeds, directions = (
        (40 * rng.weibull(2, rows)).astype(int),
        10 * rng.integers(1, 37, rows),
    )
    header = "STATION DATE SOURCE LATITUDE LONGITUDE ELEVATION NAME REPORT_TYPE"
    header += " WND CIG VIS TMP DEW SLP REM"
    place = ["7", "10.0", "20.0", "5.0", "MADE UP, XX", "FM-15"]
    weather = [
        "22000,5,9,N",
        "016093,5,N,5",
        "+0100,5",
        "+0050,5",
        "10130,5",
        "MET" + "X" * 90,
    ]
    with open(path, "w", newline="") as file:
        writer = csv.writer(file, quoting=csv.QUOTE_ALL)
        writer.writerow([*header.split(), *(f"A{i}" for i in range(19))])
        for stamp, speed, direction in zip(stamps, speeds, directions, strict=True):
            wind = f"{direction:03},5,N,{speed:04},5"
            writer.writerow(["00000199999", stamp, *place, wind, *weather, *[""] * 19])
    return speeds / 10
