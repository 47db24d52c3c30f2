"""A table, which prints as text, displays as HTML, and is written as CSV, Markdown and LaTeX."""

import csv
import html
import io
import math
import re
import textwrap
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from tlets._support import latex
from tlets._support.errors import InputError
from tlets._support.files import PathLike, write_text

TERMINAL = 100  # columns
OURS = "Our addition, not in the paper."


def label(station: str, table: str) -> str:
    """A LaTeX label, such as tab:viejas-california:table2. It names the station so that studies do not clash."""
    from anyascii import anyascii

    words = re.findall(r"[a-z0-9]+", anyascii(station).lower())[:4]
    return ":".join(filter(None, ["tab", "-".join(words), table]))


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

    def labelled(self, name: str, origin: Any = None, ours: bool = False) -> "Table":
        """A copy with its LaTeX label, the record's source and faults, and a remark in the caption if it is `ours`."""
        source = {"data_source": origin.source} if origin and origin.source else {}
        faults = (
            f"The record is as it was read, with its faults: {origin.faults}."
            if origin and origin.faults and not ours
            else ""
        )
        return replace(
            self,
            caption=f"{self.caption} {OURS}" if ours else self.caption,
            data=[row | source for row in self.data],
            note=f"{self.note} {faults}".strip(),
            label=label(origin.name if origin else "", name),
        )

    def as_csv(self) -> str:
        text = io.StringIO()
        writer = csv.DictWriter(
            text,
            list(
                dict.fromkeys(key for row in [self.columns, *self.data] for key in row)
            ),
        )
        writer.writeheader()
        writer.writerows(
            {key: csv_cell(value) for key, value in row.items()} for row in self.data
        )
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
        """The table as text for a terminal. A wide one is split into blocks that each repeat the first column."""
        blocks: list[list[int]] = [[0]]
        for column in range(1, len(self.header)):
            if (
                len(blocks[-1]) > 1
                and len(self._lines([*blocks[-1], column])[1]) > TERMINAL
            ):
                blocks.append([0])
            blocks[-1].append(column)
        facts = [f"{name}: {value}" for name, value in self.facts.items()]
        above = [textwrap.fill(text, TERMINAL) for text in [self.caption, *facts]]
        body = "\n\n".join("\n".join(self._lines(block)) for block in blocks)
        return "\n".join(
            [*above, body, *(textwrap.fill(note, TERMINAL) for note in self.notes)]
        )

    def _lines(self, columns: list[int]) -> list[str]:
        """The header, a rule as wide as the table, and the rows."""
        from tabulate import tabulate

        header, *rows = ([row[i] for i in columns] for row in [self.header, *self.rows])
        return tabulate(rows, header, disable_numparse=True).splitlines()

    def as_html(self) -> str:
        def row(cells: list[str], tag: str = "td") -> str:
            return (
                "<tr>"
                + "".join(f"<{tag}>{html.escape(cell)}</{tag}>" for cell in cells)
                + "</tr>"
            )

        facts = "".join(row([name, value]) for name, value in self.facts.items())
        return (
            f"<p><strong>{html.escape(self.caption)}</strong></p><table>{facts}</table>"
            f"<table>{row(self.header, 'th')}{''.join(map(row, self.rows))}</table>"
            + "".join(f"<p>{html.escape(note)}</p>" for note in self.notes)
        )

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
        """Write the form that the end of `path` names: .csv, .md, .tex or .tabular.tex."""
        texts = [
            text
            for ending, text in self.files("").items()
            if Path(path).name.endswith(ending)
        ]
        if not texts:
            raise InputError(f"path must end in .csv, .md or .tex, not {path}")
        write_text(path, texts[0])

    __repr__ = as_text
    _repr_html_ = as_html
    _repr_markdown_ = as_markdown


def csv_cell(value: Any) -> Any:
    if isinstance(value, float):
        return f"{value:.10g}" if math.isfinite(value) else ""
    if isinstance(value, str):
        text = " ".join(value.split())
        return (
            "'" + text if text.startswith(("=", "+", "-", "@")) else text
        )  # or a spreadsheet would run it
    return value


def _markdown(text: str) -> str:
    return re.sub(r"([\\`*_|<>&$~]|\](?=[(\[]))", r"\\\1", " ".join(text.split()))
