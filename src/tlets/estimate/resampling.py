"""The bootstrap: whole seasons drawn with replacement, and each resample refitted."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeVar

import numpy as np

from tlets._support.arrays import spread
from tlets._support.errors import InputError
from tlets._support.replicates import Mapper, replicate, serial_map
from tlets._support.settings import Settings
from tlets.estimate.anomalies import Record, mean_cycle
from tlets.estimate.blocks import blocks_to_resample
from tlets.estimate.families import Sample

T = TypeVar("T")

MIN_RESAMPLES = 20  # the fewest usable resamples that an interval needs


@dataclass(frozen=True)
class Resampling:
    """How many resamples of which blocks were used, and how many had no fit."""

    blocks: str
    used: int
    failed: int


def bootstrap(
    record: Record,
    settings: Settings,
    measure: Callable[[Sample], T],
    count: int,
    mapper: Mapper = serial_map,
) -> tuple[list[T], Resampling]:
    """Apply `measure` to `count` resamples, each with its own mean cycle and marginal.

    Return the results of those that could be fitted, and their tally.
    """
    blocks = blocks_to_resample(record)

    def draw(rng: np.random.Generator) -> T | None:
        chosen = rng.integers(len(blocks), size=len(blocks))
        indices, positions = blocks.select(chosen, settings.reach)
        values = record.values[indices]
        cells = record.cells[indices]
        cycle = record.cycle
        if record.start:
            cycle = mean_cycle(values, cells, by_month=record.season is None)
        anomalies = values - cycle.ravel()[cells]
        try:
            return measure(Sample(spread(anomalies, positions), settings))
        except InputError:
            return None

    draws = replicate(draw, count, settings.seed, "the record", mapper, "Resampling")
    used = [result for result in draws if result is not None]
    tally = Resampling(f"{len(blocks)} {blocks.name}", len(used), count - len(used))
    return used, tally
