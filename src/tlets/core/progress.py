"""Progress bars. The library shows none; the command line turns them on, and they appear only on a terminal."""

from collections.abc import Iterable
from contextvars import ContextVar
from typing import TypeVar

T = TypeVar("T")
SHOWN = ContextVar("progress", default=False)


def track(items: Iterable[T], what: str, total: int | None = None) -> Iterable[T]:
    if not SHOWN.get():
        return items
    from tqdm import tqdm

    return tqdm(items, what, total, leave=False, disable=None)
