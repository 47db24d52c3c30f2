"""The numbers of Wixson and Cooley in config/companion.yaml, each beside ours."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from compendium.companion import by_season
from tlets._support.arrays import FloatArray
from tlets._support.errors import InputError
from tlets._support.replicates import Band, replicate
from tlets.estimate.anomalies import Record
from tlets.estimate.marginal import frechet_quantile, to_frechet
from tlets.estimate.recursions import innovations
from tlets.estimate.runs_and_sums import run_lengths
from tlets.estimate.seasonal import SeasonalMarginal
from tlets_files.downloads.download import mirrors

CLOSE = 0.002  # the relative difference within which two transformed values agree
REPLICATES = 200


@dataclass(frozen=True)
class Beside:
    quantity: str
    theirs: str
    ours: str
    verdict: str
    seen_in: str


@dataclass(frozen=True)
class AuthorsCheck:
    rows: list[Beside]


def their_values(name: str) -> Path | None:
    """A local copy of the authors' transformed values, which have no address."""
    paths = (Path(folder, name) for folder in ("data", *mirrors()))
    return next((path for path in paths if path.is_file()), None)


def check_authors(
    record: Record, published: Mapping[str, Any], seed: int
) -> AuthorsCheck:
    """The comparison uses their periods and order, whatever the config's are."""
    seen_in, event = published["seen_in"], published["event"]
    _, past = by_season(record, published["before"])
    years, present = by_season(record, published["after"])
    z = centred_frechet(present)
    q98, q99 = np.quantile(z, [0.98, 0.99])
    days = np.sum(z[years.index(event)] > q98)

    every_value = np.append(centred_frechet(past), z)
    file = their_values(published["values_file"])
    quantile = "0.98 quantile of the present on that scale"
    above = f"Days above it in {event}"
    rows = [
        _all_values(every_value, file, seen_in["values"]),
        _by_digits(quantile, published["quantile"], q98, 6, seen_in["quantile"]),
        _by_digits(above, published["days"], days, 0, seen_in["days"]),
    ]
    lengths = published["run_lengths"]
    observed = runs_per_season(z, q99, lengths)
    for i, theirs in enumerate(published["observed_runs"]):
        what = f"Runs of {lengths[i]} days or more above the 0.99 quantile, per season"
        rows.append(_by_digits(what, theirs, observed[i], 2, seen_in["runs"]))
    return AuthorsCheck(rows + _simulated_runs(present, q99, published, seed))


def centred_frechet(x: FloatArray) -> FloatArray:
    """Their seasonal margins, the Frechet scale and the bias correction."""
    z = frechet_quantile(SeasonalMarginal(x).cdf(x))
    return np.maximum(z - z.mean(), 0)


def runs_per_season(
    seasons: FloatArray, threshold: float, lengths: list[int]
) -> FloatArray:
    apart = np.pad(seasons, ((0, 0), (0, 1)), constant_values=np.nan)
    runs = run_lengths(apart.ravel(), threshold)
    return np.array([np.sum(runs >= length) for length in lengths]) / len(seasons)


def _simulated_runs(
    present: FloatArray, threshold: float, published: Mapping[str, Any], seed: int
) -> list[Beside]:
    """Their way: the values keep their mean, though the threshold has lost it."""
    lengths, seasons = published["run_lengths"], published["simulated_seasons"]
    sigma = SeasonalMarginal(present).tpdf(present)
    model = innovations(sigma, published["order"]).model

    def runs(rng: np.random.Generator) -> FloatArray:
        series = to_frechet(model.simulate_preimage(seasons * present.shape[1], rng))
        return runs_per_season(series.reshape(seasons, -1), threshold, lengths)

    band = Band.of(replicate(runs, REPLICATES, seed, "the authors' runs"))
    rows = []
    for i, theirs in enumerate(published["simulated_runs"]):
        what = (
            f"Runs of {lengths[i]} days or more, per season, "
            f"in {seasons:,} simulated ones"
        )
        ours = f"{band.mean[i]:.3f} [{band.lower[i]:.3f}, {band.upper[i]:.3f}]"
        verdict = "inside our band" if band[i].holds(theirs) else "outside our band"
        seen_in = published["seen_in"]["runs"]
        rows.append(Beside(what, f"{theirs:.3f}", ours, verdict, seen_in))
    return rows


def _by_digits(
    what: str, theirs: float, ours: float, digits: int, seen_in: str
) -> Beside:
    printed, found = f"{theirs:.{digits}f}", f"{ours:.{digits}f}"
    verdict = "the same digits"
    if printed != found:
        verdict = f"differs by {abs(ours - theirs):.{digits}f}"
    return Beside(what, printed, found, verdict, seen_in)


def _all_values(ours: FloatArray, file: Path | None, seen_in: str) -> Beside:
    what = f"The {len(ours):,} values on the Fréchet scale, less their mean"
    if file is None:
        verdict = "not compared in this run"
        return Beside(what, "not at hand", "computed", verdict, seen_in)
    theirs = np.loadtxt(file, delimiter=",", skiprows=1, usecols=1)
    if theirs.shape != ours.shape:
        raise InputError(
            f"{file} must have a header, and then a date and a value for each of "
            f"{len(ours):,} days"
        )
    worst = np.max(abs(ours - theirs) / np.maximum(theirs, 1e-9))
    verdict = f"within {CLOSE:.1%}" if worst <= CLOSE else f"not within {CLOSE:.1%}"
    return Beside(what, "each value", f"at most {worst:.2%} away", verdict, seen_in)
