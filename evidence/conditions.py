"""Score the rate of spells under a condition on the wind's direction, beside counting.

    python evidence/conditions.py DATA OUT [--series NAME]

docs/evidence.md has the protocol and the results.
"""

from collections.abc import Iterator
from pathlib import Path

import pandas as pd

import plain
import records
import scores
from asking import Fit
from held_out import COVERAGE
from pooled import show_scores
from sheet import Sheet, command_line

DIRECTION_COLUMNS = {
    "viejas": "wind_direction",
    "luckyfive": "wind_direction",
    "ellboegen": "dd",
    "aldergrove": "dir",
    "lerwick": "dir",
}
SOURCES = [source for source in records.EIGHTEEN if source.name in DIRECTION_COLUMNS]
SECTORS = ("20..70", "150..200", "270..320")
LEAST_SHARE, MOST_SHARE = 0.02, 0.2  # of the hours in which a scored condition holds
LEVELS = (0.25, 0.5, 0.75, 0.9)  # of the values that meet the condition


def fold_rows(seen: pd.Series, unseen: pd.Series) -> Iterator[scores.Row]:
    fit = Fit.of_half(seen, "high", records.AUTUMN)
    for level in LEVELS:
        threshold = plain.threshold_at(seen[seen > 0], level)
        for row in scores.spell_rows(fit, seen, unseen, threshold):
            yield {"kind": "condition", "level": level, **row}


def score_sector(source: records.Source, sector: str, data: Path, sheet: Sheet) -> None:
    """An hour that fails the condition is read as 0."""
    series = source.read(data, where=f"{DIRECTION_COLUMNS[source.name]} in {sector}")
    seasons = records.complete_seasons(series, records.AUTUMN, COVERAGE)
    if len(seasons) < 2:
        return
    share = (pd.concat(seasons) > 0).mean()
    if not LEAST_SHARE <= share <= MOST_SHARE:
        return
    name = f"{source.name} {sector}"
    for fold in (0, 1):
        if not sheet.has(name, "high", fold):
            sheet.add(name, "high", fold, fold_rows(*records.alternate(seasons, fold)))


def main() -> None:
    arguments = command_line(__doc__, SOURCES).parse_args()
    sheet = Sheet(arguments.out / "conditions.csv")
    for source in SOURCES:
        if source.name in arguments.series:
            for sector in SECTORS:
                score_sector(source, sector, arguments.data, sheet)
    show_scores(sheet.path)


if __name__ == "__main__":
    main()
