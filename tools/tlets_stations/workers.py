"""Sharing work among cores, and showing its progress. No result depends on how it is shared."""

import multiprocessing
import os
import signal
import sys
import threading
import warnings
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager, nullcontext, suppress
from contextvars import ContextVar
from dataclasses import dataclass
from typing import Any, TypeVar

from tqdm import tqdm

from tlets._support.errors import OUT_OF_MEMORY, InputError

T = TypeVar("T")
SHOWN = ContextVar(
    "progress", default=False
)  # the command line turns it on; it appears only on a terminal


@dataclass(frozen=True)
class Failure:
    reason: str


def share_out(
    work: Callable[[Any], T], items: Sequence[Any], cores: int, what: str
) -> list[T]:
    """Apply `work` to each item on threads, and return the results in order. `what` labels the progress bar."""
    results = map(work, items)
    if min(cores, len(items)) > 1:
        from joblib import Parallel, delayed  # here, because it loads NumPy

        results = Parallel(cores, backend="threading", return_as="generator")(
            map(delayed(work), items)
        )
    return list(
        tqdm(results, what, len(items), leave=False) if _is_shown() else results
    )


def on_cores(
    cores: int,
) -> Callable[[Callable[[Any], Any], Sequence[Any], str], list[Any]]:
    """`share_out` in the form that the library's `replicate` takes."""
    return lambda work, items, what: share_out(work, items, cores, what)


def in_processes(
    work: Callable[..., Any], tasks: Mapping[str, tuple[Any, ...]], jobs: int
) -> dict[str, Any]:
    """Run each task in a worker process, giving `work(*arguments)` or a `Failure`. A crash fails only its own task."""
    from joblib.externals.loky import BrokenProcessPool, ProcessPoolExecutor

    their_end, our_end = multiprocessing.Pipe(duplex=False)
    pools: dict[
        int, Any
    ] = {}  # a one-process pool per thread, since a crash fails every task in its pool

    def run(arguments: tuple[Any, ...]) -> Any:
        if (thread := threading.get_ident()) not in pools:
            pools[thread] = ProcessPoolExecutor(
                1, initializer=_exit_when_closed, initargs=(their_end,)
            )
        try:
            result, caught = pools[thread].submit(_attempt, work, arguments).result()
        except BrokenProcessPool:
            del pools[thread]
            return Failure("its process died; check the file and the free memory")
        for warning in caught:
            warnings.warn(warning, stacklevel=1)
        return result

    with our_end:
        results = share_out(run, list(tasks.values()), jobs, "Stations")
        for pool in pools.values():
            pool.shutdown()
    return dict(zip(tasks, results, strict=True))


def _attempt(
    work: Callable[..., Any], arguments: tuple[Any, ...]
) -> tuple[Any, list[Any]]:
    """The result or the failure, and the warnings that were given on the way."""
    with warnings.catch_warnings(record=True) as caught:
        try:
            result = work(*arguments)
        except InputError as error:
            result = Failure(str(error))
        except MemoryError:
            result = Failure(OUT_OF_MEMORY)
        except OSError as error:
            result = Failure(describe_os_error(error))
        except Exception as error:
            result = Failure(
                f"unexpected {error!r}; analyse this file alone to see where"
            )
    return result, [warning.message for warning in caught]


def _exit_when_closed(pipe: Any) -> None:
    """End this worker when the other end of `pipe` closes, as it does when the run is interrupted or killed."""

    def watch() -> None:
        with suppress(EOFError, OSError):
            pipe.recv()
        os._exit(1)

    signal.signal(
        signal.SIGINT, signal.SIG_IGN
    )  # Ctrl-C is for the run itself to answer
    threading.Thread(target=watch, daemon=True).start()


def available_cores() -> int:
    return (
        len(os.sched_getaffinity(0))
        if hasattr(os, "sched_getaffinity")
        else os.cpu_count() or 1
    )


def interrupt_on_terminate() -> None:
    """Treat `kill` as Ctrl-C, so that half-written outputs are cleared away."""
    signal.signal(signal.SIGTERM, signal.default_int_handler)


def describe_os_error(error: OSError) -> str:
    return f"the output could not be written ({error.strerror or error}); free some space, or choose another --out"


@contextmanager
def stage(what: str) -> Iterator[None]:
    """Name work that has no parts to count."""
    with (
        tqdm(desc=what, bar_format="{desc} ...", leave=False)
        if _is_shown()
        else nullcontext()
    ):
        yield


def _is_shown() -> bool:
    return SHOWN.get() and sys.stderr.isatty()
