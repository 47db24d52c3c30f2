"""The files of `tlets validate`: for each study, and pooled over the twelve records."""


rule score_study:
    message: "Score the orders and forecasts on unseen seasons of {wildcards.study}."
    input:
        record=RECORD,
        spell_score=saved(Steps.spell_score),
        validation=saved(Steps.validation),
        code=modules("analysis.skill.scorecard"),
    params: settings=settings(*FITTING, *SIMULATING, "actual")
    output: "results/validation/{study}/scorecard.json"
    log: "results/validation/{study}/logs/score_study.log"
    resources: mem_mb=1000, runtime=5
    group: "scores"
    script: "../scripts/score.py"


rule score_record:
    message: "Score the families, orders and forecasts on unseen seasons of {wildcards.key}."
    input: code=modules("analysis.skill.scorecard", "study.sources")
    params:
        study=lambda w: TWELVE[w.key],
        settings=settings("record", *FITTING, *SIMULATING, "actual"),
        watch=lambda w: sources.content_mark(TWELVE[w.key]),
    output: "results/validation/twelve_records/scorecards/{key}.json"
    log: "results/validation/twelve_records/logs/score_{key}.log"
    resources: mem_mb=1000, runtime=5
    script: "../scripts/score_station.py"


def cards(wildcards):
    if wildcards.scored == "twelve_records":
        return expand(rules.score_record.output, key=TWELVE)
    return expand(rules.score_study.output, study=wildcards.scored)


rule summary_scores:
    message: "Collect the held-out scores for {wildcards.scored} in one file."
    input: cards=cards, code=modules("analysis.skill.scorecard")
    params: settings=settings("record", *EVERYTHING)
    output: "results/validation/{scored}/validation.json"
    log: "results/validation/{scored}/logs/summary_scores.log"
    resources: mem_mb=1000, runtime=1
    group: "scores"
    script: "../scripts/summarise_cards.py"


def validation_files(scored):
    return [f"results/validation/{scored}/validation.json", *paths(f"validation/{scored}", pipeline.SCORE_OUTPUTS)]
