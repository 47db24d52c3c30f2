"""Our additions to each study."""


rule fit_ours:
    message: "Fit the {wildcards.family} model to {wildcards.study}."
    input: record=RECORD, gpd=saved(Steps.gpd), dependence=saved(Steps.dependence), code=modules(Steps.fits.function)
    params: family="{family}", settings=settings(*Steps.fits.stages)
    output: saved(Steps.fits)
    wildcard_constraints: family="|".join(select(list(FAMILIES), "added"))
    log: "results/{study}/logs/fit_{family}.log"
    resources: mem_mb=1000, runtime=1
    group: "study"
    script: "../scripts/fit_family.py"


rule observe_spells:
    message: "Count the spells of the actual values of {wildcards.study}."
    input: record=RECORD, code=modules(Steps.spells.function)
    params: settings=settings(*Steps.spells.stages)
    output: saved(Steps.spells)
    log: "results/{study}/logs/observe_spells.log"
    resources: mem_mb=1000, runtime=1
    group: "study"
    script: "../scripts/observe_spells.py"


rule hold_out:
    message: "Score every family on the anomalies of unseen seasons of {wildcards.study}."
    input: record=RECORD, spell_score=saved(Steps.spell_score), code=modules(Steps.validation.function)
    params: settings=settings(*Steps.validation.stages)
    output: saved(Steps.validation)
    log: "results/{study}/logs/hold_out.log"
    resources: mem_mb=1000, runtime=5
    group: "study"
    script: "../scripts/hold_out.py"


rule resample:
    message: "Resample the seasons of {wildcards.study}."
    input: record=RECORD, gpd=saved(Steps.gpd), fits=saved_all(Steps.fits), code=modules(Steps.uncertainty.function)
    params: settings=settings(*Steps.uncertainty.stages)
    output: saved(Steps.uncertainty)
    log: "results/{study}/logs/resample.log"
    resources: mem_mb=1000, runtime=5
    group: "study"
    script: "../scripts/measure_uncertainty.py"


rule vary_settings:
    message: "Refit {wildcards.study} under other thresholds and lags."
    input: record=RECORD, code=modules(Steps.sensitivity.function)
    params: settings=settings(*Steps.sensitivity.stages)
    output: saved(Steps.sensitivity)
    log: "results/{study}/logs/vary_settings.log"
    resources: mem_mb=1000, runtime=1
    group: "study"
    script: "../scripts/vary_settings.py"


rule measure_clustering:
    message: "Estimate the extremal index of {wildcards.study}, and of its models."
    input: record=RECORD, fits=saved_all(Steps.fits), code=modules(Steps.clustering.function)
    params: settings=settings(*Steps.clustering.stages)
    output: saved(Steps.clustering)
    log: "results/{study}/logs/measure_clustering.log"
    resources: mem_mb=1000, runtime=1
    group: "study"
    script: "../scripts/measure_clustering.py"
