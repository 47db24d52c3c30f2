"""Typical years, which are made for the design of buildings and solar plants."""

import numpy as np

from tlets.records.origin import Origin


def is_typical(clock: np.ndarray) -> bool:
    """Whether the rows run through the calendar once, in months that are taken from years in no order."""
    if len(clock) > 366 * 24 * 60:
        return False
    months = clock.astype("datetime64[M]").astype(np.int64)
    starts = np.append(0, np.flatnonzero(np.diff(months)) + 1)
    year, month = np.divmod(months[starts[np.diff(starts, append=len(months)) > 1]], 12)  # less any 24:00
    return bool(len(month) >= 3 and (np.diff(month) == 1).all() and (np.diff(year) < 0).any())


def mark_typical(origin: Origin) -> None:
    if not origin.name.endswith("typical year"):
        origin.name += ", typical year"
    origin.warn(
        "A typical year joins months that were chosen for being ordinary, so it understates extremes."
    )
