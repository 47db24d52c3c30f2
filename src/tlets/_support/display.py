"""Summaries, numbers and parameters in print."""

import math

from tlets._support.table import Table

GREEK = {"phi": "φ", "theta": "θ", "xi": "ξ"}


class PrintsSummary:
    """A result that shows its `summary()` when printed, or displayed in a notebook."""

    def summary(self) -> Table:
        raise NotImplementedError

    def __str__(self) -> str:
        return self.summary().as_text()

    def _repr_html_(self) -> str:
        return self.summary().as_html()


def number(value: float, digits: int = 2) -> str:
    if not math.isfinite(value):
        return "n/a"
    return f"{value:z.{digits}f}"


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
    rows = []
    for name, value in parameters.items():
        remark = "on a bound" if name in on_bound else ""
        rows.append([name, f"{value:.4f}", remark])
    return rows


def symbol(name: str) -> str:
    """A parameter's name as the paper writes it: phi2 is φ2."""
    stem = name.rstrip("0123456789")
    return GREEK.get(stem, stem) + name.removeprefix(stem)


def parameters_text(
    parameters: dict[str, float], on_bound: tuple[str, ...] = ()
) -> str:
    texts = []
    for name, value in parameters.items():
        text = f"{symbol(name)} = {number(value, 3)}"
        if name in on_bound:
            text += " (on its bound)"
        texts.append(text)
    return ", ".join(texts) or "none"
