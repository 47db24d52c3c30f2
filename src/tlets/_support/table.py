"""A table, which is shown as text or HTML, and saved as CSV, Markdown or LaTeX."""

import csv
import html
import io
import math
import re
import textwrap
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, Protocol

from tlets._support import latex
from tlets._support.errors import InputError
from tlets._support.files import PathLike, write_text

Row = dict[str, Any]  # one line of a CSV, by column

TERMINAL = 100  # columns
OURS = "Our addition, not in the paper."


class Provenance(Protocol):
    """What a table says of its record. An `Origin` has these."""

    name: str
    source: str


def label(station: str, table: str) -> str:
    """A LaTeX label, such as tab:viejas-california:table2, that no other study has."""
    from anyascii import anyascii

    words = re.findall(r"[a-z0-9]+", anyascii(station).lower())[:4]
    return ":".join(filter(None, ["tab", "-".join(words), table]))


@dataclass(frozen=True, repr=False)
class Table:
    """`header` and `rows` are rounded for reading. `data` has full precision.

    `facts` are labelled values that a summary shows above its rows.
    """

    caption: str
    header: list[str]
    rows: list[list[str]]
    data: list[Row] = field(default_factory=list)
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

    def labelled(
        self, name: str, origin: Provenance | None = None, ours: bool = False
    ) -> "Table":
        """A copy with its LaTeX label, and with the record's source.

        If the table is `ours`, its caption says that it is not in the paper.
        """
        caption, data = self.caption, self.data
        if ours:
            caption += f" {OURS}"
        if origin and origin.source:
            data = [row | {"data_source": origin.source} for row in data]
        station = origin.name if origin else ""
        return replace(self, caption=caption, data=data, label=label(station, name))

    def as_csv(self) -> str:
        names = dict.fromkeys(self.columns)
        for row in self.data:
            names |= dict.fromkeys(row)
        text = io.StringIO()
        writer = csv.DictWriter(text, list(names))
        writer.writeheader()
        for row in self.data:
            writer.writerow({name: csv_cell(value) for name, value in row.items()})
        return text.getvalue().replace("\r\n", "\n")

    def as_markdown(self) -> str:
        lines = [
            "| " + " | ".join(map(_markdown, row)) + " |"
            for row in [self.header, *self.rows]
        ]
        lines.insert(1, "|" + "---|" * len(self.header))
        parts = [
            f"**{_markdown(self.caption)}**",
            "\n".join(lines),
            _markdown(self.note),
        ]
        return "\n\n".join(filter(None, parts)) + "\n"

    def as_text(self) -> str:
        """The table as text for a terminal."""
        facts = [f"{name}: {value}" for name, value in self.facts.items()]
        above = [textwrap.fill(text, TERMINAL) for text in [self.caption, *facts]]
        blocks = ["\n".join(self._lines(block)) for block in self._blocks()]
        below = [textwrap.fill(note, TERMINAL) for note in self.notes]
        return "\n".join([*above, "\n\n".join(blocks), *below])

    def _blocks(self) -> list[list[int]]:
        """The columns, in groups that fit a terminal. Each repeats the first."""
        blocks = [[0]]
        for column in range(1, len(self.header)):
            rule = self._lines([*blocks[-1], column])[1]
            if len(blocks[-1]) > 1 and len(rule) > TERMINAL:
                blocks.append([0])
            blocks[-1].append(column)
        return blocks

    def _lines(self, columns: list[int]) -> list[str]:
        """The header, a rule as wide as the table, and the rows."""
        from tabulate import tabulate

        header, *rows = ([row[i] for i in columns] for row in [self.header, *self.rows])
        return tabulate(rows, header, disable_numparse=True).splitlines()

    def as_html(self) -> str:
        caption = f"<p><strong>{html.escape(self.caption)}</strong></p>"
        facts = "".join(_html_row([name, value]) for name, value in self.facts.items())
        header = _html_row(self.header, "th")
        rows = "".join(_html_row(row) for row in self.rows)
        notes = "".join(f"<p>{html.escape(note)}</p>" for note in self.notes)
        return f"{caption}<table>{facts}</table><table>{header}{rows}</table>{notes}"

    def as_latex(self) -> str:
        return latex.table(
            self.header, self.rows, f"{self.caption} {self.note}", self.label
        )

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
        """Write the form that `path` ends in: .csv, .md, .tex or .tabular.tex."""
        for ending, text in self.files("").items():
            if Path(path).name.endswith(ending):
                write_text(path, text)
                return
        raise InputError(f"path must end in .csv, .md or .tex, not {path}")

    __repr__ = as_text
    _repr_html_ = as_html
    _repr_markdown_ = as_markdown


def csv_cell(value: object) -> object:
    if isinstance(value, float):
        return f"{value:.10g}" if math.isfinite(value) else ""
    if not isinstance(value, str):
        return value
    text = " ".join(value.split())
    if text.startswith(("=", "+", "-", "@")):
        return "'" + text  # or a spreadsheet would run it
    return text


def _html_row(cells: list[str], tag: str = "td") -> str:
    content = "".join(f"<{tag}>{html.escape(cell)}</{tag}>" for cell in cells)
    return f"<tr>{content}</tr>"


def _markdown(text: str) -> str:
    return re.sub(r"([\\`*_|<>&$~]|\](?=[(\[]))", r"\\\1", " ".join(text.split()))
