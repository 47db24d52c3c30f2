"""Everything that a user can set. Each line gives a keyword, a key of the config and an option of the command."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, Self

from tlets.core.errors import InputError
from tlets.core.options import Declared, Option, option, options_of

LEVELS = (0.95, 0.98, 0.99, 0.995, 0.999)
MIN_REACH = 48
DAILY_LAGS = 14  # a month of lags would be a third of a season, and mostly noise
MOST_REPLICATES = 1_000_000  # these already take hours
PROBABILITY = {"exclusiveMinimum": 0, "exclusiveMaximum": 1}


# fmt: off
@dataclass(frozen=True)
class Settings(Declared):
    """What `tlets.analyse` and `tlets.fit_model` take as keywords. docs/method.md gives their meaning.

    The defaults follow the paper, where it gives a value.
    """

    seed: int = option(
        1, int, "The seed of all simulations.", {"minimum": 0}, stage="seed")
    replicates: int = option(
        200, int, "Simulated records for each model.", {"minimum": 1, "maximum": MOST_REPLICATES}, stage="replicates")
    threshold_quantile: float = option(
        0.975, float, "Where the GPD tail starts.", PROBABILITY, section="marginal", stage="marginal")
    max_lag: int = option(
        30, int, "The lags that are fitted.", {"minimum": 2}, section="tpdf", stage="tpdf")
    radial_quantile: float = option(
        0.975, float, "The TPDF's radial threshold.", PROBABILITY, section="tpdf", stage="tpdf")
    bias_correction: bool = option(
        True, bool, "Subtract the mean before the TPDF.", section="tpdf", stage="tpdf")
    gaussian_fit: str = option(
        "acf", str, "acf or mle.", {"enum": ["acf", "mle"]}, section="gaussian", key="fit", stage="families")
    levels: tuple[float, ...] = option(
        LEVELS, float, "A quantile level of the tables. May be repeated.",
        PROBABILITY | {"minItems": 1, "uniqueItems": True}, many=True, flag="--level", stage="levels")
    resamples: int | None = option(
        None, int, "Resamples behind each interval. Default: as many as replicates.",
        {"minimum": 0, "maximum": MOST_REPLICATES},
        stage="resamples")
    gaps: str = option(
        "keep", str, "keep or concatenate.", {"enum": ["keep", "concatenate"]}, stage="record")
    order: tuple[int, int] = option(
        (1, 1), int, "The order p q of the ARMA models.",
        {"minimum": 0, "maximum": 5, "minItems": 2, "maxItems": 2}, many=True, stage="families")
    odd_seasons: str = option(
        "leave_out", str, "leave_out or keep: a season whose whole level is far from the others', in the answers.",
        {"enum": ["leave_out", "keep"]}, stage="actual")
    daily_max_lag: int | None = option(
        None, int, f"The lags for a daily record. Default: max_lag if that is given, or else {DAILY_LAGS}.",
        {"minimum": 2}, section="tpdf", stage="tpdf")
    # fmt: on

    def __post_init__(self) -> None:
        for name, declared in options_of(self).items():
            value = getattr(self, name)
            if value is not None or getattr(Settings, name) is not None:
                object.__setattr__(self, name, declared.checked(value, name))
        if not 0 < sum(self.order) <= self.max_lag:
            raise InputError(f"order {self.order} must have between 1 and max_lag = {self.max_lag} parameters")

    @classmethod
    def given(cls, **keywords: Any) -> Self:
        """The settings for a user's keywords. Unless these name the lags, a daily record gets its own number."""
        return cls(**keywords if "max_lag" in keywords else {"daily_max_lag": DAILY_LAGS} | keywords)

    def for_step(self, step_hours: int) -> Self:
        """The settings as they apply to a record whose values are `step_hours` apart."""
        return replace(self, max_lag=self.daily_max_lag) if step_hours >= 24 and self.daily_max_lag else self

    @property
    def reach(self) -> int:
        """The longest lag that any estimate looks at."""
        return max(self.max_lag, MIN_REACH)

    @property
    def n_resamples(self) -> int:
        return self.replicates if self.resamples is None else self.resamples

    def of_stages(self, *stages: str) -> dict[str, Any]:
        """The settings that act on these stages."""
        return {name: getattr(self, name) for name, one in options_of(self).items() if one.stage in stages}


@dataclass(frozen=True)
class ReadOptions(Declared):
    """The keywords of `tlets.read`: what a file does not say itself. docs/reading.md says when each is needed."""

    time_column: str | None = option(None, str, "The column of times, or several: DATE,TIME.")
    value_column: str | None = option(None, str, "The column of values, by name or number.")
    unit: str | None = option(None, str, "The unit of the values, if the file names none.")
    timezone: str | None = option(None, str, "The zone of stamps that name none: America/Los_Angeles or UTC-08:00.")
    day_first: bool | None = option(
        None, bool, "The order in dates such as 01/02/2020.", flag="--day-first/--month-first"
    )
    station: str | None = option(None, str, "The station to keep: NAME or COLUMN=NAME.")
    decimal: str | None = option(None, str, "The decimal mark, . or ,", {"enum": [".", ","]})
    missing: Sequence[float] = option(
        (), float, "A number that stands for a missing value. May be repeated.", many=True
    )
    sheet: str | None = option(None, str, "The sheet of a workbook.")
    where: str | None = option(None, str, "Count only hours that meet this, such as 'humidity < 15'.")
    header_line: int | None = option(
        None, int, "The line that names the columns, from 1. Only its table is read.", {"minimum": 1}
    )
    height: float | None = option(None, float, "The height or level to read, if the file has several.")
    point: str | None = option(None, str, "The place to read from a netCDF grid: LATITUDE,LONGITUDE.")
    drop_spikes: bool | None = option(None, bool, "Drop isolated spikes.", flag="--drop-spikes")

    def __post_init__(self) -> None:
        for name in ("header_line", "height", "point", "drop_spikes"):
            if getattr(self, name) is not None:
                options_of(self)[name].checked(getattr(self, name), name)


# The keys of a study, besides its source: how to read its record, which part to keep, and what to ask.
RECORD_KEYS = options_of(ReadOptions) | {
    "season": Option(
        str, "The first and last day, as 09-22:12-22. Default: the whole year.", {"type": ["string", "array", "null"]}
    ),
    "years": Option(str, "The first and last year, as 1973:2019.", {"type": ["string", "array", "integer", "null"]}),
    "below": Option(bool, "Spells are low ones, such as calms, cold or low flow.", flag="--below"),
}
QUESTION_KEYS = {
    "threshold": Option(
        str, "Ask about spells beyond this: 25mph, or a number in the file's unit. May be repeated.",
        {"type": ["number", "string"]}, many=True, or_one=True),
    "duration": Option(
        float, "... that last this many hours (days, if daily). May be repeated.", {"exclusiveMinimum": 0},
        many=True, or_one=True),
    "lull": Option(float, "Let a spell survive this many hours on the other side of the threshold.", {"minimum": 0}),
    "periods": Option(
        float, "A return period, in seasons. May be repeated. Default: 2 5 10 20 50.",
        {"exclusiveMinimum": 1, "maximum": 1000, "minItems": 1}, many=True, or_one=True, flag="--period"),
    "show_zone": Option(str, "The zone in which dates and hours are shown, such as America/Los_Angeles."),
}
LABEL_KEYS = {
    "name": Option(str, "The station's name in the outputs."),
    "credit": Option(str, "Whom the data come from."),
    "latitude": Option(float, "Degrees north.", {"minimum": -90, "maximum": 90}),
    "longitude": Option(float, "Degrees east.", {"minimum": -180, "maximum": 180}),
}
