"""Several files of one station as one record."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import combinations

import numpy as np

from tlets._support.errors import InputError
from tlets.estimate.origin import Origin
from tlets_files.reports import Reports

APART = 0.1  # degrees; catalogues' positions for one airfield differ by less


def join(parts: Sequence[Reports]) -> Reports:
    """The first of the parts, with the rows and the notes of the others added."""
    whole, *others = parts
    if not others:
        return whole
    for one, other in combinations(parts, 2):
        _check_alike(one.origin, other.origin)
    _join_origins([part.origin for part in parts])
    for name in ("clock", "utc", "values", "lines", "unmet", "gustless"):
        setattr(whole, name, np.concatenate([getattr(part, name) for part in parts]))
    for name, column in list(whole.beside.items()):
        found = [part.beside[name].values for part in parts if name in part.beside]
        del whole.beside[name]
        if len(found) == len(parts):
            whole.beside[name] = replace(column, values=np.concatenate(found))
    for part in others:
        whole.in_stated_utc &= part.in_stated_utc
        whole.may_repeat &= part.may_repeat
        whole.totals = whole.totals or part.totals
        if whole.ends_period is None:
            whole.ends_period = part.ends_period
    return whole


def _join_origins(origins: list[Origin]) -> None:
    whole, *others = origins
    for name in ("format", "time_zone", "file_unit"):
        texts = dict.fromkeys(getattr(origin, name) for origin in origins)
        setattr(whole, name, " and ".join(texts))
    for name in ("station_ids", "notices", "warnings"):
        texts = dict.fromkeys(x for origin in origins for x in getattr(origin, name))
        setattr(whole, name, list(texts))
    for number, origin in enumerate(others, 2):
        for name, digest in origin.files.items():
            if name in whole.files:
                name += f" ({number})"
            whole.files[name] = digest
        for reason, count in origin.dropped.items():
            whole.drop(reason, count)
        whole.n_rows += origin.n_rows
        whole.unknown_flags |= origin.unknown_flags


def check_one_series(reports: Reports) -> None:
    """Refuse a table in which many stamps have two values, which are two series."""
    rows = np.flatnonzero(reports.valid & ~reports.gustless)
    rows = rows[np.argsort(reports.utc[rows], kind="stable")]
    stamps, values = reports.utc[rows], reports.values[rows]
    repeated = stamps[1:] == stamps[:-1]
    differs = ~np.isclose(values[1:], values[:-1], rtol=0.01, atol=0.06)
    clashes = stamps[1:][repeated & differs]
    if len(clashes) > max(5, 0.1 * (len(stamps) - repeated.sum())):
        raise InputError(
            f"{len(clashes):,} rows repeat a stamp (the first is {clashes[0]}) with "
            "another value. If they are of several stations, choose one with --station "
            "COLUMN=NAME, or leave out --join; if of several instruments, with --keep "
            "COLUMN=NAME; if the time of day is in a column of its own, give "
            "--time-column DATE,TIME"
        )
    if len(clashes):
        reports.origin.notice(
            f"{len(clashes):,} stamps occur again with another value (the first is "
            f"{clashes[0]}), and are averaged. If the clocks went back then, give "
            "--timezone."
        )


def _check_alike(one: Origin, other: Origin) -> None:
    both = " and ".join([*one.files, *other.files])
    if one.unit != other.unit:
        units = " and ".join(x.unit or "no named unit" for x in (one, other))
        raise InputError(
            f"{both} are in {units}; name the unit in each file, or give --unit"
        )
    if (one.is_wind or other.is_wind) and one.quantity != other.quantity:
        raise InputError(
            f"{both} hold {one.quantity} and {other.quantity}; join files of one "
            "quantity"
        )
    ids, other_ids = _identities(one), _identities(other)
    are_isd = "ISD" in one.format and "ISD" in other.format
    # Ids decide if they can, since a report may carry a position of its own.
    if ids and other_ids and (are_isd or one.format == other.format):
        are_different = ids.isdisjoint(other_ids)
    else:
        places = np.array([[x.latitude, x.longitude] for x in (one, other)], float)
        are_different = bool((abs(places[0] - places[1]) > APART).any())
    if are_different:
        raise InputError(
            f"{both} are of different stations ({one.name} and {other.name}); leave "
            "out --join"
        )


def _identities(origin: Origin) -> set[str]:
    """The ids to match by. An ISD id gives its halves, since one of them may change."""
    found = set()
    for station in origin.station_ids:
        if match := re.fullmatch(r"(\w{6})-?(\d{5})", station):
            found |= {half for half in match.groups() if half.strip("9")}
        else:
            found.add(station.lower())
    return found
