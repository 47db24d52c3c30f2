"""NOAA's Integrated Surface Database: CSV, fixed-width, Lite, and R's worldmet."""

import re
from dataclasses import replace
from functools import partial

import pandas as pd

from tlets.estimate.origin import GUST, WIND
from tlets_files.formats.base import RAIN, locate, trace_as, unnamed
from tlets_files.tables.layout import Format, Layout, Variable
from tlets_files.tables.sheet import SPACES, Sheet

CREDIT = "NOAA Integrated Surface Database"
FAILED = {"2": "suspect", "6": "suspect", "3": "erroneous", "7": "erroneous"}
FIXED_LINE = re.compile(
    r"\d{4}(\w{6})(\d{5})(\d{12}).([+-]\d{5})([+-]\d{6}).{19}\d{3}..\d{4}."
)
# WND: the direction, its quality, the type of report, the speed, and its quality.
WND = re.compile(r"\s*(\w*),(\w*),(\w*),(\w*),(\w*)\s*")


def failure(quality: str, meanings: dict[str, str] = FAILED) -> str:
    if quality in meanings:
        return f"quality code {quality} ({meanings[quality]})"
    return ""


def _fault(text: str) -> str:
    return failure(text.rpartition(",")[2]) if "," in text else ""


def _speed(text: str) -> str:
    parts = WND.fullmatch(text)
    if not parts:
        return text.replace(",", ";")
    if parts.group(3, 4) == ("C", "9999"):  # as many stations write a calm from 2013
        return "calm"
    return parts[4]


def _passed_speed(text: str) -> str:
    return "" if _fault(text.strip()) else _speed(text)


def _passed_direction(text: str) -> str:
    parts = WND.fullmatch(text)
    return parts[1] if parts and parts[2] not in FAILED else ""


def _fixed_width(sheet: Sheet) -> Layout | None:
    match = FIXED_LINE.match(next(filter(str.strip, sheet.lines), ""))
    if not match:
        return None
    rows = []
    for x in sheet.text():
        if len(x.rstrip()) >= 70:
            wind = f"{x[60:63]},{x[63]},{x[64]},{x[65:69]},{x[69]}"
            rows.append((f"{x[4:10]}-{x[10:15]}", x[15:27], wind))
        else:
            rows.append(("", x[15:27], "cut short"))
    cells = pd.DataFrame(rows, index=range(1, len(rows) + 1), dtype=object)
    locate(sheet.origin, "", "", f"{match[4]}e-3", f"{match[5]}e-3")
    header = ["station", "characters 16-27", "characters 61-70"]
    return Layout(sheet, SPACES, header, cells=cells)


def _name_worldmet(layout: Layout) -> None:
    locate(layout.origin, layout.first_cell("code"), layout.first_cell("station"))


SPEED = Variable(WIND, "0.1 m/s", (9999,), _speed)
CSV = Format(
    "ISD CSV",
    CREDIT,
    signature=("DATE", "WND"),
    time=("DATE",),
    values={"WND": SPEED},
    others={"OC1": Variable(GUST, "0.1 m/s", (9999,), lambda x: x.partition(",")[0])},
    station="STATION",
    fault=_fault,
    packed={"direction": _passed_direction, "speed": _passed_speed},
)
FIXED_WIDTH = replace(
    CSV,
    name="ISD fixed-width",
    time=("characters 16-27",),
    values={"characters 61 70": SPEED},
    headless=_fixed_width,
)
LITE = Format(
    "ISD-Lite",
    CREDIT,
    headless=partial(
        unnamed,
        r"(?:19|20)\d\d [01]\d [0-3]\d [0-2]\d(?: +-?\d+){8} *",
        "year month day hour temperature dew_point pressure direction wind_speed sky "
        "rain_1h rain_6h",
    ),
    time=("year,month,day,hour",),
    values={"wind speed": Variable(WIND, "0.1 m/s", (-9999,))},
    others={"rain 1h": Variable(RAIN, "0.1 mm", (-9999,), trace_as("-1"))},
    ending="rain .*",
    station_in_name=r"\w{6}-\d{5}(?=-\d{4})",
)
WORLDMET = Format(
    "ISD through worldmet",
    CREDIT,
    signature=("code", "station", "ws", "wd", "air_temp"),
    time=("date",),
    values={"ws": Variable(WIND, "m/s")},
    station="code",
    annotate=_name_worldmet,
)
