"""Sections 4.1 and 4.3: the marginal tail, the TPDF, and the models that are fitted to it."""


rule fit_marginal:
    message: "Fit a GPD to the upper tail of {wildcards.study}."
    input: record=RECORD, code=modules(Steps.gpd.function)
    params: settings=settings(*Steps.gpd.stages)
    output: saved(Steps.gpd)
    log: "results/{study}/logs/fit_marginal.log"
    resources: mem_mb=1000, runtime=1
    group: "study"
    script: "../scripts/fit_tail.py"


rule estimate_tpdf:
    message: "Estimate the tail pairwise dependence of {wildcards.study}."
    input: record=RECORD, gpd=saved(Steps.gpd), code=modules(Steps.dependence.function)
    params: settings=settings(*Steps.dependence.stages)
    output: saved(Steps.dependence)
    log: "results/{study}/logs/estimate_tpdf.log"
    resources: mem_mb=1000, runtime=1
    group: "study"
    script: "../scripts/estimate_dependence.py"


rule fit_curve:
    message: "Fit the transformed-linear {wildcards.curve} to the TPDF of {wildcards.study}."
    input: dependence=saved(Steps.dependence), code=modules(Steps.curve_fits.function)
    params: curve="{curve}", settings=settings(*Steps.curve_fits.stages)
    output: saved(Steps.curve_fits)
    log: "results/{study}/logs/fit_curve_{curve}.log"
    resources: mem_mb=1000, runtime=1
    group: "study"
    script: "../scripts/fit_curve.py"


rule fit_linear:
    message: "Fit the {wildcards.family} model to the TPDF of {wildcards.study}."
    input: record=RECORD, gpd=saved(Steps.gpd), dependence=saved(Steps.dependence), code=modules(Steps.fits.function)
    params: family="{family}", settings=settings(*Steps.fits.stages)
    output: saved(Steps.fits)
    wildcard_constraints: family="|".join(name for name in select(list(FAMILIES), "paper") if name != "gaussian")
    log: "results/{study}/logs/fit_{family}.log"
    resources: mem_mb=1000, runtime=1
    group: "study"
    script: "../scripts/fit_family.py"


rule fit_gaussian:
    message: "Fit the Gaussian model to {wildcards.study}."
    input: record=RECORD, gpd=saved(Steps.gpd), dependence=saved(Steps.dependence), code=modules(Steps.fits.function)
    params: family="gaussian", settings=settings(*Steps.fits.stages)
    output: saved(Steps.fits, "gaussian")
    log: "results/{study}/logs/fit_gaussian.log"
    resources: mem_mb=1000, runtime=1
    group: "study"
    script: "../scripts/fit_family.py"


rule diagnose:
    message: "Compute the mean residual life, QQ points and chi of {wildcards.study}."
    input: record=RECORD, gpd=saved(Steps.gpd), code=modules(Steps.diagnostics.function)
    params: settings=settings(*Steps.diagnostics.stages)
    output: saved(Steps.diagnostics)
    log: "results/{study}/logs/diagnose.log"
    resources: mem_mb=1000, runtime=1
    group: "study"
    script: "../scripts/diagnose.py"
