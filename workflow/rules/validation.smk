"""The files of `tlets validate`, for each study and pooled over the twelve records; and the coverage of the intervals."""

from tlets_stations.coverage.answers import measure_all_coverage
from tlets_stations.coverage.estimates import CASES
from tlets_stations.skill.scorecard import score, summarise_cards
from tlets_stations.study.validating import score_station


rule score_study:
    message: "Score the orders and forecasts on unseen seasons of {wildcards.study}."
    input: **saved_inputs(score), code=tool_code(score)
    params: **settings(*FITTING, *SIMULATING, "actual", "resamples"), function=name_of(score)
    output: "results/validation/{study}/scorecard.json"
    log: "results/validation/{study}/logs/score_study.log"
    resources: mem_mb=1000, runtime=5
    group: "scores"
    script: "../scripts/call.py"


rule score_record:
    message: "Score the families, orders and forecasts on unseen seasons of {wildcards.key}."
    input: code=tool_code(score_station)
    params:
        **settings("record", *FITTING, *SIMULATING, "actual", "resamples"),
        function=name_of(score_station),
        study=lambda w: TWELVE[w.key],
        watch=lambda w: sources.content_mark(TWELVE[w.key]),
    output: "results/validation/twelve_records/scorecards/{key}.json"
    log: "results/validation/twelve_records/logs/score_{key}.log"
    resources: mem_mb=1000, runtime=5
    script: "../scripts/call.py"


def cards(wildcards):
    if wildcards.scored == "twelve_records":
        return expand(rules.score_record.output, key=TWELVE)
    return expand(rules.score_study.output, study=wildcards.scored)


rule summary_scores:
    message: "Collect the held-out scores for {wildcards.scored} in one file."
    input: cards=cards, code=tool_code(summarise_cards)
    params: **settings("record", *EVERYTHING), function=name_of(summarise_cards)
    output: "results/validation/{scored}/validation.json"
    log: "results/validation/{scored}/logs/summary_scores.log"
    resources: mem_mb=1000, runtime=1
    group: "scores"
    script: "../scripts/call.py"


add_outputs(pipeline.SCORE_OUTPUTS, "validation/{scored}", "scores", {"cards": cards})


def validation_files(scored):
    return [f"results/validation/{scored}/validation.json", *paths(f"validation/{scored}", pipeline.SCORE_OUTPUTS)]


rule measure_coverage:
    message: "Measure how often the intervals cover, for the case {wildcards.case}."
    input: code=tool_code(measure_all_coverage)
    params: **settings(*EVERYTHING), function=name_of(measure_all_coverage), case="{case}", records=config["coverage"]["records"]
    output: "results/theory/coverage/{case}.json"
    log: "results/theory/logs/coverage_{case}.log"
    resources: mem_mb=1500, runtime=120
    script: "../scripts/call.py"


add_outputs([pipeline.COVERAGE], "theory", "theory", {"cases": expand(rules.measure_coverage.output, case=CASES)})
