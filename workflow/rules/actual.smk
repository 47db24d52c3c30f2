"""The model of the actual values, and how it stands against the record."""


rule fit_climate:
    message: "Fit the cycle and the pooled law of the actual values of {wildcards.study}."
    input: record=RECORD, code=modules(Steps.climate.function)
    params: settings=settings(*Steps.climate.stages)
    output: saved(Steps.climate)
    log: "results/{study}/logs/fit_climate.log"
    resources: mem_mb=1000, runtime=1
    group: "study"
    script: "../scripts/describe_climate.py"


rule fit_persistence:
    message: "Fit the {wildcards.family} model to the actual values of {wildcards.study}."
    input: record=RECORD, climate=saved(Steps.climate), code=modules(Steps.persistence.function)
    params: family="{family}", settings=settings(*Steps.persistence.stages)
    output: saved(Steps.persistence)
    log: "results/{study}/logs/fit_persistence_{family}.log"
    resources: mem_mb=1000, runtime=1
    group: "study"
    script: "../scripts/fit_persistence.py"


rule score_spells:
    message: "Score every family, and counting, on the spells of unseen seasons of {wildcards.study}."
    input: record=RECORD, code=modules(Steps.spell_score.function)
    params: settings=settings(*Steps.spell_score.stages)
    output: saved(Steps.spell_score)
    log: "results/{study}/logs/score_spells.log"
    resources: mem_mb=1000, runtime=5
    group: "study"
    script: "../scripts/score_spells.py"


rule resample_actual:
    message: "Refit the model of {wildcards.study} to records simulated from it."
    input:
        record=RECORD,
        climate=saved(Steps.climate),
        persistence=saved_all(Steps.persistence),
        spell_score=saved(Steps.spell_score),
        code=modules(Steps.doubt.function),
    params: settings=settings(*Steps.doubt.stages)
    output: saved(Steps.doubt)
    log: "results/{study}/logs/resample_actual.log"
    resources: mem_mb=1000, runtime=5
    group: "study"
    script: "../scripts/doubt_recommended.py"


rule compare_with_record:
    message: "Set the modelled spells of {wildcards.study} against the observed ones."
    input:
        record=RECORD,
        climate=saved(Steps.climate),
        persistence=saved_all(Steps.persistence),
        spell_score=saved(Steps.spell_score),
        spells=saved(Steps.spells),
        code=modules(Steps.agreement.function),
    params: settings=settings(*Steps.agreement.stages)
    output: saved(Steps.agreement)
    log: "results/{study}/logs/compare_with_record.log"
    resources: mem_mb=1000, runtime=1
    group: "study"
    script: "../scripts/compare_with_record.py"
