"""Outages that begin in storms, and so hide them. See docs/faults.md."""

from dataclasses import replace

import numpy as np
from scipy.special import pdtrc

from tlets.estimate.anomalies import Record
from tlets_files.faults import stretches
from tlets_stations.actual.layout import record_layout

LEVELS = (0.9, 0.95, 0.97, 0.98, 0.99, 0.995)
MAX_FILLED = 120  # steps
HISTORY = 3  # the number of steps before an outage that are compared to find a similar storm


def share_cut(record: Record, shortest: int = 1) -> float:
    """The share of storms that end in a gap of `shortest` steps or more, beyond chance; 0 unless significant."""
    x, layout = record.signed, record_layout(record)
    before_gap = np.append((np.diff(record.offsets) > shortest) & (np.diff(layout.seasons) == 0), False)
    # The chance rate of gaps is that of the hour of the day or of the record's month, whichever predicts more.
    groups = layout.cells % 24, 12 * layout.seasons + layout.months
    chances = [(np.bincount(g, before_gap) / np.maximum(np.bincount(g), 1))[g] for g in groups]
    shares = [0.0]
    highs = [x > level for level in np.quantile(x, LEVELS)]
    for high in [*highs, *(one & np.roll(one, 1) for one in highs)]:  # all storms, and those that have lasted
        seen, expected = before_gap[high].sum(), max(chance[high].sum() for chance in chances)
        if seen >= max(5, 2 * expected) and pdtrc(seen - 1, expected) < 1e-4:
            shares.append((seen - expected) / len(stretches(record.offsets, high)[0]))
    return max(shares)


def fill_outages(record: Record) -> Record:
    """Fill each outage in a storm from the unbroken storm whose values before and after it are most alike."""
    x, steps, past = record.signed, record.offsets, np.arange(1 - HISTORY, 1)
    high = np.flatnonzero(x[:-1] > np.quantile(x, LEVELS[0]))
    high = high[high >= HISTORY]
    missing = np.where(np.diff(record.seasons) == 0, np.diff(steps) - 1, 0)
    offsets, values, seasons = [steps], [record.values], [record.seasons]
    for i in high[(missing[high] > 0) & (missing[high] <= MAX_FILLED)]:
        size = int(missing[i])
        donors = high[high + size + 1 < len(x)]
        donors = donors[steps[donors + size + 1] - steps[donors] == size + 1]
        if len(donors):
            distances = np.sum((x[donors[:, None] + past] - x[i + past]) ** 2, axis=1)
            like = donors[np.argmin(distances + (x[donors + size + 1] - x[i + 1]) ** 2 / size)]
            offsets.append(steps[i] + np.arange(1, size + 1))
            values.append(record.values[like + 1 : like + size + 1])
            seasons.append(np.full(size, record.seasons[i]))
    order = np.argsort(np.concatenate(offsets))
    steps, x, years = np.concatenate(offsets), np.concatenate(values), np.concatenate(seasons)
    return replace(record, offsets=steps[order], values=x[order], seasons=years[order])
