"""Score the answers on unseen seasons, beside plain counting and a plain GEV.

    python evidence/held_out.py DATA OUT [--sets autumns daily years] [--series NAME]

docs/evidence.md has the protocol and the results.
"""

import itertools
from collections.abc import Iterator
from pathlib import Path

import pandas as pd

import records
import scores
from asking import Fit
from pooled import show_scores
from sheet import Sheet, command_line

COVERAGE = 0.95
SETS = {
    "autumns": (records.EIGHTEEN, records.AUTUMN),
    "daily": (records.DAILY, None),
    "years": (records.EIGHTEEN, None),
}


def level_durations(source: records.Source) -> tuple[int, ...]:
    if source not in records.DAILY:
        return scores.DURATIONS
    if source.name.endswith("rain"):
        return (1,)
    return (1, 6)


def fold_rows(
    source: records.Source,
    side: str,
    season: tuple[str, str] | None,
    seen: pd.Series,
    unseen: pd.Series,
) -> Iterator[scores.Row]:
    """Every score of one analysis of the seen half."""
    fit = Fit.of_half(seen, side, season)
    seen = fit.sign * seen
    unseen = fit.sign * unseen
    yield from scores.rate_rows(fit, seen, unseen)
    yield from scores.level_rows(fit, seen, unseen, level_durations(source))
    if season is None:
        yield from scores.month_rows(fit, seen, unseen)


def score_series(
    source: records.Source, season: tuple[str, str] | None, data: Path, sheet: Sheet
) -> None:
    every_fold = itertools.product(source.sides, (0, 1))
    folds = [pair for pair in every_fold if not sheet.has(source.name, *pair)]
    if not folds:
        return
    seasons = records.complete_seasons(source.read(data), season, COVERAGE)
    if len(seasons) < 2:
        print(f"{source.name} has fewer than two complete seasons, and is left out.")
        return
    for side, fold in folds:
        seen, unseen = records.alternate(seasons, fold)
        rows = fold_rows(source, side, season, seen, unseen)
        sheet.add(source.name, side, fold, rows)


def main() -> None:
    parser = command_line(__doc__, records.EIGHTEEN + records.DAILY)
    parser.add_argument("--sets", nargs="+", choices=SETS, default=list(SETS))
    arguments = parser.parse_args()
    for name in arguments.sets:
        sources, season = SETS[name]
        sheet = Sheet(arguments.out / f"{name}.csv")
        for source in sources:
            if source.name in arguments.series:
                score_series(source, season, arguments.data, sheet)
        show_scores(sheet.path)


if __name__ == "__main__":
    main()
