"""Summaries, numbers and parameters in print."""

import math
from typing import Any

GREEK = {"phi": "φ", "theta": "θ", "xi": "ξ"}


def prints_summary(kind: Any) -> Any:
    """Make a class show its `summary()` when it is printed, or displayed in a notebook."""
    kind.__str__ = lambda self: self.summary().as_text()
    kind._repr_html_ = lambda self: self.summary().as_html()
    return kind


def number(value: float, digits: int = 2) -> str:
    return f"{value:z.{digits}f}" if math.isfinite(value) else "n/a"


def figures(value: float) -> str:
    """About two significant figures, and never an exponent."""
    if not math.isfinite(value) or value == 0:
        return number(value, 0)
    rounded = float(f"{value:.2g}")
    decimals = max(0, 1 - math.floor(math.log10(abs(rounded))))
    return f"{value:,.{decimals}f}"


def parameter_rows(
    parameters: dict[str, float], on_bound: tuple[str, ...]
) -> list[list[str]]:
    return [
        [name, f"{x:.4f}", "on a bound" if name in on_bound else ""]
        for name, x in parameters.items()
    ]


def symbol(name: str) -> str:
    """A parameter's name as the paper writes it: phi2 is φ2."""
    stem = name.rstrip("0123456789")
    return GREEK.get(stem, stem) + name.removeprefix(stem)


def parameters_text(
    parameters: dict[str, float], on_bound: tuple[str, ...] = ()
) -> str:
    texts = [
        f"{symbol(name)} = {number(value, 3)}"
        + (" (on its bound)" if name in on_bound else "")
        for name, value in parameters.items()
    ]
    return ", ".join(texts) or "none"
