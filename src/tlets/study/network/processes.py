"""Each station in a process of its own, so that not even a crash in a file library stops the others."""

import multiprocessing
from collections.abc import Callable, Iterator, Mapping
from contextlib import closing, suppress
from dataclasses import dataclass
from multiprocessing.connection import wait
from typing import Any

from tlets.core.errors import OUT_OF_MEMORY, InputError, describe_os_error, interrupt_on_terminate
from tlets.core.progress import track
from tlets.core.workers import end_with_parent

# A fork server imports these once. Each station then starts in milliseconds, where it would take seconds.
PRELOADED = [
    "tlets.study.network.station",
    "tlets.outputs.figures.picture",
    "scipy.optimize",
]


@dataclass(frozen=True)
class Failure:
    reason: str


def in_processes(work: Callable[..., Any], tasks: Mapping[str, tuple[Any, ...]], jobs: int) -> dict[str, Any]:
    """`work(*arguments)` or a `Failure` for each of `tasks`, with `jobs` of them at a time."""
    with closing(_finished(work, tasks, jobs)) as finished:
        results = dict(track(finished, "Stations", len(tasks)))
    return {key: results[key] for key in tasks}


def _finished(work: Callable[..., Any], tasks: Mapping[str, tuple[Any, ...]], jobs: int) -> Any:
    context: Any = multiprocessing.get_context("spawn")
    if "forkserver" in multiprocessing.get_all_start_methods():
        context = multiprocessing.get_context("forkserver")
        context.set_forkserver_preload(PRELOADED)
    waiting = list(tasks)[::-1]
    running: dict[Any, tuple[str, Any]] = {}
    try:
        while waiting or running:
            while waiting and len(running) < jobs:
                key, (ours, theirs) = waiting.pop(), context.Pipe(duplex=False)
                process = context.Process(target=_child, args=(theirs, work, tasks[key]))
                process.start()
                running[ours] = key, process
                theirs.close()
            yield from _collect(running)
    finally:
        for _, process in running.values():
            process.terminate()
        for _, process in running.values():
            process.join()


def _collect(running: dict[Any, tuple[str, Any]]) -> Iterator[tuple[str, Any]]:
    pipe: Any
    for pipe in wait(list(running)):
        key, process = running[pipe]
        try:
            result = pipe.recv()
        except EOFError:
            process.join()
            result = Failure(
                f"its process died with status {process.exitcode}; check the file and the free memory"
            )
        process.join()
        pipe.close()
        del running[pipe]
        yield key, result


def _child(pipe: Any, work: Callable[..., Any], arguments: tuple[Any, ...]) -> None:
    interrupt_on_terminate()
    end_with_parent()
    with suppress(KeyboardInterrupt, BrokenPipeError):
        try:
            result = work(*arguments)
        except InputError as error:
            result = Failure(str(error))
        except MemoryError:
            result = Failure(OUT_OF_MEMORY)
        except OSError as error:
            result = Failure(describe_os_error(error))
        except Exception as error:
            result = Failure(f"unexpected {error!r}; analyse this file alone to see where")
        pipe.send(result)
