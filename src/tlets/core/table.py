"""A table, which prints as text, displays as HTML, and is written as CSV, Markdown and LaTeX."""

import csv
import html
import io
import math
import re
from collections.abc import Mapping
from dataclasses import dataclass, field, fields, is_dataclass
from pathlib import Path
from typing import Any, ClassVar

import numpy as np

from tlets.core import latex
from tlets.core.errors import InputError
from tlets.core.files import PathLike, write_text

OURS = "Our addition, not in the paper."
FEW = 6  # the most items that a repr lists
GREEK = {"phi": "φ", "theta": "θ", "xi": "ξ"}


@dataclass(frozen=True, repr=False)
class Table:
    """`header` and `rows` are rounded for reading. `data` holds the same at full precision, for the CSV.

    `facts` are labelled values that a summary shows above its rows.
    """

    caption: str
    header: list[str]
    rows: list[list[str]]
    data: list[dict[str, Any]] = field(default_factory=list)
    note: str = ""
    facts: dict[str, str] = field(default_factory=dict)
    columns: tuple[str, ...] = ()  # of the CSV, for a table that may have no rows
    label: str = ""  # for LaTeX's \ref

    @property
    def title(self) -> str:
        return self.caption

    @property
    def notes(self) -> list[str]:
        return self.note.splitlines()

    def as_csv(self) -> str:
        text = io.StringIO()
        writer = csv.DictWriter(
            text, list(dict.fromkeys(key for row in [self.columns, *self.data] for key in row))
        )
        writer.writeheader()
        writer.writerows({key: csv_cell(value) for key, value in row.items()} for row in self.data)
        return text.getvalue().replace("\r\n", "\n")

    def as_markdown(self) -> str:
        lines = ["| " + " | ".join(map(_markdown, row)) + " |" for row in [self.header, *self.rows]]
        lines.insert(1, "|" + "---|" * len(self.header))
        parts = [f"**{_markdown(self.caption)}**", "\n".join(lines), _markdown(self.note)]
        return "\n\n".join(filter(None, parts)) + "\n"

    def as_text(self) -> str:
        grid = [self.header, *self.rows]
        widths = [max(map(len, column)) for column in zip(*grid, strict=True)]
        header, *rows = ("   ".join(map(str.ljust, row, widths)).rstrip() for row in grid)
        facts = [f"{name}: {value}" for name, value in self.facts.items()]
        width = max(map(len, [header, *rows, *facts]))
        heavy, light = "=" * width, "-" * width
        return "\n".join([self.caption, *facts, heavy, header, light, *rows, heavy, *self.notes])

    def as_html(self) -> str:
        def row(cells: list[str], tag: str = "td") -> str:
            return "<tr>" + "".join(f"<{tag}>{html.escape(cell)}</{tag}>" for cell in cells) + "</tr>"

        facts = "".join(row([name, value]) for name, value in self.facts.items())
        return (
            f"<p><strong>{html.escape(self.caption)}</strong></p><table>{facts}</table>"
            f"<table>{row(self.header, 'th')}{''.join(map(row, self.rows))}</table>"
            + "".join(f"<p>{html.escape(note)}</p>" for note in self.notes)
        )

    def as_latex(self) -> str:
        return latex.table(self.header, self.rows, f"{self.caption} {self.note}", self.label)

    def as_tabular(self) -> str:
        """The LaTeX `tabular` alone, for a caption of your own."""
        return latex.tabular(self.header, self.rows)

    def files(self, stem: str) -> dict[str, str]:
        return {
            f"{stem}.csv": self.as_csv(),
            f"{stem}.md": self.as_markdown(),
            f"{stem}.tabular.tex": self.as_tabular(),
            f"{stem}.tex": self.as_latex(),
        }

    def save(self, path: PathLike) -> None:
        """Write the form that the end of `path` names: .csv, .md, .tex or .tabular.tex."""
        texts = [text for ending, text in self.files("").items() if Path(path).name.endswith(ending)]
        if not texts:
            raise InputError(f"path must end in .csv, .md or .tex, not {path}")
        write_text(path, texts[0])

    __repr__ = as_text
    _repr_html_ = as_html
    _repr_markdown_ = as_markdown


class Brief:
    """A result whose repr is short: the attributes that `shown` names, or else every field of a dataclass.

    >>> @dataclass
    ... class Curve(Brief, shown="error values"):
    ...     name: str
    ...     values: np.ndarray
    ...     error: float
    >>> Curve("flat", np.ones(500), 1 / 3)
    Curve(error=0.3333, values=<500 values>)
    """

    _shown: ClassVar[tuple[str, ...]] = ()

    def __init_subclass__(cls, shown: str = "") -> None:
        super().__init_subclass__()
        cls._shown = tuple(shown.split()) or cls._shown
        # `dataclass` replaces an inherited repr, but keeps one that the class itself holds.
        cls.__repr__ = cls.__repr__  # type: ignore[method-assign]

    def __repr__(self) -> str:
        parts = _parts(self)
        line = f"{type(self).__name__}({', '.join(parts)})"
        return line if len(line) <= 110 else f"{type(self).__name__}(\n    " + ",\n    ".join(parts) + ")"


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
    spelt_out = isinstance(value, Brief) or (is_dataclass(value) and not hasattr(value, "lower"))
    text = f"{type(value).__name__}({', '.join(_parts(value))})" if spelt_out else repr(value)
    return text if len(text) <= room and "\n" not in text else f"<{type(value).__name__}>"


def _parts(value: Any) -> list[str]:
    every = [f.name for f in fields(value) if f.repr] if is_dataclass(value) else []
    texts = {name: briefly(getattr(value, name)) for name in getattr(value, "_shown", ()) or every}
    return [f"{name}={text}" for name, text in texts.items() if text not in ("''", "()")]


class Summarised(Brief):
    """A result that shows its `summary()` when printed or displayed."""

    def summary(self) -> Table:
        raise NotImplementedError

    def __str__(self) -> str:
        return self.summary().as_text()

    def _repr_html_(self) -> str:
        return self.summary().as_html()


def number(value: float, digits: int = 2) -> str:
    return f"{value:z.{digits}f}" if math.isfinite(value) else "n/a"


def figures(value: float) -> str:
    """About two significant figures, and never an exponent."""
    if not math.isfinite(value) or value == 0:
        return number(value, 0)
    return f"{value:,.{max(0, 1 - math.floor(math.log10(abs(float(f'{value:.2g}')))))}f}"


def with_range(value: float, lower: float, upper: float) -> str:
    if not math.isfinite(lower + upper):
        return figures(value)
    return f"{figures(value)} [{figures(lower)}, {figures(upper)}]"


def parameter_rows(parameters: dict[str, float], on_bound: tuple[str, ...]) -> list[list[str]]:
    return [[name, f"{x:.4f}", "on a bound" if name in on_bound else ""] for name, x in parameters.items()]


def symbol(name: str) -> str:
    """A parameter's name as the paper writes it: phi2 is φ2."""
    stem = name.rstrip("0123456789")
    return GREEK.get(stem, stem) + name.removeprefix(stem)


def parameters_text(parameters: dict[str, float], on_bound: tuple[str, ...] = ()) -> str:
    return ", ".join(
        f"{symbol(name)} = {number(value, 3)}" + (" (on its bound)" if name in on_bound else "")
        for name, value in parameters.items()
    )


def csv_cell(value: Any) -> Any:
    if isinstance(value, float):
        return f"{value:.10g}" if math.isfinite(value) else ""
    if isinstance(value, str):
        text = " ".join(value.split())
        return "'" + text if text.startswith(("=", "+", "-", "@")) else text  # or a spreadsheet would run it
    return value


def _markdown(text: str) -> str:
    return re.sub(r"([\\`*_|<>&$~]|\](?=[(\[]))", r"\\\1", " ".join(text.split()))
