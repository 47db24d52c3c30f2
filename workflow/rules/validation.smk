"""The files of `tlets validate`, for each study and pooled over several records; and the coverage of the intervals."""

from tlets_stations.coverage.estimates import CASES

POOLS = {"twelve_records": TWELVE, "network": NETWORK}


wildcard_constraints:
    scored=one_of([*STUDIES, *POOLS]),
    key="[^/]+",


rule score_study:
    message: "Score the orders and forecasts on unseen seasons of {wildcards.study}."
    input: record=RECORD, spell_score=parts("spell_score")[0], validation=parts("validation")[0], code=STATION_CODE
    params: **ALL_SETTINGS
    output: "results/validation/{study}/scorecard.json"
    log: "results/validation/{study}/logs/score_study.log"
    script: "../scripts/score_study.py"


rule score_record:
    message: "Score the families, orders and forecasts on unseen seasons of {wildcards.key}."
    input: code=READING_CODE + STATION_CODE
    params: **ALL_SETTINGS, study=lambda w: POOLS[w.scored][w.key], checksum=lambda w: sources.content_mark(POOLS[w.scored][w.key])
    output: "results/validation/{scored}/scorecards/{key}.json"
    log: "results/validation/{scored}/logs/score_{key}.log"
    script: "../scripts/score_record.py"


def cards(wildcards):
    if wildcards.scored in POOLS:
        return expand(rules.score_record.output, scored=wildcards.scored, key=POOLS[wildcards.scored])
    return expand(rules.score_study.output, study=wildcards.scored)


rule score_outputs:
    message: "Collect, tabulate and draw the held-out scores for {wildcards.scored}."
    input: cards=cards, code=STATION_CODE + PAGE_CODE
    params: **ALL_SETTINGS, folder="results/validation/{scored}"
    output: "results/validation/{scored}/validation.json", declared("results/validation/{scored}", pipeline.SCORE_OUTPUTS)
    log: "results/validation/{scored}/logs/score_outputs.log"
    script: "../scripts/score_outputs.py"


rule measure_coverage:
    message: "Measure how often the intervals cover, for the case {wildcards.case}."
    input: code=STATION_CODE
    params: **ALL_SETTINGS, records=config["coverage"]["records"]
    output: "results/theory/coverage/{case}.json"
    log: "results/theory/logs/coverage_{case}.log"
    script: "../scripts/measure_coverage.py"


rule coverage:
    message: "Tabulate the coverage of the intervals."
    input: cases=expand(rules.measure_coverage.output, case=CASES), code=PAGE_CODE
    output: declared("results/theory", [pipeline.COVERAGE])
    log: "results/theory/logs/coverage.log"
    script: "../scripts/coverage_table.py"
