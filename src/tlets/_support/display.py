"""Short reprs, and numbers and parameters in print."""

import math
from collections.abc import Callable, Mapping
from dataclasses import fields, is_dataclass
from typing import Any, TypeVar

import numpy as np

Class = TypeVar("Class", bound=type)
FEW = 6  # the most items that a repr lists
GREEK = {"phi": "φ", "theta": "θ", "xi": "ξ"}


def brief(shown: str = "") -> Callable[[Class], Class]:
    """Give a class a short repr: the attributes that `shown` names, or else every field of a dataclass.

    >>> @brief("error values")
    ... class Curve:
    ...     name, values, error = "flat", np.ones(500), 1 / 3
    >>> Curve()
    Curve(error=0.3333, values=<500 values>)
    """

    def decorate(kind: Any) -> Any:
        kind._shown, kind.__repr__ = shown.split(), _short_repr
        return kind

    return decorate


def prints_summary(kind: Any) -> Any:
    """Make a class show its `summary()` when it is printed, or displayed in a notebook."""
    kind.__str__ = lambda self: self.summary().as_text()
    kind._repr_html_ = lambda self: self.summary().as_html()
    return kind


def _short_repr(value: Any) -> str:
    name, parts = type(value).__name__, _parts(value)
    line = f"{name}({', '.join(parts)})"
    return line if len(line) <= 110 else f"{name}(\n    " + ",\n    ".join(parts) + ")"


def briefly(value: Any, room: int = 200) -> str:
    """`value` to four significant figures. What does not fit in `room` characters gives only its size or type."""
    if isinstance(value, np.ndarray | np.generic):
        if value.size > FEW:
            return f"<{' x '.join(f'{n:,}' for n in value.shape)} values>"
        value = value.tolist()
    if isinstance(value, float):
        return f"{value:z.4g}"
    if isinstance(value, str):
        return repr(value if len(value) <= room else value[:room] + "...")
    if isinstance(value, Mapping):
        text = "{" + ", ".join(f"{key}: {briefly(item, room)}" for key, item in value.items()) + "}"
        keys = f"<{', '.join(map(str, value))}>"
        return next((t for t in (text, keys) if len(t) <= room), f"<{len(value):,} items>")
    if isinstance(value, list | tuple):
        items = ", ".join(briefly(item, room) for item in value[:FEW])
        if len(value) > FEW or len(items) > room:
            return f"<{len(value):,} items>"
        return f"[{items}]" if isinstance(value, list) else f"({items}{',' * (len(value) == 1)})"
    # An interval is a dataclass too, but its own repr is the shorter.
    spelt_out = hasattr(value, "_shown") or (is_dataclass(value) and not hasattr(value, "lower"))
    text = f"{type(value).__name__}({', '.join(_parts(value))})" if spelt_out else repr(value)
    return text if len(text) <= room and "\n" not in text else f"<{type(value).__name__}>"


def _parts(value: Any) -> list[str]:
    every = [f.name for f in fields(value) if f.repr] if is_dataclass(value) else []
    texts = {name: briefly(getattr(value, name)) for name in getattr(value, "_shown", ()) or every}
    return [f"{name}={text}" for name, text in texts.items() if text not in ("''", "()")]


def number(value: float, digits: int = 2) -> str:
    return f"{value:z.{digits}f}" if math.isfinite(value) else "n/a"


def parameter_rows(parameters: dict[str, float], on_bound: tuple[str, ...]) -> list[list[str]]:
    return [[name, f"{x:.4f}", "on a bound" if name in on_bound else ""] for name, x in parameters.items()]


def symbol(name: str) -> str:
    """A parameter's name as the paper writes it: phi2 is φ2."""
    stem = name.rstrip("0123456789")
    return GREEK.get(stem, stem) + name.removeprefix(stem)


def parameters_text(parameters: dict[str, float], on_bound: tuple[str, ...] = ()) -> str:
    texts = [
        f"{symbol(name)} = {number(value, 3)}" + (" (on its bound)" if name in on_bound else "")
        for name, value in parameters.items()
    ]
    return ", ".join(texts) or "none"
