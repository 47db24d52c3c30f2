"""Time and peak memory, of a call or of a command, and their report."""

import os
import platform
import re
import subprocess
import sys
import time
import tracemalloc
from pathlib import Path


def race(*calls, seconds=4.0):
    """The least time of each call, and its result. They take turns, so that a busy moment hits all alike."""
    best, results = [float("inf")] * len(calls), [None] * len(calls)
    end = time.perf_counter() + seconds
    while True:
        for i, call in enumerate(calls):
            start = time.perf_counter()
            results[i] = call()
            best[i] = min(best[i], time.perf_counter() - start)
        if time.perf_counter() > end:
            return best, results


def allocated(call):
    """The peak of what `call` allocates, in MB. Tracing slows it, so this is never the timed run."""
    tracemalloc.start()
    try:
        call()
        return tracemalloc.get_traced_memory()[1] / 1e6
    finally:
        tracemalloc.stop()


# A child inherits its parent's peak, so the command is started from a small process.
_LAUNCHER = """
import resource, subprocess, sys
subprocess.run(sys.argv[1:], check=True, stdout=subprocess.DEVNULL)
print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)
"""


def command(*arguments, folder=None):
    """The seconds and the peak resident MB of `python *arguments`."""
    start = time.perf_counter()
    line = [sys.executable, "-c", _LAUNCHER, sys.executable, *map(str, arguments)]
    done = subprocess.run(line, cwd=folder, capture_output=True, text=True)
    if done.returncode:
        sys.exit(done.stderr)
    return time.perf_counter() - start, int(done.stdout) * (
        1 if sys.platform == "darwin" else 1024
    ) / 1e6


def hardware():
    info = Path("/proc/cpuinfo")
    model = (
        re.search(r"model name\s*: (.*)", info.read_text()) if info.exists() else None
    )
    return f"{model[1] if model else platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}"


def publish(table, folder, name):
    print(table.as_text(), end="\n\n")
    for suffix in ("csv", "md"):
        table.save(Path(folder, f"{name}.{suffix}"))
