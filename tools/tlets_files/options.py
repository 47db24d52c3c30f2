"""How a file is read, and which part of it is kept.

Each declaration gives a keyword, a config key and a flag.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from os import PathLike

from tlets._support.errors import InputError
from tlets._support.settings import Declared, Option, option, options_of

CHECKED = ("height", "point", "drop_spikes", "time_format")  # besides those with limits


@dataclass(frozen=True)
class ReadOptions(Declared):
    """The keywords of `tlets.read`. docs/reading.md says when each is needed."""

    time_column: str | None = option(
        None, str, "The column of times, or several: DATE,TIME."
    )
    value_column: str | None = option(
        None, str, "The column of values, by name or number."
    )
    unit: str | None = option(
        None, str, "The unit of the values, if the file names none."
    )
    timezone: str | None = option(
        None,
        str,
        "The zone of stamps that name none: America/Los_Angeles or UTC-08:00.",
    )
    day_first: bool | None = option(
        None,
        bool,
        "The order in dates such as 01/02/2020.",
        flag="--day-first/--month-first",
    )
    station: str | None = option(None, str, "The station to keep: NAME or COLUMN=NAME.")
    decimal: str | None = option(
        None, str, "The decimal mark, . or ,", {"enum": [".", ","]}
    )
    missing: Sequence[float] = option(
        (),
        float,
        "A number that stands for a missing value. May be repeated.",
        many=True,
    )
    sheet: str | None = option(None, str, "The sheet of a workbook.")
    where: str | None = option(
        None, str, "Count only hours that meet this, such as 'humidity < 15'."
    )
    header_line: int | None = option(
        None,
        int,
        "The line that names the columns, from 1. Only its table is read.",
        {"minimum": 1},
    )
    height: float | None = option(
        None, float, "The height or level to read, if the file has several."
    )
    point: str | None = option(
        None, str, "The place to read from a netCDF grid: LATITUDE,LONGITUDE."
    )
    drop_spikes: bool | None = option(
        None,
        bool,
        "Drop spikes on reading, and so from the paper's tables too.",
        flag="--drop-spikes",
    )
    with_files: Sequence[str] = option(
        (),
        str,
        "A file whose columns --where may use, as FILE or FILE@ZONE. May be repeated.",
        many=True,
        or_one=True,
        flag="--with",
    )
    time_format: str | None = option(
        None, str, "How the times are spelt, in strftime's terms: '%Y %j %H%M'."
    )
    keep: Sequence[str] = option(
        (),
        str,
        "Use only rows with COLUMN=VALUE[,VALUE]; a value may be blank. May be "
        "repeated.",
        many=True,
        or_one=True,
    )
    combine: str | None = option(
        None,
        str,
        "How finer values become one: nearest, max, sum or mean.",
        {"enum": ["nearest", "max", "sum", "mean"]},
    )
    daily: str | None = option(
        None,
        str,
        "Bring the record to days, by their max, min, mean or sum.",
        {"enum": ["max", "min", "mean", "sum"]},
    )
    day_zone: str | None = option(
        None, str, "The zone whose days those are. Default: --timezone, or the file's."
    )
    moving_mean: int | None = option(
        None,
        int,
        "Analyse the mean over this many hours (days, if daily).",
        {"minimum": 1},
    )
    stamps: str | None = option(
        None,
        str,
        "start or end: where a stamp lies in its value's period.",
        {"enum": ["start", "end"]},
    )
    totals: str | None = option(
        None,
        str,
        "What an amount covers: its own step, a running total, or an airport's hour.",
        {"enum": ["own", "running", "airport"]},
    )
    absent: str | None = option(
        None,
        str,
        "zero or missing: what a step with no row is.",
        {"enum": ["zero", "missing"]},
    )

    def __post_init__(self) -> None:
        for name, declared in options_of(self).items():
            value = getattr(self, name)
            if declared.many:
                if isinstance(value, str | PathLike):
                    value = [value]
                if value is None:
                    value = ()
                object.__setattr__(self, name, tuple(map(declared.kind, value)))
            elif value is not None and (declared.schema or name in CHECKED):
                declared.checked(value, name)
        if not all("=" in text for text in self.keep):
            raise InputError(
                "--keep takes a column and its good values, as in --keep "
                "flag=ok,checked"
            )
        if self.with_files and not self.where:
            raise InputError(
                "--with only supplies columns for a condition; add --where"
            )
        if self.where and (self.moving_mean or self.daily not in (None, "max")):
            raise InputError(
                "an hour that fails --where has no value to average or add; of the "
                "two, use only --daily max"
            )
        if self.where and self.absent == "zero":
            raise InputError(
                "a step with no row cannot meet or fail --where; leave out one of "
                "--where and --absent zero"
            )


# A study's keys, besides its source: how to read it, what to keep, and what to ask.
RECORD_KEYS = options_of(ReadOptions) | {
    "season": Option(
        str,
        "The first and last day, as 09-22:12-22. Default: the whole year.",
        {"type": ["string", "array", "null"]},
    ),
    "years": Option(
        str,
        "The first and last year, as 1973:2019.",
        {"type": ["string", "array", "integer", "null"]},
    ),
    "below": Option(
        bool, "Spells are low ones, such as calms, cold or low flow.", flag="--below"
    ),
}
LABEL_KEYS = {
    "name": Option(str, "The station's name in the outputs."),
    "credit": Option(str, "Whom the data come from."),
    "latitude": Option(float, "Degrees north.", {"minimum": -90, "maximum": 90}),
    "longitude": Option(float, "Degrees east.", {"minimum": -180, "maximum": 180}),
}
QUESTION_KEYS = {
    "threshold": Option(
        str,
        "Ask about spells beyond this: 25mph, or a number in the file's unit. "
        "May be repeated.",
        {"type": ["number", "string"]},
        many=True,
        or_one=True,
    ),
    "duration": Option(
        float,
        "... that last this many hours (days, if daily). Alone, it asks for a "
        "return level. May be repeated.",
        {"exclusiveMinimum": 0},
        many=True,
        or_one=True,
    ),
    "lull": Option(
        float,
        "Let a spell survive this many hours on the other side of the threshold.",
        {"minimum": 0},
    ),
    "periods": Option(
        float,
        "A return period, in seasons. May be repeated. Default: 2 5 10 20 50.",
        {"exclusiveMinimum": 1, "maximum": 1000, "minItems": 1},
        many=True,
        or_one=True,
        flag="--period",
    ),
    "show_zone": Option(
        str, "The zone in which dates and hours are shown, such as America/Los_Angeles."
    ),
}
