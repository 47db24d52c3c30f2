"""Progress. The library shows none; the command line turns it on, and it appears only on a terminal."""

import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TypeVar

T = TypeVar("T")
SHOWN = ContextVar("progress", default=False)


def _is_shown() -> bool:
    return SHOWN.get() and sys.stderr.isatty()


def track(items: Iterable[T], what: str, total: int | None = None) -> Iterable[T]:
    if not _is_shown():
        return items
    from tqdm import tqdm

    tqdm.monitor_interval = 0  # it would start a thread, and a process with threads cannot be copied safely
    return tqdm(items, what, total, leave=False)


@contextmanager
def stage(what: str) -> Iterator[None]:
    """Name work that has no parts to count."""
    if _is_shown():
        print(f"\r{what} ...", end="\r", file=sys.stderr, flush=True)
    try:
        yield
    finally:
        if _is_shown():
            print(" " * (len(what) + 4), end="\r", file=sys.stderr, flush=True)
