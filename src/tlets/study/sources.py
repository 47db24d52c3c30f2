"""Where each study's record is, and whether it can be had."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from tlets.core.errors import Unavailable
from tlets.core.files import checksum
from tlets.records.download import Remote, is_offline

Study = Mapping[str, Any]


def remote(study: Study) -> Remote:
    return Remote(study["url"], study.get("sha256"), namesake=study.get("namesake", False))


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
    """The study's file if it needs no download: given anomalies if they exist, or else its `path`."""
    anomalies = study.get("anomalies")
    if anomalies and (Path(anomalies).is_file() or not {"url", "path"} & study.keys()):
        return anomalies
    return study.get("path")


def is_here(study: Study) -> bool:
    return bool(own_file(study) or remote(study).local_copy())


def worth_trying(study: Study) -> bool:
    return not is_here(study) and not is_offline()


def download(study: Study) -> Path:
    try:
        return remote(study).fetch()
    except Unavailable as error:
        other = (
            f" A column of anomalies at {study['anomalies']} would do too." if "anomalies" in study else ""
        )
        raise Unavailable(f"{error}{other}") from None


def station_file(study: Study) -> Path:
    return Path(study["path"]) if "path" in study else download(study)


def _users_file(study: Study) -> Path | None:
    name = own_file(study)
    file = Path(name) if name else remote(study).dropped_in()
    return file if file and file.is_file() else None


def content_mark(study: Study) -> str:
    """The checksum of the user's own file. Snakemake would miss one that was replaced by an older file."""
    file = _users_file(study)
    return checksum(file) if file else ""


def quick_mark(study: Study) -> str:
    """As `content_mark`, without reading thousands of files. A station's job then compares the content."""
    file = _users_file(study)
    if file is None:
        return ""
    found = file.stat()
    return f"{found.st_size} {found.st_mtime_ns} {found.st_ctime_ns}"


def try_download(study: Study) -> str:
    """Why the record cannot be had, or nothing once it is here."""
    try:
        download(study)
    except Unavailable as error:
        return str(error)
    return ""
