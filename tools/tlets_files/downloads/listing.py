"""From a list of stations to a study for each. docs/network.md describes the list."""

import csv
import io
import json
import re
import zlib
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from tlets._support.errors import InputError, naming
from tlets._support.files import PathLike
from tlets._support.settings import Option, suggestion
from tlets_files.downloads.sources import mark_namesakes
from tlets_files.options import LABEL_KEYS, QUESTION_KEYS, RECORD_KEYS
from tlets_files.source import decode, stem_of

Study = dict[str, Any]

HADISD_URL = (
    "https://www.metoffice.gov.uk/hadobs/hadisd/v343_2025f/data/"
    "hadisd.3.4.3.2025f_19310101-20250829_{id}.nc.gz"
)
HADISD_ID = re.compile(r"[0-9A-Z]{6}-\d{5}")
SOURCES = ("path", "url", "hadisd")
NOT_DATA = re.compile(r"^(\.|~\$|readme|licen)|\.(md|rst|pdf|html)$", re.I)
TEXT = Option(str, "")
COLUMNS = (
    LABEL_KEYS
    | RECORD_KEYS
    | QUESTION_KEYS
    | dict.fromkeys(("key", *SOURCES, "sha256", "year_start"), TEXT)
    | {"faults": Option(str, "", {"enum": ["keep", "drop"]})}
)
NOT_SHARED = ("stations", "hadisd_url", "reports")  # keys of the network itself


def stations(
    source: str | Sequence[PathLike], shared: Mapping[str, Any]
) -> dict[str, Study]:
    """Each station's study by its key, from a CSV list, a folder, or files and ids.

    `shared` holds the keys that a station does not set itself.
    """
    rows: list[Study]
    if not isinstance(source, str):
        rows = [
            {"hadisd" if HADISD_ID.fullmatch(name) else "path": name}
            for name in map(str, source)
        ]
    elif Path(source).is_dir():
        rows = [{"path": str(file)} for file in files_in(Path(source))]
    else:
        with naming(source):
            rows = _read_list(Path(source))
    for row in rows:
        if station := row.pop("hadisd", None):
            row.setdefault("key", station)
            row.update(
                url=shared.get("hadisd_url", HADISD_URL).replace("{id}", station),
                expect={"id": station},
            )
    defaults = {key: value for key, value in shared.items() if key not in NOT_SHARED}
    keyed = _by_key([defaults | row for row in rows])
    mark_namesakes(keyed.values())
    return keyed


def files_in(path: Path) -> list[Path]:
    """The data files of a folder, or else the path itself."""
    if not path.is_dir():
        return [path]
    files = [
        file
        for file in sorted(path.iterdir())
        if file.is_file() and not NOT_DATA.search(file.name)
    ]
    if not files:
        raise InputError(
            f"the folder {path} holds no data file; give the folder of the station "
            "files"
        )
    return files


def describe_failures(problems: Mapping[str, str]) -> str:
    """The stations that have a problem, a line each; nothing if none has."""
    failed = [f"  {key}: {problem}" for key, problem in problems.items() if problem]
    if not failed:
        return ""
    return "\n".join([f"{len(failed)} of {len(problems)} stations failed:", *failed])


def _read_list(path: Path) -> list[Study]:
    try:
        text = decode(path.read_bytes())
        separator = max(",;\t", key=text[:300].split("\n")[0].count)
        reader = csv.reader(io.StringIO(text, newline=None), delimiter=separator)
        lines = [
            (reader.line_num, [cell.strip() for cell in row])
            for row in reader
            if "".join(row).strip()
        ]
    except OSError as error:
        raise InputError(
            f"the list of stations cannot be read ({error.strerror}); check its path"
        ) from None
    except csv.Error as error:
        raise InputError(f"the list of stations is not CSV ({error})") from None
    if len(lines) < 2:
        raise InputError(
            "the list has no station; write a header such as path,name, and a line for "
            "each"
        )
    header = [name.lower() for name in lines[0][1]]
    for name in filter(None, header):
        if name not in COLUMNS:
            raise InputError(
                f"unknown column {name[:40]!r}; {suggestion(name, COLUMNS, 'columns')}"
            )
    return [_row(header, cells, number, path.parent) for number, cells in lines[1:]]


def _row(header: list[str], cells: list[str], line: int, folder: Path) -> Study:
    row: Study = {}
    for name, text in zip(header + [""] * len(cells), cells, strict=False):
        try:
            if text:
                row[name] = _parse(COLUMNS[name], text)
        except (KeyError, ValueError):
            what = name or "cell, having no column"
            raise InputError(f"line {line}: {text!r} is not a valid {what}") from None
    if sum(source in row for source in SOURCES) != 1:
        raise InputError(
            f"line {line} must fill exactly one of the columns {', '.join(SOURCES)}"
        )
    if not HADISD_ID.fullmatch(row.get("hadisd", "000000-00000")):
        raise InputError(
            f"line {line}: {row['hadisd']!r} is not a HadISD id, such as 722860-23119"
        )
    if "path" in row:
        row["path"] = str(folder / row["path"])
    return row


def _parse(option: Option, text: str) -> object:
    """Parse one cell of the list. Several values are separated by spaces."""
    if "enum" in option.schema:
        return option.checked(text.lower(), "")
    if option is COLUMNS["threshold"]:
        return text.replace(",", ".")  # a decimal comma
    if option.kind is str:
        return text
    read = json.loads if option.kind is bool else option.kind
    parts = text.lower().replace(",", ".").split()
    values = [replace(option, many=False).checked(read(part), "") for part in parts]
    if option.many:
        return values
    (value,) = values
    return value


def _by_key(studies: list[Study]) -> dict[str, Study]:
    """The studies by key. A key names a folder, so it is unique in any case."""
    sources = [study.get("path") or study["url"] for study in studies]
    stems = list(map(_stem, studies, sources))
    stem_counts, source_counts = Counter(map(str.lower, stems)), Counter(sources)
    keyed = {}
    for study, source, key in zip(studies, sources, stems, strict=True):
        given = study.pop("key", None)
        if stem_counts[key.lower()] > 1:
            key += f"-{zlib.crc32(ascii([source, given]).encode()):08x}"
        if key in keyed:
            raise InputError(
                f"{source} is listed twice; remove one, or give each its own key in a "
                "list"
            )
        if source_counts[source] > 1:  # the file's own name would not tell these apart
            study.setdefault("name", str(given or key))
        keyed[key] = study
    return keyed


def _stem(study: Study, source: str) -> str:
    safe = re.sub(r"[^A-Za-z0-9._-]+", "_", study.get("key") or stem_of(source))
    return safe.strip("._-")[-80:].lstrip("._-") or "station"


def with_reports(
    stations: dict[str, Study], reports: bool | Sequence[str]
) -> dict[str, Study]:
    """Mark the stations that get no report.

    `reports` is True for all, False for none, or the keys of those that get one.
    """
    if reports is True:
        return stations
    wanted = set(reports or [])
    if key := min(wanted - stations.keys(), default=None):
        advice = suggestion(key, stations, "stations")
        raise InputError(f"there is no station {key!r} to report on; {advice}")
    return {
        key: study if key in wanted else {**study, "report": False}
        for key, study in stations.items()
    }
