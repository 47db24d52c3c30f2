"""Keeping to the rows whose flags are good, and judging flags of unknown meaning."""

import re
import shlex
from collections.abc import Sequence

import numpy as np
import pandas as pd

from tlets._support.errors import InputError
from tlets_files.options import ReadOptions
from tlets_files.reports import Reports
from tlets_files.tables.layout import Layout, listing
from tlets_files.tables.names import bare
from tlets_files.tables.numbers import each
from tlets_files.tables.rows import plain_name

FLAG = re.compile(
    r"\b(?:[dq]?flags?|qc|qa|qn?|quality|qualit[äaé]t?|qual|status|valid(?:ity)?)\b"
    r"(?: (?:code|\d+))*"
)
BAD = re.compile(
    r"bad|suspect|erroneous|error|invalid|fail(?:ed)?|faulty?|rejected|wrong", re.I
)


def wanted_values(keep: Sequence[str]) -> dict[str, list[str]]:
    wanted: dict[str, list[str]] = {}
    for text in keep:
        name, _, values = text.partition("=")
        wanted.setdefault(name.strip(), []).extend(values.split(","))
    return wanted


def filters(layout: Layout, options: ReadOptions) -> dict[int, list[str]]:
    """The values to keep, by column: the format's, and those of --keep."""
    keep = [x for x in layout.format.keep if layout.find(x.split("=")[0]) is not None]
    wanted = wanted_values([*keep, *options.keep])
    return {layout.chosen(name, "--keep"): wanted[name] for name in wanted}


def is_among(cells: pd.Series, values: list[str]) -> np.ndarray:
    """Mark the cells that are among `values`, ignoring case and treating 1.0 as 1."""

    def spelling(text: str) -> str:
        return re.sub(r"(?<=\d)[.,]0+$", "", plain_name(text).strip(" '\"").lower())

    wanted = set(map(spelling, values))
    return each(cells, lambda text: spelling(text) in wanted)


def flag_columns(layout: Layout) -> tuple[int, ...]:
    """The columns that are named like quality flags, and not like another column's."""
    names = list(map(bare, layout.header))
    own = names[layout.value]
    others = set(names) - {own, "", f"q{own}"}
    return tuple(
        i
        for i, name in enumerate(names)
        if (FLAG.search(name) or name == f"q{own}")
        and FLAG.sub("", name).strip() not in others
        and i not in (layout.value, *layout.time.values())
    )


def kept_rows(
    layout: Layout, cells: pd.DataFrame, rows: np.ndarray, options: ReadOptions
) -> np.ndarray:
    """Narrow the mask `rows` to those that pass every filter, and count the others."""
    for i, values in filters(layout, options).items():
        name = layout.header[i]
        kept = rows & is_among(cells[i], values)
        if not kept.any():
            raise InputError(
                f"no row has {name}={','.join(values)}; give --keep some of "
                f"{_counted(cells[i][rows])}"
            )
        count = int(np.sum(rows & ~kept))
        good = " or ".join(value or "blank" for value in values)
        layout.origin.n_rows += count
        layout.origin.drop(f"{name} is not {good}", count)
        rows = kept
    return rows


def discard_faults(
    layout: Layout, cells: pd.DataFrame, reports: Reports, options: ReadOptions
) -> None:
    """Drop what the format's own flags rule out, unless --keep names those flags."""
    fault, name = layout.format.fault, layout.header[layout.value]
    columns = [layout.find(flag.format(name)) for flag in layout.format.flags]
    if not fault or columns[0] is None or columns[0] in filters(layout, options):
        return
    texts = cells[columns[0]]
    for i in columns[1:]:
        texts = texts + "\x1f" + cells.get(i, "")
    which, distinct = pd.factorize(texts.to_numpy())
    flags = [text.split("\x1f", len(columns) - 1) for text in distinct]
    reasons = np.array([fault(*map(str.strip, row)) for row in flags])
    for reason in sorted(set(reasons.tolist()) - {""}):
        reports.discard((reasons == reason)[which], reason)
    if layout.format.is_remarked:
        remarks = texts[reports.valid & texts.str.contains("[A-Z]{3}")]
        if len(remarks):
            layout.origin.notice(
                f"Values with these qualifiers are kept: {_counted(remarks)}. "
                "--keep qualifier= keeps only those with none."
            )


def judge_flags(
    layout: Layout, cells: pd.DataFrame, reports: Reports, options: ReadOptions
) -> None:
    """Drop rows flagged "bad" or the like, and note other flags that mark a tail."""
    for i in sorted(set(layout.flags) - set(filters(layout, options))):
        name, texts = layout.header[i], cells[i].str.strip()
        is_bad = each(texts, lambda text: bool(BAD.fullmatch(text)))
        reports.discard(is_bad, f"{name} marks it as bad")
        flags, values = texts[reports.valid], reports.values[reports.valid]
        if flags.nunique() < 2:
            continue
        usual = flags.mode()[0]
        problem = (
            f"column {name} looks like a quality flag, whose meaning is not known. It "
            f"holds {_counted(flags)}. Name the good rows, for example with --keep "
            f"{shlex.quote(f'{name}={usual}')}"
        )
        layout.origin.warn(f"The {problem}")
        unusual = (flags != usual).to_numpy()
        for side, x in (("above", values), ("below", -values)):
            shares = [unusual[x >= q].mean() for q in np.quantile(x, [0.99, 0.999])]
            if max(shares) > max(3 * unusual.mean(), 0.05):
                layout.origin.unknown_flags[side] = f"the {problem}"


def _counted(cells: pd.Series) -> str:
    counts = cells.value_counts().items()
    return listing([f"{text or 'blank'} ({count:,})" for text, count in counts], 8)
