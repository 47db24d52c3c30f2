"""Tuning for a process that runs nothing but tlets. The library itself never calls it."""

import gc


def tune_memory() -> None:
    gc.set_threshold(100_000)  # at Python's own 700, looking for garbage takes a tenth of the time
    # Simulation frees large arrays thousands of times, and glibc would hand each back to the system. Once it has freed
    # one block of this size, it keeps the smaller ones for reuse.
    bytes(30 * 2**20)
