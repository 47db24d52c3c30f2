"""Where each study's record is, and whether it can be had."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from functools import partial
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

from tlets._support.errors import Unavailable
from tlets.estimate.anomalies import parse_season, parse_years
from tlets_files.downloads.download import NotFetched, Remote, is_offline
from tlets_files.downloads.identity import find_hadisd, verify_hadisd
from tlets_files.downloads.isd_years import IsdYears
from tlets_files.storage import checksum

Study = Mapping[str, Any]


def remote(study: Study) -> Remote:
    """The study's first address."""
    return remotes(study)[0]


def remotes(study: Study) -> list[Remote]:
    verify = partial(verify_hadisd, study["expect"]) if "expect" in study else None
    return [
        Remote(url, study.get("sha256"), namesake=study.get("namesake", False), verify=verify)
        for url in [study["url"], *(study.get("also_at") or [])]
    ]


def isd_years(study: Study) -> IsdYears | None:
    if not (isd := study.get("isd")):
        return None
    years, season = parse_years(study["years"]), parse_season(study.get("season"))
    assert years
    into_next_year = bool(season and season[1] < season[0])
    return IsdYears(isd["url"], tuple(isd["ids"]), range(years[0], years[1] + 1 + into_next_year))


def mark_namesakes(studies: Iterable[dict[str, Any]]) -> None:
    """Mark the studies whose addresses differ but end in one name, so that no file serves both."""
    by_name = defaultdict(list)
    for study in studies:
        if "url" in study:
            by_name[remote(study).name.removesuffix(".gz").lower()].append(study)
    for group in by_name.values():
        if len({study["url"] for study in group}) > 1:
            for study in group:
                study["namesake"] = True


def own_file(study: Study) -> str | None:
    """The study's file if it needs no download: given anomalies, its `path`, or a HadISD file of its station."""
    anomalies = study.get("anomalies")
    if anomalies and (Path(anomalies).is_file() or not {"url", "path"} & study.keys()):
        return anomalies
    if "path" in study or "expect" not in study:
        return study.get("path")
    found = find_hadisd(Remote.folder, study["expect"])
    return str(found[0]) if found and remote(study).dropped_in() not in found else None


def _has_whole_file(study: Study) -> bool:
    return bool(own_file(study) or any(one.local_copy() for one in remotes(study)))


def isd_files(study: Study) -> list[str]:
    """The study's yearly ISD files, if they are all on this machine and no single file of the record is."""
    route = isd_years(study)
    return list(map(str, route.files())) if route and not _has_whole_file(study) else []


def is_here(study: Study) -> bool:
    return _has_whole_file(study) or bool(isd_files(study))


def worth_trying(study: Study) -> bool:
    """Whether a download could give the record, or a better one than ISD's files."""
    return not _has_whole_file(study) and not is_offline()


def download(study: Study) -> Path:
    """The record as one file: a copy that is here, or else from the first address that gives it."""
    failures = []
    for one in sorted(remotes(study), key=lambda one: not one.local_copy()):
        try:
            return one.fetch()
        except NotFetched as error:
            failures.append(error)
    reason = "; then ".join(dict.fromkeys(error.reason for error in failures))
    raise NotFetched(advice(study, reason), reason, host_down=all(error.host_down for error in failures))


def advice(study: Study, reason: str = "no copy was here, and none could be downloaded") -> str:
    text = remote(study).instructions(reason)
    if "expect" in study:
        text += " Any HadISD version of this station will do, under any name."
    if "anomalies" in study:
        text += f" A column of anomalies at {study['anomalies']} would do too."
    return text


def station_file(study: Study) -> Path:
    return Path(study["path"]) if "path" in study else download(study)


def _users_file(study: Study) -> Path | None:
    name = own_file(study)
    file = Path(name) if name else remote(study).dropped_in()
    return file if file and file.is_file() else None


def others_mark(study: Study) -> str:
    """The checksums of the other files that a condition reads."""
    given = study.get("with_files") or []
    names = [
        name
        for one in ([given] if isinstance(given, str) else given)
        for name in (one, one.rpartition("@")[0])
    ]
    return "".join(checksum(name) for name in names if Path(name).is_file())


def content_mark(study: Study) -> str:
    """The checksum of the user's own file. Snakemake would miss one that was replaced by an older file."""
    file = _users_file(study)
    return (checksum(file) if file else "") + others_mark(study)


def quick_mark(study: Study) -> str:
    """A cheap `content_mark`, from the file's size and times. The station's own job then compares the content."""
    file = _users_file(study)
    if file is None:
        return others_mark(study)
    found = file.stat()
    return f"{found.st_size} {found.st_mtime_ns} {found.st_ctime_ns}" + others_mark(study)


def try_download(study: Study) -> str:
    """Try to download the record. Return why that failed or why ISD files stand in, or an empty text on success."""
    problem = try_downloads({"": study})
    if problem and not is_offline() and (route := isd_years(study)):
        try:
            route.fetch()
        except Unavailable as error:
            problem += (
                f"\n  NOAA's ISD files failed too, and the next run goes on where they stopped. {error}"
            )
    if problem and is_here(study):
        return f"NOAA's ISD files stand in, and each run that is online asks for HadISD again, as {problem}"
    return problem


def try_downloads(studies: Mapping[str, Study]) -> str:
    """Try to download each record. Return the message of the first failure, or an empty text if there is none.

    A host that is down is asked for one record only, or a firewall would cost many time-outs.
    """
    first, hosts_down = "", set()
    for study in studies.values():
        if own_file(study) or (host := urlsplit(study["url"]).netloc) in hosts_down:
            continue
        try:
            download(study)
        except NotFetched as error:
            first = first or str(error)
            if error.host_down:
                hosts_down.add(host)
    return first
