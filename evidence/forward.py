"""Score how well a record's earlier years foretell its next three, beside counting.

    python evidence/forward.py DATA OUT [--series NAME]

docs/evidence.md has the protocol and the results.
"""

from collections.abc import Iterator
from pathlib import Path

import pandas as pd

import plain
import records
import tlets
from asking import Fit
from pooled import show_scores
from scores import Row
from sheet import Sheet, command_line

COVERAGE = 0.9
MOST_YEARS = 60
AHEAD = 3  # years
LEVELS = (0.9, 0.98)
DURATIONS = (1, 3)  # days


def cut_rows(
    past: list[pd.Series], future: list[pd.Series], side: str
) -> Iterator[Row]:
    fit = Fit(pd.concat(past), side, season=None)
    seen = fit.sign * pd.concat(past)
    unseen = fit.sign * pd.concat(future)
    for level in LEVELS:
        threshold = plain.threshold_at(seen, level)
        for duration in DURATIONS:
            try:
                rate = fit.spells(threshold, duration).rate.estimate
            except tlets.InputError as refusal:
                yield {"score": "refused", "level": level, "note": str(refusal)}
                continue
            counted = len(plain.spells(seen, threshold, duration))
            yield {
                "score": "rate",
                "kind": "forward",
                "level": level,
                "duration": duration,
                "observed": len(plain.spells(unseen, threshold, duration)),
                "tlets": AHEAD * rate,
                "rival": AHEAD * counted / len(past),
            }


def cuts(
    source: records.Source, data: Path
) -> Iterator[tuple[list[pd.Series], list[pd.Series]]]:
    """The years before each cut, and the few after it."""
    days = source.read(data).resample("D").max()
    years = records.complete_seasons(days, None, COVERAGE)[-MOST_YEARS:]
    middle = (len(years) - 1) // 2
    for cut in range(len(years) - AHEAD, middle, -AHEAD):
        yield years[:cut], years[cut : cut + AHEAD]


def score_series(source: records.Source, data: Path, sheet: Sheet) -> None:
    """A fold is named by the number of years before its cut."""
    for past, future in cuts(source, data):
        for side in source.sides:
            if not sheet.has(source.name, side, len(past)):
                sheet.add(source.name, side, len(past), cut_rows(past, future, side))


def main() -> None:
    arguments = command_line(__doc__, records.THIRTEEN).parse_args()
    sheet = Sheet(arguments.out / "forward.csv")
    for source in records.THIRTEEN:
        if source.name in arguments.series:
            score_series(source, arguments.data, sheet)
    show_scores(sheet.path)


if __name__ == "__main__":
    main()
