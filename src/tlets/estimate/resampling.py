"""The bootstrap: whole seasons drawn with replacement, with the mean cycle and the marginal refitted."""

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
    """How many resamples of which blocks were used, and how many more could not be fitted."""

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
    """Apply `measure` to `count` resamples. Return the results of those that could be fitted, and their tally."""
    blocks = blocks_to_resample(record)

    def draw(rng: np.random.Generator) -> T | None:
        indices, positions = blocks.select(rng.integers(len(blocks), size=len(blocks)), settings.reach)
        values, cells = record.values[indices], record.cells[indices]
        cycle = mean_cycle(values, cells, by_month=record.season is None) if record.start else record.cycle
        try:
            return measure(Sample(spread(values - cycle.ravel()[cells], positions), settings))
        except InputError:
            return None

    draws = replicate(draw, count, settings.seed, "the record", mapper, "Resampling")
    used = [result for result in draws if result is not None]
    return used, Resampling(f"{len(blocks)} {blocks.name}", len(used), len(draws) - len(used))
