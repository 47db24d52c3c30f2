"""Sharing work among cores, and showing its progress. No result depends on how it is shared."""

import multiprocessing
import os
import signal
import sys
import threading
import traceback
import warnings
from collections.abc import Callable, Generator, Iterable, Iterator, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager, suppress
from contextvars import ContextVar
from dataclasses import dataclass
from functools import partial
from multiprocessing.connection import wait
from typing import Any, TypeVar

from tlets._support.errors import OUT_OF_MEMORY, InputError

T = TypeVar("T")
# The command line turns it on, and it appears only on a terminal.
SHOWN = ContextVar("progress", default=False)
# Copies of a process use its cores far better than threads do. Only the command and the workflow's jobs make them,
# because that is not safe in a program with threads of its own, and only on Linux: macOS's libraries do not survive it.
MAY_FORK = ContextVar("may fork", default=False)
IN_WORKER = ContextVar("in a worker", default=False)


@dataclass(frozen=True)
class Failure:
    reason: str


class Died(MemoryError):
    """A worker ended without a result. The system ends one for little else than its memory."""


def own_process() -> None:
    """Tune a process that runs nothing but tlets. Importing the library must do none of this."""
    MAY_FORK.set(True)


def share_out(work: Callable[[Any], T], items: Sequence[Any], cores: int, what: str) -> list[T]:
    """`work` for each item, in order. `what` names it on a terminal."""
    cores = min(cores, len(items))
    if cores <= 1 or IN_WORKER.get():
        return [work(item) for item in track(items, what)]
    if forks():
        return _in_workers(work, items, cores, what)
    pool = ThreadPoolExecutor(cores)
    try:
        return list(track(pool.map(work, items), what, len(items)))
    finally:
        pool.shutdown(cancel_futures=True)  # so that an interrupt does not wait for the rest


def on_cores(cores: int) -> Callable[[Callable[[Any], Any], Sequence[Any], str], list[Any]]:
    """`share_out` in the form that the library's `replicate` takes."""
    return lambda work, items, what: share_out(work, items, cores, what)


def alongside(work: Callable[[], T], meanwhile: Callable[[], object], cores: int) -> T:
    """`work` on another core, if there is one, while this process does something that it will need anyway."""
    if not forks() or cores == 1:
        return work()
    return _in_workers(lambda _: work(), [None], 1, "Answering", meanwhile)[0]


def in_processes(work: Callable[..., Any], tasks: Mapping[str, tuple[Any, ...]], jobs: int) -> dict[str, Any]:
    """`work(*arguments)` or a `Failure` for each of `tasks`. Not even a crash in a file library stops the others."""
    with closing(_pool(partial(_apply, work), list(tasks.values()), jobs)) as outcomes:
        found = [
            _failure(error) if error else result for result, error in track(outcomes, "Stations", len(tasks))
        ]
    return dict(zip(tasks, found, strict=True))


def _apply(work: Callable[..., T], arguments: tuple[Any, ...]) -> T:
    return work(*arguments)


def _failure(error: Exception) -> Failure:
    if isinstance(error, InputError | Died):
        return Failure(str(error))
    if isinstance(error, MemoryError):
        return Failure(OUT_OF_MEMORY)
    if isinstance(error, OSError):
        return Failure(describe_os_error(error))
    return Failure(f"unexpected {error!r}; analyse this file alone to see where")


def _in_workers(
    work: Callable[[Any], T],
    items: Sequence[Any],
    cores: int,
    what: str,
    meanwhile: Callable[[], object] = tuple,
) -> list[T]:
    """The results in order, or else the first error."""
    results = []
    with closing(_pool(work, items, cores, meanwhile)) as outcomes:
        for result, error in track(outcomes, what, len(items)):
            if error:
                raise error
            results.append(result)
    return results


def _pool(
    work: Callable[[Any], Any], items: Sequence[Any], cores: int, meanwhile: Callable[[], object] = tuple
) -> Generator[tuple[Any, Exception | None], None, None]:
    """Each item's result and error, in order. A worker that dies costs only its own item, and is replaced."""
    context: Any = multiprocessing.get_context("fork" if forks() else "spawn")
    waiting = list(range(len(items)))[::-1]
    workers: dict[Any, Any] = {}  # by our end of the pipe to each
    busy: dict[Any, int] = {}
    done: dict[int, tuple[Any, Exception | None, list[Any]]] = {}

    def give_work(pipe: Any = None) -> None:
        if not waiting:
            return
        if pipe is None:
            pipe, theirs = context.Pipe()
            process = context.Process(target=_serve, args=(theirs, work, items))
            process.start()
            workers[pipe] = process
            theirs.close()
        busy[pipe] = waiting.pop()
        pipe.send(busy[pipe])

    def collect(pipe: Any) -> None:
        number = busy.pop(pipe)
        try:
            done[number] = pipe.recv()
        except (EOFError, ConnectionError):
            workers[pipe].join()
            reason = f"its process died with status {workers.pop(pipe).exitcode}; check the file and the free memory"
            done[number], pipe = (None, Died(reason), []), None
        give_work(pipe)

    try:
        for _ in range(cores):
            give_work()
        meanwhile()
        for number in range(len(items)):
            while number not in done:
                for pipe in wait(list(busy)):
                    collect(pipe)
            result, error, given = done.pop(number)
            for warning in given:
                warnings.warn(warning, stacklevel=1)
            yield result, error
    finally:
        for process in workers.values():
            process.terminate()
        for process in workers.values():
            process.join()


def _serve(pipe: Any, work: Callable[[Any], Any], items: Sequence[Any]) -> None:
    """A worker: do each item whose number comes down the pipe."""
    with suppress(KeyboardInterrupt, EOFError, ConnectionError):
        interrupt_on_terminate()
        end_with_parent()
        SHOWN.set(False)
        IN_WORKER.set(True)
        while True:
            item, result, failure = items[pipe.recv()], None, None
            with warnings.catch_warnings(record=True) as caught:
                try:
                    result = work(item)
                except Exception as error:
                    error.add_note(traceback.format_exc())  # a traceback does not cross a pipe
                    failure = error
            pipe.send((result, failure, [warning.message for warning in caught]))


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


def interrupt_on_terminate() -> None:
    """Treat `kill` as Ctrl-C, so that half-written outputs are cleared away. A second signal must not stop that."""

    def interrupt(*_: object) -> None:
        for number in (signal.SIGINT, signal.SIGTERM):
            signal.signal(number, signal.SIG_IGN)
        raise KeyboardInterrupt

    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, interrupt)


def describe_os_error(error: OSError) -> str:
    return f"the output could not be written ({error.strerror or error}); free some space, or choose another --out"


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


def _is_shown() -> bool:
    return SHOWN.get() and sys.stderr.isatty()
