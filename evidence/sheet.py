"""The command line that the scripts share, and the CSV file that they resume from."""

import argparse
from collections.abc import Iterable
from pathlib import Path

import pandas as pd

from records import Source

KEY = ["series", "side", "fold"]
CELL = ["score", "kind", "level", "duration", "month", "period"]
FIGURES = ["observed", "tlets", "rival", "held", "note"]


class Sheet:
    """A CSV file of scores. The rows of a fold are added together, once it is done."""

    def __init__(self, path: Path) -> None:
        self.path = path
        if not path.exists():
            path.parent.mkdir(parents=True, exist_ok=True)
            pd.DataFrame(columns=KEY + CELL + FIGURES).to_csv(path, index=False)
        self.done = set(self.read()[KEY].itertuples(index=False, name=None))

    def read(self) -> pd.DataFrame:
        return pd.read_csv(self.path)

    def has(self, series: str, side: str, fold: int) -> bool:
        return (series, side, fold) in self.done

    def add(
        self, series: str, side: str, fold: int, rows: Iterable[dict[str, str | float]]
    ) -> None:
        table = pd.DataFrame(rows, columns=KEY + CELL + FIGURES)
        table = table.assign(series=series, side=side, fold=fold)
        table.to_csv(self.path, mode="a", header=False, index=False)


def command_line(
    description: str | None, sources: list[Source]
) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        description=description, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    names = list(dict.fromkeys(source.name for source in sources))
    parser.add_argument("data", type=Path, help="the folder of records")
    parser.add_argument(
        "out",
        type=Path,
        help="the folder of scores; those already in it are kept, so use a new one "
        "after any change to tlets",
    )
    parser.add_argument(
        "--series",
        nargs="+",
        choices=names,
        default=names,
        metavar="NAME",
        help=f"score only these, from: {', '.join(names)}",
    )
    return parser
