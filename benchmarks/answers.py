"""The answers' rates and intervals, and the return levels, on unseen seasons. docs/evidence.md has the results.

python benchmarks/answers.py FILE FILE:COLUMN ... --season 09-22:12-22
"""

import pandas as pd
from records import given_records

import tlets
from tlets_stations.skill.answers import level_coverage, pooled, rate_errors, score_answers
from tlets_stations.skill.levels import pooled_levels, score_levels

SETTINGS = tlets.Settings(resamples=40)

if __name__ == "__main__":
    records = list(given_records(__doc__).values())
    levels = [score for record in records for score in score_levels(record, SETTINGS)]
    table = pd.DataFrame(pooled_levels(levels)).pivot(
        index=["fitted_to", "method", "steps"], columns="period"
    )
    print(table.round(3).to_string(), level_coverage(levels).held, sep="\n", flush=True)
    if records[0].season:  # benchmarks/months.py scores whole years
        score = pooled([score_answers(record, SETTINGS) for record in records])
        print(pd.DataFrame(rate_errors(score)).round(3), score.held, score.problem, sep="\n")
