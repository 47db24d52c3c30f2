"""Files that change whenever the code does, for the rules to declare as inputs.

Snakemake does not see an edit to a module that a script imports. Each stamp lists the
checksums of a whole body of code, so no rule has to say which modules it uses.
"""

import re
from importlib.metadata import version
from importlib.util import find_spec
from pathlib import Path

from tlets._support.files import write_text
from tlets._support.storage import checksum

FOLDER = Path(".snakemake/code")  # lost with Snakemake's records, and then all is rerun
SCRIPTS = Path(__file__).parents[1]
PACKAGES = ("numpy", "scipy", "pandas", "statsmodels", "matplotlib")
# Code whose path has one of these words only shows results. No fit imports it.
SHOWING = re.compile("figure|table|latex|page|report|output")


def write_stamps(with_station_tool: bool) -> dict[str, str]:
    """Bring the stamps up to date, and give the path of each by its name."""
    readers = _files(_package("tlets_files"))  # their "tables" are those of the data
    compendium = _files(_package("tlets")) | _files(SCRIPTS)
    tool = _files(_package("tlets_stations")) if with_station_tool else {}
    bodies = {
        "fitting": readers | _fitting(compendium),
        "showing": readers | compendium,
        "station": readers | compendium | tool,
    }
    return {name: _stamp(name, files) for name, files in bodies.items()}


def _package(name: str) -> Path:
    spec = find_spec(name)
    if spec is None or spec.origin is None:
        raise ModuleNotFoundError(f"{name} is not installed; start with ./run")
    return Path(spec.origin).parent


def _files(folder: Path) -> dict[str, str]:
    """The checksum of each file of code, by its path from the folder's own name."""
    paths = sorted([*folder.rglob("*.py"), *folder.rglob("*.html")])
    return {str(path.relative_to(folder.parent)): checksum(path) for path in paths}


def _fitting(files: dict[str, str]) -> dict[str, str]:
    return {name: digest for name, digest in files.items() if not SHOWING.search(name)}


def _stamp(name: str, files: dict[str, str]) -> str:
    lines = [f"{package} {version(package)}" for package in PACKAGES]
    lines += [f"{file} {digest}" for file, digest in files.items()]
    text, path = "\n".join(lines), FOLDER / name
    if not path.is_file() or path.read_text(encoding="utf-8") != text:
        write_text(path, text)
    return str(path)
