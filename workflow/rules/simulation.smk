"""Section 4.3: runs and sums, in the record and in series simulated from each model."""


rule observe:
    message: "Measure the runs and sums of {wildcards.study}."
    input: record=RECORD, code=modules(Steps.observed.function)
    params: settings=settings(*Steps.observed.stages)
    output: saved(Steps.observed)
    log: "results/{study}/logs/observe.log"
    resources: mem_mb=1000, runtime=1
    group: "study"
    script: "../scripts/observe.py"


rule simulate:
    message: "Simulate replicates of the {wildcards.family} model of {wildcards.study}."
    input: record=RECORD, gpd=saved(Steps.gpd), estimate=saved(Steps.fits), code=modules(Steps.simulated.function)
    params: settings=settings(*Steps.simulated.stages)
    output: saved(Steps.simulated)
    log: "results/{study}/logs/simulate_{family}.log"
    resources: mem_mb=1000, runtime=5
    group: "study"
    script: "../scripts/simulate.py"


rule synthesise:
    message: "Simulate one transformed-linear record of {wildcards.study}."
    input:
        record=RECORD,
        gpd=saved(Steps.gpd),
        estimate=saved(Steps.fits, PAPER_MODEL),
        code=modules(Steps.synthetic.function),
    params: settings=settings(*Steps.synthetic.stages)
    output: saved(Steps.synthetic)
    log: "results/{study}/logs/synthesise.log"
    resources: mem_mb=1000, runtime=1
    group: "study"
    script: "../scripts/synthesise.py"
