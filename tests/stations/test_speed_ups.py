"""Work that is shared among processes. Nothing here is timed."""

import os
import pty
import select
import subprocess
import sys
import termios
import time

import psutil
import pytest
from helpers import wind

TLETS = [sys.executable, "-m", "tlets"]


@pytest.mark.slow
def test_a_killed_run_leaves_no_worker_and_a_terminal_shows_its_stage(tmp_path):
    files = ["a.csv", "b.csv"]
    for name in files:
        wind(30_000).to_csv(tmp_path / name)
    screen, terminal = pty.openpty()
    termios.tcsetwinsize(terminal, (24, 80))
    line = [
        *TLETS,
        "analyse",
        *files,
        "--jobs",
        "2",
        "--replicates",
        "100000",
        "--out",
        "out",
    ]
    with subprocess.Popen(
        line, cwd=tmp_path, stdout=terminal, stderr=terminal
    ) as process:
        try:
            while (
                len(children := psutil.Process(process.pid).children(recursive=True))
                < 3
            ):
                assert process.poll() is None
                time.sleep(0.05)
        finally:
            process.kill()
    assert select.select([screen], [], [], 0)[0]
    assert b"Starting ..." in os.read(screen, 1000)
    for _ in range(600):
        if not (alive := list(filter(is_alive, children))):
            break
        time.sleep(0.1)
    for child in alive:
        child.kill()
    os.close(screen)
    os.close(terminal)
    assert alive == []


def is_alive(process):
    try:
        return process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False
