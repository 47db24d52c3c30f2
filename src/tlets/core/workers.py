"""Sharing work among cores. Every item has its own random numbers, so no result depends on how it is shared."""

import multiprocessing
import os
import signal
import sys
import threading
import warnings
from collections.abc import Callable, Sequence
from concurrent.futures import BrokenExecutor, ProcessPoolExecutor, ThreadPoolExecutor
from contextvars import ContextVar
from typing import Any, TypeVar

from tlets.core.progress import SHOWN, track

T = TypeVar("T")
# Copies of a process use its cores far better than threads do. Only the command and the workflow's jobs make them,
# because that is not safe in a program with threads of its own, and only on Linux: macOS's libraries do not survive it.
MAY_FORK = ContextVar("may fork", default=False)
_worker: dict[str, Any] = {}  # in a copy: its work and the items


def share_out(work: Callable[[Any], T], items: Sequence[Any], cores: int, what: str) -> list[T]:
    """`work` for each item, in order. `what` names it on a terminal."""
    cores = min(cores, len(items))
    if cores <= 1 or _worker:
        return [work(item) for item in track(items, what)]
    if forks():
        return _in_copies(work, items, cores, what)
    pool = ThreadPoolExecutor(cores)
    try:
        return list(track(pool.map(work, items), what, len(items)))
    finally:
        pool.shutdown(cancel_futures=True)  # so that an interrupt does not wait for the rest


def available_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def forks() -> bool:
    return MAY_FORK.get() and sys.platform == "linux"


def end_with_parent() -> None:
    """End this worker as soon as the process that started it is gone, even if that was killed outright."""

    def watch() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os.kill(os.getpid(), signal.SIGTERM)

    threading.Thread(target=watch, daemon=True).start()


def alongside(work: Callable[[], T], meanwhile: Callable[[], object], cores: int) -> T:
    """`work` on another core, if there is one, while this process does something that it will need anyway."""
    if not forks() or cores == 1:
        return work()
    return _in_copies(lambda _: work(), [None], 1, "Answering", meanwhile)[0]


def _in_copies(
    work: Callable[[Any], T],
    items: Sequence[Any],
    cores: int,
    what: str,
    meanwhile: Callable[[], object] = tuple,
) -> list[T]:
    pool = ProcessPoolExecutor(cores, multiprocessing.get_context("fork"), _start, (work, items))
    chunk = max(len(items) // (16 * cores), 1) if len(items) >= 100 else 1
    try:
        pending = pool.map(_do, range(len(items)), chunksize=chunk)
        meanwhile()
        done = list(track(pending, what, len(items)))
    except BaseException as error:
        for process in multiprocessing.active_children():
            process.kill()
        if isinstance(error, BrokenExecutor):
            raise MemoryError from None  # the system ends a worker for little else
        raise
    finally:
        pool.shutdown(cancel_futures=True)
    for warning in (warning for _, given in done for warning in given):
        warnings.warn(warning, stacklevel=1)
    return [result for result, _ in done]


def _start(work: Callable[[Any], Any], items: Sequence[Any]) -> None:
    _worker.update(work=work, items=items)
    SHOWN.set(False)
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    end_with_parent()


def _do(number: int) -> tuple[Any, list[Any]]:
    with warnings.catch_warnings(record=True) as caught:
        return _worker["work"](_worker["items"][number]), [warning.message for warning in caught]
