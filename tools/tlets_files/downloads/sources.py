"""Finding the file of a station that is given by its path or by its address."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from functools import partial
from pathlib import Path
from typing import Any

from tlets._support.storage import checksum
from tlets_files.downloads.download import NotFetched, Remote
from tlets_files.downloads.identity import verify_hadisd

Study = Mapping[str, Any]


def remotes(study: Study) -> list[Remote]:
    """The study's addresses, in the order in which they are tried."""
    verify = None
    if "expect" in study:
        verify = partial(verify_hadisd, study["expect"])
    namesake = study.get("namesake", False)
    return [
        Remote(url, study.get("sha256"), namesake=namesake, verify=verify)
        for url in [study["url"], *(study.get("also_at") or [])]
    ]


def mark_namesakes(studies: Iterable[dict[str, Any]]) -> None:
    """Mark the studies whose addresses end in one name, so that no file serves two."""
    by_name = defaultdict(list)
    for study in studies:
        if "url" in study:
            name = remotes(study)[0].name.removesuffix(".gz").lower()
            by_name[name].append(study)
    for group in by_name.values():
        if len({study["url"] for study in group}) > 1:
            for study in group:
                study["namesake"] = True


def download(study: Study) -> Path:
    """A copy that is here, or else the file from the first address that gives it."""
    failures = []
    for one in sorted(remotes(study), key=lambda one: not one.local_copy()):
        try:
            return one.fetch()
        except NotFetched as error:
            failures.append(error)
    reason = "; then ".join(dict.fromkeys(error.reason for error in failures))
    host_down = all(error.host_down for error in failures)
    raise NotFetched(advice(study, reason), reason, host_down=host_down)


def advice(study: Study, reason: str) -> str:
    """What to do about a record that could not be had for this reason."""
    text = remotes(study)[0].instructions(reason)
    if "expect" in study:
        text += " Any HadISD version of this station will do, under any name."
    if "anomalies" in study:
        text += f" A column of anomalies at {study['anomalies']} would do too."
    return text


def station_file(study: Study) -> Path:
    if "path" in study:
        return Path(study["path"])
    return download(study)


def condition_files(study: Study) -> list[Path]:
    """The other files that the study's condition reads. Each may be FILE@ZONE."""
    given = study.get("with_files") or []
    if isinstance(given, str):
        given = [given]
    names = [name for one in given for name in (one, one.rpartition("@")[0])]
    return [Path(name) for name in names if Path(name).is_file()]


def others_mark(study: Study) -> str:
    """The checksums of the other files that the study's condition reads."""
    return "".join(map(checksum, condition_files(study)))
