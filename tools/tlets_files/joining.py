"""Several files of one station as one record."""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from tlets._support.errors import InputError
from tlets.estimate.origin import Origin
from tlets_files.reports import Reports

APART = 0.1  # degrees; catalogues give positions for one airfield that differ by less than this


def join(parts: Sequence[Reports]) -> Reports:
    origin = replace(
        parts[0].origin, files={}, n_rows=0, dropped={}, notices=[], warnings=[]
    )
    for i, part in enumerate(parts):
        for earlier in parts[:i]:
            _check_alike(earlier.origin, part.origin)
        for name, digest in part.origin.files.items():
            origin.files[f"{name} ({i + 1})" if name in origin.files else name] = digest
        origin.n_rows += part.origin.n_rows
        for reason, count in part.origin.dropped.items():
            origin.drop(reason, count)
        for text in part.origin.notices:
            origin.notice(text)
        for text in part.origin.warnings:
            origin.warn(text)
        origin.unknown_flags = origin.unknown_flags | part.origin.unknown_flags
    origin.station_ids = list(
        dict.fromkeys(one for part in parts for one in part.origin.station_ids)
    )
    for name in ("format", "time_zone", "file_unit"):
        setattr(
            origin,
            name,
            " and ".join(dict.fromkeys(getattr(part.origin, name) for part in parts)),
        )
    clock, utc, values = (
        np.concatenate([getattr(p, name) for p in parts])
        for name in ("clock", "utc", "values")
    )
    rows = np.concatenate(
        [np.arange(1, len(p.values) + 1) if p.rows is None else p.rows for p in parts]
    )
    beside = {
        name: replace(
            column, values=np.concatenate([p.beside[name].values for p in parts])
        )
        for name, column in parts[0].beside.items()
        if all(name in p.beside for p in parts)
    }
    gustless = np.concatenate([p.without_gust for p in parts])
    in_utc = all(part.in_stated_utc for part in parts)
    return Reports(
        clock,
        utc,
        values,
        origin,
        rows,
        gustless=gustless,
        beside=beside,
        in_stated_utc=in_utc,
    )


def check_one_series(reports: Reports) -> None:
    """Refuse a table in which many stamps have two different values, rather than average two series."""
    valid = ~np.isnan(reports.values) & ~reports.without_gust
    stamps, values = reports.utc[valid], reports.values[valid]
    if (np.diff(stamps) > np.timedelta64(0, "s")).all():
        return
    order = np.argsort(stamps, kind="stable")
    repeated = np.diff(stamps[order]) == np.timedelta64(0, "s")
    clash = repeated & ~np.isclose(
        values[order][1:], values[order][:-1], rtol=0.01, atol=0.06
    )
    if clash.sum() > max(5, 0.1 * (len(stamps) - repeated.sum())):
        raise InputError(
            f"{clash.sum():,} rows repeat a stamp (the first is {stamps[order][np.argmax(clash)]}) with another "
            "value. If they are of several stations, choose one with --station COLUMN=NAME, or leave out --join; "
            "if of several instruments, with --keep COLUMN=NAME; "
            "if the time of day is in a column of its own, give --time-column DATE,TIME"
        )
    if clash.any():
        reports.origin.notice(
            f"{clash.sum():,} stamps occur again with another value (the first is "
            f"{stamps[order][np.argmax(clash)]}), and are averaged. If the clocks went back then, give --timezone."
        )


def _check_alike(one: Origin, other: Origin) -> None:
    both = f"{next(iter(one.files))} and {next(iter(other.files))}"
    if one.unit != other.unit:
        units = " and ".join(o.unit or "no named unit" for o in (one, other))
        raise InputError(
            f"{both} are in {units}; name the unit in each file, or give --unit"
        )
    if one.is_wind != other.is_wind or (one.is_wind and one.quantity != other.quantity):
        raise InputError(
            f"{both} hold {one.quantity} and {other.quantity}; join files of one quantity"
        )
    ids = [set().union(*map(_identities, o.station_ids)) for o in (one, other)]
    distance = abs(
        np.array([one.latitude, one.longitude], float)
        - np.array([other.latitude, other.longitude], float)
    )
    comparable = one.format == other.format or all(
        o.format.startswith(("ISD", "HadISD")) for o in (one, other)
    )
    # Where ids can be compared, they decide, since a report may carry a position of its own.
    if not ids[0] & ids[1] if comparable and all(ids) else (distance > APART).any():
        raise InputError(
            f"{both} are of different stations ({one.name} and {other.name}); leave out --join"
        )


def _identities(station: str) -> set[str]:
    """The ids to match a station by. An ISD id gives its two halves, since one may change over the years."""
    match = re.fullmatch(r"(\w{6})-?(\d{5})", station)
    return (
        {half for half in match.groups() if half.strip("9")}
        if match
        else {station.lower()}
    )
