"""Checks that turn arguments into arrays, and a dated series into its steps."""

from typing import Any, Protocol, TypeAlias, TypeGuard

import numpy as np
from numpy.typing import ArrayLike, NDArray

from tlets._support.errors import InputError

FloatArray = NDArray[np.float64]
IntArray = NDArray[np.int64]
BoolArray = NDArray[np.bool_]
Seed = int | np.random.Generator | np.random.SeedSequence | None
# A number, an array or a pandas Series: whichever kind the argument was.
SameKind: TypeAlias = Any

MAX_STEPS = 200_000_000


class Dated(Protocol):
    """A pandas Series with a time index. The library does not import pandas."""

    index: Any
    attrs: dict[str, Any]


def floats(x: ArrayLike, name: str, *, gaps: bool = False) -> FloatArray:
    """`x` as a non-empty array of finite numbers. With `gaps`, NaN is allowed too."""
    try:
        if np.iscomplexobj(x):
            raise TypeError("it is complex")
        if isinstance(x, np.ma.MaskedArray):
            x = np.ma.filled(x.astype(float), np.nan)
        array = np.asarray(x, dtype=float)
    except (TypeError, ValueError) as error:
        raise InputError(f"{name} must hold real numbers ({error})") from None
    if array.size == 0:
        raise InputError(f"{name} is empty; give at least one value")
    if np.isinf(array).any():
        raise InputError(f"{name} holds an infinity; every value must be finite")
    if not gaps and np.isnan(array).any():
        raise InputError(f"{name} holds NaN; every value must be a number")
    return array


def vector(x: ArrayLike, name: str, *, gaps: bool = False) -> FloatArray:
    """`x` as a one-dimensional array, checked as in `floats`."""
    array = floats(x, name, gaps=gaps)
    if array.ndim != 1:
        raise InputError(
            f"{name} must have one dimension, but its shape is {array.shape}"
        )
    if gaps and np.isnan(array).all():
        raise InputError(f"{name} holds only NaN; give at least one value")
    return array


def present(x: ArrayLike, name: str) -> FloatArray:
    """The values of a series that are not missing."""
    array = vector(x, name, gaps=True)
    return array[~np.isnan(array)]


def non_negative(x: FloatArray, name: str) -> FloatArray:
    if (x < 0).any():
        raise InputError(
            f"{name} holds negative values (down to {np.nanmin(x):g}) but must be on "
            "the positive scale; move it there first, for example with to_frechet"
        )
    return x


def whole(value: object, name: str, minimum: int = 0) -> int:
    is_number = not isinstance(value, bool)
    if is_number and isinstance(value, int | np.integer) and value >= minimum:
        return int(value)
    raise InputError(
        f"{name} must be a whole number of at least {minimum}, not {value!r}"
    )


def finite(value: object, name: str) -> float:
    is_number = not isinstance(value, bool)
    if is_number and isinstance(value, int | float | np.number) and np.isfinite(value):
        return float(value)
    raise InputError(f"{name} must be a finite number, not {value!r}")


def threshold_for(x: ArrayLike, threshold: object) -> float:
    """The threshold at the precision of `x`, so that an equal value is not above it."""
    value = finite(threshold, "threshold")
    dtype = getattr(x, "dtype", np.dtype(float))
    if dtype.kind == "f":
        return float(dtype.type(value))
    return value


def probability(value: object, name: str) -> float:
    if not isinstance(value, float | np.floating) or not 0 < value < 1:
        raise InputError(f"{name} must lie strictly between 0 and 1, not {value!r}")
    return float(value)


def generator(seed: Seed) -> np.random.Generator:
    try:
        return np.random.default_rng(seed)
    except (TypeError, ValueError):
        raise InputError(
            f"seed must be a whole number of at least 0, not {seed!r}"
        ) from None


def is_dated(x: object) -> TypeGuard[Dated]:
    """Whether `x` is a pandas Series with a time index."""
    index = getattr(x, "index", None)
    return hasattr(index, "asi8") and hasattr(index, "freq")


def like(x: SameKind, values: FloatArray) -> SameKind:
    """`values` with the index of `x` if that is a Series, which so keeps its dates."""
    if hasattr(x, "iloc") and x.ndim == 1:
        return type(x)(values, index=x.index, name=x.name)
    return values[()]


def as_steps(x: ArrayLike, name: str) -> FloatArray:
    """`x` as consecutive steps, with NaN for each missing one.

    A dated Series is placed by its stamps.
    """
    values = vector(x, name, gaps=True)
    if not is_dated(x) or len(values) == 1:
        return values
    index = x.index
    if index.hasnans or index.has_duplicates:
        raise InputError(
            f"{name} has missing or repeated time stamps; keep one value for each stamp"
        )
    if getattr(index, "tz", None) is not None and (index == index.normalize()).all():
        # A local day is one step, though it may last 23 or 25 hours.
        index = index.tz_localize(None)
    order = np.argsort(index.asi8)
    if x.index.freq is not None and x.index.dtype.kind in "mM":
        return values[order]
    stamps = index.asi8[order]
    step = most_common(np.diff(stamps))
    positions, remainder = np.divmod(stamps - stamps[0], step)
    if remainder.any():
        stray = index[order][np.argmax(remainder > 0)]
        raise InputError(
            f"{name} is not on a regular time axis (see {stray}); "
            "resample it to one step first"
        )
    if positions[-1] > MAX_STEPS:
        raise InputError(
            f"{name} spans {positions[-1]:,} steps; look for a stray time stamp"
        )
    return spread(values[order], positions)


def most_common(values: IntArray) -> int:
    distinct, counts = np.unique(values, return_counts=True)
    return int(distinct[np.argmax(counts)])


def spread(values: FloatArray, positions: IntArray) -> FloatArray:
    """`values` at their increasing `positions`, with NaN between."""
    steps = np.full(positions[-1] + 1, np.nan)
    steps[positions] = values
    return steps


def shorten_gaps(positions: IntArray, reach: int) -> IntArray:
    """Positions from 0, with each long gap cut to `reach` steps.

    Nothing that looks at most `reach` steps ahead can tell the difference, and the nine
    months between two autumns no longer cost time.
    """
    strides = np.minimum(np.diff(positions), reach + 1)
    return np.concatenate([[0], np.cumsum(strides)])


def check_lag(lag: int, name: str, steps: FloatArray) -> int:
    if whole(lag, name) >= len(steps):
        raise InputError(
            f"{name} reaches {lag}, but x has only {len(steps)} steps; "
            "use a shorter lag"
        )
    return lag


def dependence_function(sigma: ArrayLike) -> FloatArray:
    values = vector(sigma, "sigma")
    if abs(values[0] - 1) > 1e-6:
        raise InputError(
            f"sigma must start with 1 at lag 0, not {values[0]:g}; put the 1 in front, "
            "or divide a raw TPDF by its first value"
        )
    return values
