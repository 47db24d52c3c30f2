"""NOAA's Integrated Surface Database: CSV, fixed-width and Lite, and the table that R's worldmet makes of it."""

import re
from dataclasses import replace

import numpy as np
import pandas as pd

from tlets.estimate.origin import GUST, Origin
from tlets_files.formats.base import TextFormat, locate, locate_by_columns
from tlets_files.reports import Reports
from tlets_files.tables.layout import Cells, Layout
from tlets_files.tables.sheet import SPACES, Sheet

CREDIT = "NOAA Integrated Surface Database"
FAILED = {"2": "suspect", "6": "suspect", "3": "erroneous", "7": "erroneous"}
FIXED_LINE = re.compile(
    r"\d{4}(\w{6})(\d{5})(\d{12}).([+-]\d{5})([+-]\d{6}).{19}\d{3}..\d{4}."
)
LITE_LINE = re.compile(r"(?:19|20)\d\d [01]\d [0-3]\d [0-2]\d(?: +-?\d+){8} *")


def _wind_parts(cells: pd.Series) -> tuple[np.ndarray, list[list[str]]]:
    """Split each distinct WND text into direction, quality, type, speed and quality. Each row's index comes first."""
    which, texts = pd.factorize(cells)
    return which, [
        parts if len(parts := text.strip().split(",")) == 5 else [text] * 5
        for text in texts
    ]


def _speed(cells: pd.Series) -> pd.Series:
    which, parts = _wind_parts(cells)
    # From 2013 many stations' calms have type C but a missing speed.
    speeds = ["0" if p[2:4] == ["C", "9999"] else p[3].replace(",", " ") for p in parts]
    return pd.Series(pd.Categorical(speeds)[which], cells.index)


def _direction(cells: pd.Series) -> pd.Series:
    which, parts = _wind_parts(cells)
    return pd.Series(
        pd.Categorical(["" if p[1] in FAILED else p[0] for p in parts])[which],
        cells.index,
    )


def _passed_speed(cells: pd.Series) -> pd.Series:
    """The speeds in tenths of m/s, with a blank where the quality check failed."""
    which, parts = _wind_parts(cells)
    return (
        _speed(cells)
        .astype(object)
        .mask(np.array([p[4] in FAILED for p in parts])[which], "")
    )


def _gust(cells: pd.Series) -> pd.Series:
    """The gusts in OC1. One that failed its quality check becomes "suspect", since a blank would mean no gust."""
    parts = cells.astype(object).str.strip().str.partition(",")
    return parts[0].mask(parts[2].isin(FAILED), "suspect")


def _name_parts(layout: Layout) -> None:
    layout.packed = {"direction": _direction, "speed": _passed_speed}


def _annotate_csv(layout: Layout) -> None:
    locate_by_columns(layout, "STATION", "NAME", "LATITUDE", "LONGITUDE")
    _name_parts(layout)
    if layout.header[layout.value].upper() == "OC1":
        layout.origin.quantity, layout.unit, layout.codes, layout.unpack = (
            GUST,
            "0.1 m/s",
            (9999,),
            _gust,
        )


def _screen(reports: Reports, cells: pd.Series, _: Cells) -> None:
    which, parts = _wind_parts(cells)
    for flag, meaning in FAILED.items():
        reports.discard(
            np.array([p[4] == flag for p in parts])[which],
            f"quality code {flag} ({meaning})",
        )
    if restored := np.array([p[2:4] == ["C", "9999"] for p in parts])[which].sum():
        reports.origin.notice(
            f"{restored:,} reports are marked calm but have no speed, and are read as 0."
        )


def _fixed_width(sheet: Sheet, origin: Origin) -> Layout | None:
    first = next((line for line in sheet.lines if line.strip()), "")
    if not (match := FIXED_LINE.match(first)):
        return None
    rows = [
        (
            f"{s[4:10]}-{s[10:15]}",
            s[15:27],
            f"{s[60:63]},{s[63]},{s[64]},{s[65:69]},{s[69]}",
        )
        if len(s.rstrip()) >= 70
        else ("", s[15:27], "cut short")
        for s in sheet.text()
    ]
    cells = pd.DataFrame(rows, index=range(1, len(rows) + 1), dtype=object)
    layout = Layout(
        sheet,
        origin,
        SPACES,
        ["station", "characters 16-27", "characters 61-70"],
        0,
        cells=cells,
    )
    locate(
        layout, latitude=str(int(match[4]) / 1000), longitude=str(int(match[5]) / 1000)
    )
    return layout


def _lite(sheet: Sheet, origin: Origin) -> Layout | None:
    lines = [line for line in sheet.lines if line.strip()][:3]
    if not lines or not all(map(LITE_LINE.fullmatch, lines)):
        return None
    names = "year month day hour temperature dew_point pressure direction wind_speed sky rain_1h rain_6h"
    layout = Layout(sheet, origin, SPACES, names.split(), 0)
    if station := re.search(
        r"\w{6}-\d{5}(?=-\d{4})", origin.name
    ):  # only the file's name holds it
        locate(layout, station[0])
    return layout


CSV = TextFormat(
    "ISD CSV",
    CREDIT,
    signature=("DATE", "WND"),
    time=({"date": "DATE"},),
    value=("WND",),
    unit="0.1 m/s",
    station="STATION",
    codes=(9999,),
    unpack=_speed,
    screen=_screen,
    annotate=_annotate_csv,
)
FIXED_WIDTH = replace(
    CSV,
    name="ISD fixed-width",
    time=({"date": "characters 16-27"},),
    value=("characters 61-70",),
    annotate=_name_parts,
    headless=_fixed_width,
)
LITE = TextFormat(
    "ISD-Lite",
    CREDIT,
    time=({"year": "year", "month": "month", "day": "day", "clock": "hour"},),
    value=("wind_speed",),
    unit="0.1 m/s",
    codes=(-9999,),
    headless=_lite,
)
WORLDMET = TextFormat(
    "ISD through worldmet",
    CREDIT,
    signature=("code", "station", "ws", "wd", "air_temp"),
    time=({"date": "date"},),
    value=("ws",),
    unit="m/s",
    station="code",
    annotate=lambda layout: locate_by_columns(
        layout,
        "code",
        "station",
        *(("lat", "lon") if layout.sample("lat") else ("latitude", "longitude")),
    ),
)
