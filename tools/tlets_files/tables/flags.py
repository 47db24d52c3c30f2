"""Keeping to the rows whose flags are good, and judging the flags that --keep does not name."""

import re
import shlex
from collections.abc import Sequence

import numpy as np
import pandas as pd

from tlets._support.errors import InputError
from tlets_files.reports import Reports
from tlets_files.tables.layout import Layout, key, listing
from tlets_files.tables.names import bare

FLAG = re.compile(
    r"\b(?:[dq]?flags?|qc|qa|qn?|quality|qualit[äaé]t?|qual|status|valid(?:ity)?)\b(?: (?:code|\d+))*"
)
BAD = re.compile(
    r"bad|suspect|erroneous|error|invalid|fail(?:ed)?|faulty?|rejected|wrong", re.I
)


def wanted_values(keep: Sequence[str]) -> dict[str, list[str]]:
    wanted: dict[str, list[str]] = {}
    for name, _, values in (text.partition("=") for text in keep):
        wanted.setdefault(name.strip(), []).extend(values.split(","))
    return wanted


def is_among(cells: pd.Series, values: list[str]) -> np.ndarray:
    """Mark the cells that are among `values`, ignoring case and treating 1.0 as 1."""
    which, texts = pd.factorize(cells)
    found, wanted = (
        [re.sub(r"(?<=\d)[.,]0+$", "", x.strip(" '\"").lower()) for x in part]
        for part in (texts, values)
    )
    return np.isin(found, wanted)[which]


def flag_columns(layout: Layout) -> tuple[int, ...]:
    """The columns whose names mark them as quality flags, except those that name another column than the values."""
    names, own = list(map(bare, layout.header)), bare(layout.header[layout.value])
    flags = {
        i: FLAG.sub("", name).strip()
        for i, name in enumerate(names)
        if FLAG.search(name) or name == f"q{own}"
    }
    others = {*names} - {own, "", f"q{own}"}
    return tuple(
        i
        for i, of in flags.items()
        if of not in others and i not in (layout.value, *layout.time.values())
    )


def kept_rows(layout: Layout, cells: pd.DataFrame, rows: np.ndarray) -> np.ndarray:
    """Narrow the mask `rows` to the rows that pass every --keep filter, and count the dropped ones in the origin."""
    used = {
        layout.chosen(name, "--keep"): values
        for name, values in wanted_values(layout.keep).items()
    }
    for i, values in used.items():
        name, kept = layout.header[i], rows & is_among(cells[i], values)
        if not kept.any():
            raise InputError(
                f"no row has {name}={','.join(values)}; give --keep some of {_counted(cells[i][rows])}"
            )
        layout.origin.n_rows += int(np.sum(rows & ~kept))
        layout.origin.drop(
            f"{name} is not {' or '.join(value or 'blank' for value in values)}",
            np.sum(rows & ~kept),
        )
        rows = kept
    return rows


def judge_flags(layout: Layout, cells: pd.DataFrame, reports: Reports) -> None:
    """Drop rows flagged with words such as "bad". An unknown flag that is concentrated in a tail bars its answers."""
    used, origin = {key(name) for name in wanted_values(layout.keep)}, layout.origin
    for i in (i for i in layout.flags if key(layout.header[i]) not in used):
        name, texts = layout.header[i], cells[i].str.strip()
        reports.discard(
            is_among(texts, [text for text in texts.unique() if BAD.fullmatch(text)]),
            f"{name} marks it as bad",
        )
        valid = ~np.isnan(reports.values)
        if (flags := texts[valid]).nunique() < 2:
            continue
        problem = (
            f"column {name} looks like a quality flag, whose meaning is not known. It holds {_counted(flags)}. "
            f"Name the good rows, for example with --keep {shlex.quote(f'{name}={flags.mode()[0]}')}"
        )
        origin.warn(f"The {problem}")
        unusual = (flags != flags.mode()[0]).to_numpy()
        for side, x in (
            ("above", reports.values[valid]),
            ("below", -reports.values[valid]),
        ):
            shares = [
                unusual[x >= np.quantile(x, level)].mean() for level in (0.99, 0.999)
            ]
            if max(shares) > max(3 * unusual.mean(), 0.05):
                origin.unknown_flags[side] = f"the {problem}"


def _counted(cells: pd.Series) -> str:
    return listing(
        [
            f"{text or 'blank'} ({count:,})"
            for text, count in cells.value_counts().items()
        ],
        8,
    )
