"""The forward score: how well the earlier years foretell the next three. docs/evidence.md has the results.

python benchmarks/forward.py FILE FILE:COLUMN FILE:COLUMN:low ...

An hourly record is brought to days by its maximum, and `low` asks about low spells.
"""

import sys
from dataclasses import replace

import numpy as np
import pandas as pd

import tlets
from tlets_stations.actual.counting import spell_counts
from tlets_stations.actual.layout import part_of, record_layout
from tlets_stations.answers.answerer import default_answerer
from tlets_stations.answers.question import Question
from tlets_stations.skill.spells import count_error, thresholds_at

DAYS, AHEAD = [1, 3], 3


def last_years(path, column=None, side="high"):
    """The last 60 years that have 90% of their days, with each gap filled by the value before it."""
    days = tlets.read(path, value_column=column).resample("D").max()
    counts = days.groupby(days.index.year).count()
    kept = days.index.year.isin(counts.index[counts >= 0.9 * 365][-60:])
    return replace(tlets.prepare(days.ffill()[kept]), below=side == "low")


def errors(record):
    years = np.unique(record.seasons)
    for cut in range(len(years) - AHEAD, (len(years) - 1) // 2, -AHEAD):
        past, future = (
            part_of(record, np.isin(record.seasons, x)) for x in (years[:cut], years[cut : cut + AHEAD])
        )
        thresholds, answerer = (
            thresholds_at(past.signed, [0.9, 0.98]),
            default_answerer(past, tlets.Settings()),
        )
        before, after = (spell_counts(x.signed, record_layout(x), thresholds, DAYS) for x in (past, future))
        questions = [Question(record.sign * x, below=record.below) for x in thresholds]
        rates = np.array([answerer.rates(one, DAYS[-1]).at("rate", DAYS).estimate for one in questions])
        yield {
            "counting": count_error(after, AHEAD * before / cut),
            "tlets": count_error(after, AHEAD * rates),
        }


if __name__ == "__main__":
    table = pd.DataFrame(
        {name: pd.DataFrame(errors(last_years(*name.split(":")))).mean() for name in sys.argv[1:]}
    ).T
    table.loc["All"] = table.mean()
    print(table.assign(ratio=table.tlets / table.counting).round(3).to_string())
