"""Keeping to the rows whose flags are good, and warning of flags that are not used."""

import re
import shlex
from collections.abc import Sequence

import numpy as np
import pandas as pd

from tlets._support.errors import InputError
from tlets_files.tables.layout import Layout, key, listing
from tlets_files.tables.names import bare

FLAG = re.compile(
    r"\b(?:[dq]?flags?|qc|qa|qn?|quality|qualit[äaé]t?|qual|status|valid(?:ity)?)\b(?: (?:code|\d+))*"
)


def wanted_values(keep: Sequence[str]) -> dict[str, list[str]]:
    wanted: dict[str, list[str]] = {}
    for name, _, values in (text.partition("=") for text in keep):
        wanted.setdefault(name.strip(), []).extend(values.split(","))
    return wanted


def is_among(cells: pd.Series, values: list[str]) -> np.ndarray:
    """In any case, and with 1.0 the same as 1."""
    which, texts = pd.factorize(cells)
    found, wanted = (
        [re.sub(r"(?<=\d)[.,]0+$", "", x.strip(" '\"").lower()) for x in part] for part in (texts, values)
    )
    return np.isin(found, wanted)[which]


def flag_columns(layout: Layout) -> tuple[int, ...]:
    """Those that are named as flags, unless the rest of the name is that of some other column."""
    names, own = list(map(bare, layout.header)), bare(layout.header[layout.value])
    flags = {
        i: FLAG.sub("", name).strip()
        for i, name in enumerate(names)
        if FLAG.search(name) or name == f"q{own}"
    }
    others = {*names} - {own, "", f"q{own}"}
    return tuple(
        i for i, of in flags.items() if of not in others and i not in (layout.value, *layout.time.values())
    )


def kept_rows(layout: Layout, cells: pd.DataFrame, rows: np.ndarray) -> np.ndarray:
    """Of `rows`, those that `keep` lets through."""
    used = {layout.chosen(name, "--keep"): values for name, values in wanted_values(layout.keep).items()}
    for i, values in used.items():
        name, kept = layout.header[i], rows & is_among(cells[i], values)
        if not kept.any():
            raise InputError(
                f"no row has {name}={','.join(values)}; give --keep some of {_counted(cells[i][rows])}"
            )
        layout.origin.n_rows += int(np.sum(rows & ~kept))
        layout.origin.drop(
            f"{name} is not {' or '.join(value or 'blank' for value in values)}", np.sum(rows & ~kept)
        )
        rows = kept
    return rows


def warn_of_flags(layout: Layout, cells: pd.DataFrame) -> None:
    used = {key(name) for name in wanted_values(layout.keep)}
    for i in (i for i in layout.flags if key(layout.header[i]) not in used):
        if (flags := cells[i].str.strip()).nunique() > 1:
            option = shlex.quote(f"{layout.header[i]}={flags.mode()[0]}")
            layout.origin.warn(
                f"The column {layout.header[i]} looks like a quality flag, and is not used. It holds "
                f"{_counted(flags)}. To use only some of those rows, give for example --keep {option}"
            )


def _counted(cells: pd.Series) -> str:
    return listing([f"{text or 'blank'} ({count:,})" for text, count in cells.value_counts().items()], 8)
