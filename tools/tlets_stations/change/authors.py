"""The available numbers of Wixson and Cooley, each beside ours. config/companion.yaml lists them."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from tlets._support.arrays import FloatArray
from tlets._support.errors import InputError
from tlets._support.replicates import Band, replicate
from tlets.estimate.marginal import frechet_quantile, to_frechet
from tlets.estimate.recursions import innovations
from tlets.estimate.runs_and_sums import run_lengths
from tlets.estimate.seasonal import SeasonalMarginal
from tlets_files.downloads.download import mirrors
from tlets_files.downloads.sources import Study
from tlets_stations.change.attribution import by_season, site_record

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


def centred_frechet(x: FloatArray) -> FloatArray:
    """Steps 2 and 3 of their method: seasonal margins, the Frechet scale and the bias correction."""
    z = frechet_quantile(SeasonalMarginal(x).cdf(x))
    return np.maximum(z - z.mean(), 0)


def runs_per_season(seasons: FloatArray, threshold: float, lengths: list[int]) -> FloatArray:
    runs = run_lengths(np.pad(seasons, ((0, 0), (0, 1)), constant_values=np.nan).ravel(), threshold)
    return np.array([np.sum(runs >= length) for length in lengths]) / len(seasons)


def their_values(name: str) -> str:
    """The path of a local copy of the authors' transformed values, which have no URL, or "" if there is none."""
    return next((str(path) for folder in ("data", *mirrors()) if (path := Path(folder, name)).is_file()), "")


def check_authors(site: Study, published: dict[str, Any], values_file: str, seed: int) -> AuthorsCheck:
    """Set the authors' numbers beside ours, using their periods and order, whatever the config's are."""
    record, seen = site_record(site, published["season"]), published["seen_in"]
    (_, past), (years, present) = (by_season(record, published[key]) for key in ("before", "after"))
    z, lengths = centred_frechet(present), published["run_lengths"]
    q98, q99 = np.quantile(z, [0.98, 0.99])
    days = np.sum(z[years.index(published["event"])] > q98)
    rows = [
        _all_values(np.append(centred_frechet(past), z), values_file, seen["values"]),
        _by_digits(
            "0.98 quantile of the present on that scale", published["quantile"], q98, 6, seen["quantile"]
        ),
        _by_digits(f"Days above it in {published['event']}", published["days"], days, 0, seen["days"]),
    ]
    observed = runs_per_season(z, q99, lengths)
    for length, theirs, ours in zip(lengths, published["observed_runs"], observed, strict=True):
        what = f"Runs of {length} days or more above the 0.99 quantile, per season"
        rows.append(_by_digits(what, theirs, ours, 2, seen["runs"]))

    model = innovations(SeasonalMarginal(present).tpdf(present), published["order"]).model

    def their_way(rng: np.random.Generator) -> FloatArray:
        """Simulate runs as the authors do: the values are not centred, although the threshold is of centred ones."""
        series = to_frechet(model.simulate_preimage(published["simulated_seasons"] * z.shape[1], rng))
        return runs_per_season(series.reshape(-1, z.shape[1]), q99, lengths)

    band = Band.of(replicate(their_way, REPLICATES, seed, "the authors' runs"))
    for i, (length, theirs) in enumerate(zip(lengths, published["simulated_runs"], strict=True)):
        what = (
            f"Runs of {length} days or more, per season, in {published['simulated_seasons']:,} simulated ones"
        )
        text = f"{band.mean[i]:.3f} [{band.lower[i]:.3f}, {band.upper[i]:.3f}]"
        verdict = "inside our band" if band[i].holds(theirs) else "outside our band"
        rows.append(Beside(what, f"{theirs:.3f}", text, verdict, seen["runs"]))
    return AuthorsCheck(rows)


def _by_digits(what: str, theirs: float, ours: float, digits: int, seen_in: str) -> Beside:
    printed, found = f"{theirs:.{digits}f}", f"{ours:.{digits}f}"
    verdict = "the same digits" if printed == found else f"differs by {abs(ours - theirs):.{digits}f}"
    return Beside(what, printed, found, verdict, seen_in)


def _all_values(ours: FloatArray, file: str, seen_in: str) -> Beside:
    what = f"The {len(ours):,} values on the Fréchet scale, less their mean"
    if not file:
        return Beside(what, "not at hand", "computed", "not compared in this run", seen_in)
    theirs = np.loadtxt(file, delimiter=",", skiprows=1, usecols=1)
    if theirs.shape != ours.shape:
        raise InputError(
            f"{file} must have a header, and then a date and a value for each of {len(ours):,} days"
        )
    worst = np.max(abs(ours - theirs) / np.maximum(theirs, 1e-9))
    verdict = f"{'within' if worst <= CLOSE else 'not within'} {CLOSE:.1%}"
    return Beside(what, "each value", f"at most {worst:.2%} away", verdict, seen_in)
