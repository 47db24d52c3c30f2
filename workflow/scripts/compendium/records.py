"""Where each study's record is, and getting it if it is not here."""

from collections.abc import Mapping
from pathlib import Path
from urllib.parse import urlsplit

from compendium.hadisd_copies import find_hadisd
from compendium.isd_years import IsdYears
from tlets._support.errors import Unavailable
from tlets._support.storage import checksum
from tlets.estimate.anomalies import parse_season, parse_years
from tlets_files.downloads.download import NotFetched, Remote, is_offline
from tlets_files.downloads.sources import Study, condition_files, download, remotes


def own_file(study: Study) -> Path | None:
    """A file that needs no download: anomalies, a `path`, or the station's HadISD."""
    anomalies = study.get("anomalies")
    has_other_source = "url" in study or "path" in study
    if anomalies and (Path(anomalies).is_file() or not has_other_source):
        return Path(anomalies)
    if "path" in study:
        return Path(study["path"])
    if "expect" in study:
        found = find_hadisd(Remote.folder, study["expect"])
        if found and remotes(study)[0].dropped_in() not in found:
            return found[0]
    return None


def whole_file(study: Study) -> Path | None:
    """The one file on this machine that holds the study's record, if there is one."""
    if file := own_file(study):
        return file
    copies = (remote.local_copy() for remote in remotes(study))
    return next(filter(None, copies), None)


def isd_years(study: Study) -> IsdYears | None:
    """NOAA's yearly files, on which the study falls back if it names them."""
    isd, years = study.get("isd"), parse_years(study.get("years"))
    if not isd or not years:
        return None
    first, last = years
    season = parse_season(study.get("season"))
    if season and season[1] < season[0]:
        last += 1
    return IsdYears(isd["url"], tuple(isd["ids"]), range(first, last + 1))


def local_files(study: Study) -> list[Path]:
    """The files from which the record would be read now. There may be none."""
    if file := whole_file(study):
        return [file]
    if route := isd_years(study):
        return route.files()
    return []


def checked_files(study: Study) -> list[Path]:
    """The record's files. A copy of a download must pass the download's checks."""
    files = local_files(study)
    if own_file(study) or (files and not whole_file(study)):
        return files
    return [download(study)]


def checksums(study: Study) -> dict[str, str]:
    """What the study's files hold. Their dates would not show a swap for older ones."""
    files = [*local_files(study), *condition_files(study)]
    return {
        f"{number} {file.name}": checksum(file)
        for number, file in enumerate(files)
        if file.is_file()
    }


def quick_marks(study: Study) -> list[str]:
    """The sizes and times of a station's own files, which are quicker to get.

    The station's job compares the content, and does nothing if it is the same.
    """
    files = [own_file(study) or remotes(study)[0].dropped_in(), *condition_files(study)]
    stats = [file.stat() for file in files if file and file.is_file()]
    return [f"{one.st_size} {one.st_mtime_ns} {one.st_ctime_ns}" for one in stats]


def worth_trying(study: Study) -> bool:
    """Whether a download could give the record, or a better one than ISD's files."""
    return not is_offline() and not whole_file(study)


def try_downloads(studies: Mapping[str, Study]) -> str:
    """Try to get each record. Return what went wrong first, or an empty text.

    A host that is down is asked for one record only, or a firewall would cost many
    time-outs.
    """
    problems, hosts_down = [], set()
    for study in studies.values():
        if whole_file(study):
            continue
        host = urlsplit(study["url"]).netloc
        if host in hosts_down:
            continue
        try:
            download(study)
        except NotFetched as error:
            problems.append(_fall_back(study, str(error)))
            if error.host_down:
                hosts_down.add(host)
    return next(iter(problems), "")


def _fall_back(study: Study, problem: str) -> str:
    """Try NOAA's yearly files, and add the outcome to the `problem`."""
    route = isd_years(study)
    if route and not is_offline():
        try:
            route.fetch()
        except Unavailable as error:
            problem += (
                "\n  NOAA's ISD files failed too, and the next run goes on where they "
                f"stopped. {error}"
            )
    if local_files(study):
        return (
            "NOAA's ISD files stand in, and each run that is online asks for HadISD "
            f"again, as {problem}"
        )
    return problem
