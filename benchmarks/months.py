"""The share and the mean wait of low spells by month, on unseen years. docs/evidence.md has the results.

python benchmarks/months.py FILE FILE:COLUMN ... --season all
"""

from dataclasses import replace

import pandas as pd
from records import given_records

import tlets
from tlets_stations.actual.layout import part_of
from tlets_stations.answers.answerer import default_answerer
from tlets_stations.skill.answers import pooled, rate_errors, score_months, whole_seasons
from tlets_stations.skill.levels import FEWEST_SEASONS, HALVES, THREE, seen_and_unseen
from tlets_stations.skill.spells import full_seasons

if __name__ == "__main__":
    records = [
        replace(whole, below=True) for one in given_records(__doc__).values() if (whole := whole_seasons(one))
    ]
    for split in (HALVES, THREE):
        scored = [record for record in records if len(full_seasons(record)) >= FEWEST_SEASONS[split]]
        score = pooled(
            [
                score_months(
                    default_answerer(part_of(record, seen), tlets.Settings(resamples=0)),
                    part_of(record, unseen),
                )
                for record in scored
                for seen, unseen in seen_and_unseen(record, split)
            ]
        )
        print(
            f"From {split} of {len(scored)} records",
            pd.DataFrame(rate_errors(score)).round(3),
            score.held,
            sep="\n",
        )
