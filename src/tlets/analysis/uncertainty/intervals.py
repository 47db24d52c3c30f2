"""Confidence intervals for the GPD, the TPDF, the parameters and the observed statistics."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from tlets.analysis.replicates import Interval
from tlets.analysis.uncertainty.resampling import Resampling, bootstrap, is_too_slow, refitter
from tlets.core.settings import Settings
from tlets.maths.gpd import GPD
from tlets.maths.spells import tail_statistics
from tlets.models.family import Estimate
from tlets.models.sample import Sample
from tlets.records.record import Record


@dataclass(frozen=True, eq=False)
class Uncertainty:
    """`intervals` has the keys of `quantities`."""

    resampling: Resampling
    intervals: dict[str, Interval]


def quantities(sample: Sample, estimates: list[Estimate]) -> dict[str, Any]:
    """Such as gpd.shape and free_tail.xi; tpdf, from lag 1; and run_mean and the like, at each level."""
    return {
        **{f"gpd.{name}": getattr(sample.marginal.gpd, name) for name in ("threshold", "scale", "shape")},
        **{f"{e.family}.{name}": value for e in estimates for name, value in e.parameters.items()},
        "tpdf": sample.tpdf[1:],
        **tail_statistics(sample.steps, sample.settings.levels),
    }


def measure_uncertainty(
    record: Record,
    gpd: GPD,
    fits: Mapping[str, Estimate],
    settings: Settings,
    threads: int = 1,
) -> Uncertainty:
    own = Sample(record.steps(settings.reach), settings, gpd)
    refits = [refitter(own, e) for e in fits.values() if not is_too_slow(e.family, settings)]
    draws, resampling = bootstrap(
        record, settings, lambda sample, *_: quantities(sample, [fit(sample) for fit in refits]), threads
    )
    intervals = {
        name: Interval.of(value, [draw[name] for draw in draws if name in draw])
        for name, value in quantities(own, list(fits.values())).items()
    }
    return Uncertainty(resampling, intervals)
