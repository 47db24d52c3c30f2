"""How a table marks a model whose fit ends on a bound."""

from collections.abc import Iterable
from typing import Protocol

from tlets._support.display import symbol

MARK = "*"


class Fit(Protocol):
    @property
    def parameters(self) -> dict[str, float]: ...

    @property
    def on_bound(self) -> tuple[str, ...]: ...


def marked(text: str, on_bound: tuple[str, ...]) -> str:
    """`text`, with the mark if any parameter is on a bound."""
    if on_bound:
        return text + MARK
    return text


def bounds_note(titled_fits: Iterable[tuple[str, Fit]]) -> str:
    """The note that names the marked models and their parameters, if there are any."""
    cases = []
    for title, fit in titled_fits:
        values = []
        for name in fit.on_bound:
            values.append(f"{symbol(name)} = {fit.parameters[name]:z.4g}")
        if values:
            cases.append(f"{title} ({', '.join(values)})")
    if not cases:
        return ""
    return f"{MARK} The fit ends on a bound: {'; '.join(cases)}."
