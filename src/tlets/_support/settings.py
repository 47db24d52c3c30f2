"""The settings of the method, each with its default, check, config key and flag."""

import difflib
import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, fields, replace
from numbers import Integral, Real
from typing import Any, Self

from tlets._support.errors import InputError

LEVELS = (0.95, 0.98, 0.99, 0.995, 0.999)
MIN_REACH = 48
DAILY_LAGS = 14  # a month of lags would be a third of a season, and mostly noise
MOST_REPLICATES = 1_000_000  # these already take hours
PROBABILITY = {"exclusiveMinimum": 0, "exclusiveMaximum": 1}


@dataclass(frozen=True)
class Option:
    """One value that a user can set. `schema` has its limits, as in JSON Schema."""

    kind: type
    help: str
    schema: Mapping[str, Any] = field(default_factory=dict)
    many: bool = False  # a list of values of that kind
    or_one: bool = False  # ... for which a single value may stand
    flag: str = ""  # on the command line, if it is not the name
    section: str = ""  # of the config, if it is not the top level
    key: str = ""  # within that section, if it is not the name

    def checked(self, value: object, name: str) -> Any:
        """`value` in Python's own types, or an error that says what it must be."""
        if not self.many:
            return self._one(value, name)
        if isinstance(value, str) or not isinstance(value, Iterable):
            raise InputError(f"{name} must be a list of values, not {value!r}")
        values = tuple(self._one(item, name) for item in value)
        fewest = self.schema.get("minItems", 0)
        most = self.schema.get("maxItems", math.inf)
        if not values and fewest:
            raise InputError(f"{name} is empty; give at least one")
        if not fewest <= len(values) <= most:
            raise InputError(f"{name} must hold {most} values, not {value!r}")
        return values

    def _one(self, value: object, name: str) -> object:
        if "enum" in self.schema:
            valid = value in self.schema["enum"]
            wanted = "be " + " or ".join(self.schema["enum"])
        elif self.kind is bool:
            valid = value in (True, False)
            wanted = "be true or false"
        elif self.kind is str:
            valid = isinstance(value, str)
            wanted = "be text"
        else:
            valid = self._allows(value)
            wanted = self._describe_range()
        if not valid:
            raise InputError(f"{name} must {wanted}, not {value!r}")
        return self.kind(value)

    def _allows(self, value: object) -> bool:
        """Whether `value` is a number of the right kind, within the limits."""
        if isinstance(value, bool) or not isinstance(value, Real):
            return False
        if self.kind is int and not isinstance(value, Integral):
            return False
        above = self.schema.get("exclusiveMinimum", -math.inf)
        below = self.schema.get("exclusiveMaximum", math.inf)
        least = self.schema.get("minimum", -math.inf)
        most = self.schema.get("maximum", math.inf)
        return above < float(value) < below and least <= float(value) <= most

    def _describe_range(self) -> str:
        limits = self.schema
        if "exclusiveMaximum" in limits:
            low, high = limits["exclusiveMinimum"], limits["exclusiveMaximum"]
            return f"lie strictly between {low} and {high}"
        bounds = []
        if "exclusiveMinimum" in limits:
            bounds.append(f"above {limits['exclusiveMinimum']:,}")
        if "minimum" in limits:
            bounds.append(f"of at least {limits['minimum']:,}")
        if "maximum" in limits:
            bounds.append(f"of at most {limits['maximum']:,}")
        kind = "whole" if self.kind is int else "finite"
        return f"be a {kind} number {' and '.join(bounds)}".strip()


def option(
    default: object,
    kind: type,
    help: str,
    schema: Mapping[str, Any] | None = None,
    **more: Any,
) -> Any:
    """A field of a dataclass that users set."""
    declared = Option(kind, help, schema or {}, **more)
    return field(default=default, metadata={"option": declared})


def options_of(declaration: Any) -> dict[str, Option]:
    return {one.name: one.metadata["option"] for one in fields(declaration)}


def suggestion(name: str, known: Iterable[str], plural: str) -> str:
    """The hint for an unknown name: the closest `known` one, or else all of them."""
    names = list(known)
    close = difflib.get_close_matches(name, names, 1)
    if close:
        return f"did you mean {close[0]}?"
    return f"the {plural} are {', '.join(names)}"


class Declared:
    """The base of the dataclasses of options. A misspelt keyword is an InputError."""

    def __new__(cls, *_: object, **given: object) -> Self:
        known = options_of(cls)
        for name in given:
            if name not in known:
                hint = suggestion(name, known, "keywords")
                raise InputError(f"unknown keyword {name!r}; {hint}")
        return super().__new__(cls)


@dataclass(frozen=True)
class Settings(Declared):
    """What `tlets.analyse` and `tlets.fit_model` take as keywords.

    docs/method.md gives their meaning. The defaults follow the paper where it gives a
    value, except that the fit is calibrated.
    """

    seed: int = option(1, int, "The seed of all simulations.", {"minimum": 0})
    replicates: int = option(
        200,
        int,
        "Simulated records for each model.",
        {"minimum": 1, "maximum": MOST_REPLICATES},
    )
    threshold_quantile: float = option(
        0.975, float, "Where the GPD tail starts.", PROBABILITY, section="marginal"
    )
    max_lag: int = option(
        30, int, "The lags that are fitted.", {"minimum": 2}, section="tpdf"
    )
    radial_quantile: float = option(
        0.975, float, "The TPDF's radial threshold.", PROBABILITY, section="tpdf"
    )
    bias_correction: bool = option(
        True, bool, "Subtract the mean before the TPDF.", section="tpdf"
    )
    gaussian_fit: str = option(
        "mle",
        str,
        "mle or acf: the fit of the Gaussian model.",
        {"enum": ["acf", "mle"]},
        section="gaussian",
        key="fit",
    )
    levels: tuple[float, ...] = option(
        LEVELS,
        float,
        "A quantile level of the tables. May be repeated.",
        PROBABILITY | {"minItems": 1, "uniqueItems": True},
        many=True,
        flag="--level",
    )
    resamples: int | None = option(
        None,
        int,
        "Resamples behind each interval. Default: as many as replicates.",
        {"minimum": 0, "maximum": MOST_REPLICATES},
    )
    gaps: str = option(
        "keep", str, "keep or concatenate.", {"enum": ["keep", "concatenate"]}
    )
    order: tuple[int, int] = option(
        (1, 1),
        int,
        "The order p q of the ARMA models.",
        {"minimum": 0, "maximum": 5, "minItems": 2, "maxItems": 2},
        many=True,
    )
    faults: str = option(
        "leave_out",
        str,
        "keep or drop: whether doubtful values are real. The default leaves out only "
        "certain faults.",
        {"enum": ["leave_out", "keep", "drop"]},
    )
    as_of: str = option(
        "present",
        str,
        "present or whole: the climate that the answers are for, if the record has "
        "changed.",
        {"enum": ["present", "whole"]},
    )
    daily_max_lag: int | None = option(
        None,
        int,
        "The lags for a daily record. Default: max_lag if that is given, or else "
        f"{DAILY_LAGS}.",
        {"minimum": 2},
        section="tpdf",
    )
    estimator: str = option(
        "calibrated",
        str,
        "calibrated or paper: the fit of the transformed-linear model.",
        {"enum": ["calibrated", "paper"]},
    )
    linear_real_fit: str = option(
        "plain",
        str,
        "plain or shrunk: the two-sided TPDF to which the linear model on the real "
        "line is fitted.",
        {"enum": ["plain", "shrunk"]},
    )
    year_start: str | None = option(
        None,
        str,
        "The first day of a year, as 10-01, where no season is given. Default: the "
        "first of the month that is farthest from the extremes.",
    )

    def __post_init__(self) -> None:
        for name, declared in options_of(self).items():
            value = getattr(self, name)
            if value is not None or getattr(Settings, name) is not None:
                object.__setattr__(self, name, declared.checked(value, name))
        if sum(self.order) > self.max_lag:
            raise InputError(
                f"order {self.order} can have at most max_lag = {self.max_lag} "
                "parameters"
            )

    @classmethod
    def given(cls, **keywords: Any) -> Self:
        """A user's settings. If they name no lags, a daily record has `DAILY_LAGS`."""
        if "max_lag" not in keywords:
            keywords.setdefault("daily_max_lag", DAILY_LAGS)
        return cls(**keywords)

    def for_step(self, step_hours: int) -> Self:
        """The settings for values `step_hours` apart. Days have their own lags."""
        if step_hours >= 24 and self.daily_max_lag:
            return replace(self, max_lag=self.daily_max_lag)
        return self

    @property
    def reach(self) -> int:
        """The longest lag that any estimate looks at."""
        return max(self.max_lag, MIN_REACH)

    @property
    def n_resamples(self) -> int:
        return self.replicates if self.resamples is None else self.resamples
