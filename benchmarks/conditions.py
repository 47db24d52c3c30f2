"""The rate under conditions that hold in 2-20% of hours, on unseen autumns. docs/evidence.md has the results.

python benchmarks/conditions.py FILE:DIRECTION_COLUMN ...
"""

import sys

import numpy as np

import tlets
from tlets_stations.actual.layout import part_of, record_layout
from tlets_stations.answers.answerer import default_answerer
from tlets_stations.answers.question import DURATIONS, Question
from tlets_stations.skill.answers import whole_seasons
from tlets_stations.skill.spells import counted, spell_errors
from tlets_stations.skill.splits import halves

SECTORS = ("20..70", "150..200", "270..320")
LEVELS = (0.25, 0.5, 0.75, 0.9)  # of the values that meet the condition


def folds(record):
    for seen, unseen in ([part_of(record, kept) for kept in fold] for fold in halves(record).folds):
        answerer = default_answerer(seen, tlets.Settings(as_of="whole"))
        thresholds = np.quantile(seen.values[seen.values > 0], LEVELS) + 0.001
        fold, rates = (
            counted(seen, unseen, thresholds),
            [answerer.rates(Question(x), DURATIONS[-1]) for x in thresholds],
        )
        seasons = record_layout(unseen).n_seasons
        fold.expected["rate"] = seasons * np.array([one.at("rate", DURATIONS).estimate for one in rates])
        yield fold


if __name__ == "__main__":
    found = []
    for path, column in (name.rsplit(":", 1) for name in sys.argv[1:]):
        for sector in SECTORS:
            record = whole_seasons(
                tlets.prepare(tlets.read(path, where=f"{column} in {sector}"), "09-22:12-22")
            )
            if record and 0.02 <= np.mean(record.values > 0) <= 0.2:
                found += folds(record)
    print(f"{len(found) // 2} conditions")
    for name, error in spell_errors(found).items():
        expected, observed = sum(one.expected[name] for one in found), sum(one.observed for one in found)
        print(
            f"{name}: error {error:.3f}; expected over observed, by duration",
            (expected.sum(0) / observed.sum(0)).round(2),
        )
