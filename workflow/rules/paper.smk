"""Section 4 of the paper, from a record to Table 3.

A step's rule, script and function share their name. `code` lists the function's file and all that it imports, so
that an edit there runs the step again.
"""

from tlets.estimate.families import PAPER_FAMILIES, fit_family
from tlets.estimate.least_squares import fit_curve
from tlets.estimate.marginal import fit_marginal
from tlets.estimate.runs_and_sums import observe
from tlets.estimate.simulate import simulate, synthesise
from tlets.estimate.tpdf import estimate_tpdf
from tlets.figures.figure1 import figure1
from tlets.figures.figure2 import figure2
from tlets.figures.figure3 import figure3
from tlets.tables import table1, table2, table3
from tlets_files.preprocess import preprocess

# 4.1 Data and preprocessing


rule preprocess:
    message: "Turn the record of {wildcards.study} into anomalies."
    input: file=record_file, code=modules(preprocess)
    params: study=record_part, gaps=SETTINGS.gaps, watch=lambda w: sources.content_mark(STUDIES[w.study])
    output: record="results/{study}/fit/record.json"
    log: "results/{study}/logs/preprocess.log"
    resources: mem_mb=1000, runtime=1
    group: "study"
    script: "../scripts/preprocess.py"


rule observe:
    message: "Measure the quantiles, runs and sums of {wildcards.study}."
    input: record=rules.preprocess.output.record, code=modules(observe)
    params: levels=SETTINGS.levels
    output: observed="results/{study}/fit/observed.json"
    log: "results/{study}/logs/observe.log"
    resources: mem_mb=1000, runtime=1
    group: "study"
    script: "../scripts/observe.py"


rule figure1:
    message: "Draw a stretch of {wildcards.study}."
    input: record=rules.preprocess.output.record, observed=rules.observe.output.observed, code=modules(figure1)
    params: caption=caption(figure1)
    output: as_figure("results/{study}/figures/figure1")
    log: "results/{study}/logs/figure1.log"
    resources: mem_mb=1000, runtime=1
    group: "study"
    script: "../scripts/figure1.py"


rule fit_marginal:
    message: "Fit a GPD to the upper tail of {wildcards.study}."
    input: record=rules.preprocess.output.record, code=modules(fit_marginal)
    params: threshold_quantile=SETTINGS.threshold_quantile
    output: gpd="results/{study}/fit/marginal.json"
    log: "results/{study}/logs/fit_marginal.log"
    resources: mem_mb=1000, runtime=1
    group: "study"
    script: "../scripts/fit_marginal.py"


# 4.3 Estimation of the TPDF and model fitting, with the model TPDFs of 4.2


rule estimate_tpdf:
    message: "Estimate the tail pairwise dependence of {wildcards.study}."
    input: record=rules.preprocess.output.record, gpd=rules.fit_marginal.output.gpd, code=modules(estimate_tpdf)
    params:
        max_lag=SETTINGS.max_lag,
        daily_max_lag=SETTINGS.daily_max_lag,
        radial_quantile=SETTINGS.radial_quantile,
        bias_correction=SETTINGS.bias_correction,
    output: tpdf="results/{study}/fit/tpdf.json"
    log: "results/{study}/logs/estimate_tpdf.log"
    resources: mem_mb=1000, runtime=1
    group: "study"
    script: "../scripts/estimate_tpdf.py"


rule fit_curve:
    message: "Fit the transformed-linear {wildcards.curve} to the TPDF of {wildcards.study}."
    input: tpdf=rules.estimate_tpdf.output.tpdf, code=modules(fit_curve)
    params: curve="{curve}", order=SETTINGS.order
    output: curve="results/{study}/fit/curves/{curve}.json"
    log: "results/{study}/logs/fit_curve_{curve}.log"
    resources: mem_mb=1000, runtime=1
    group: "study"
    script: "../scripts/fit_curve.py"


CURVE_FITS = expand(rules.fit_curve.output.curve, curve=CURVES, allow_missing=True)


rule table1:
    message: "Tabulate the fits to the TPDF of {wildcards.study}."
    input: record=rules.preprocess.output.record, curve_fits=CURVE_FITS, code=modules(table1, TABLE, LATEX)
    params: caption=caption(table1)
    output: as_table("results/{study}/tables/table1")
    log: "results/{study}/logs/table1.log"
    resources: mem_mb=1000, runtime=1
    group: "study"
    script: "../scripts/table1.py"


rule figure2:
    message: "Draw the TPDF of {wildcards.study}, and the fits to it."
    input:
        record=rules.preprocess.output.record,
        tpdf=rules.estimate_tpdf.output.tpdf,
        curve_fits=CURVE_FITS,
        code=modules(figure2),
    params: caption=caption(figure2)
    output: as_figure("results/{study}/figures/figure2")
    log: "results/{study}/logs/figure2.log"
    resources: mem_mb=1000, runtime=1
    group: "study"
    script: "../scripts/figure2.py"


# 4.3 Comparison of the models


rule fit_linear:
    message: "Fit the {wildcards.family} model to the TPDF of {wildcards.study}."
    input:
        record=rules.preprocess.output.record,
        gpd=rules.fit_marginal.output.gpd,
        tpdf=rules.estimate_tpdf.output.tpdf,
        code=modules(fit_family),
    params: family="{family}", **settings("marginal", "tpdf", "families")
    output: estimate="results/{study}/fit/models/{family}.json"
    wildcard_constraints: family="|".join(name for name in PAPER_FAMILIES if name != "gaussian")
    log: "results/{study}/logs/fit_{family}.log"
    resources: mem_mb=1000, runtime=1
    group: "study"
    script: "../scripts/fit_family.py"


rule fit_gaussian:
    message: "Fit the Gaussian model to all the anomalies of {wildcards.study}."
    input:
        record=rules.preprocess.output.record,
        gpd=rules.fit_marginal.output.gpd,
        tpdf=rules.estimate_tpdf.output.tpdf,
        code=modules(fit_family),
    params: family="gaussian", **settings("marginal", "tpdf", "families")
    output: estimate="results/{study}/fit/models/gaussian.json"
    log: "results/{study}/logs/fit_gaussian.log"
    resources: mem_mb=1000, runtime=1
    group: "study"
    script: "../scripts/fit_family.py"


ESTIMATE = "results/{study}/fit/models/{family}.json"  # from either of those rules


rule synthesise:
    message: "Simulate one transformed-linear record of {wildcards.study}."
    input:
        record=rules.preprocess.output.record,
        gpd=rules.fit_marginal.output.gpd,
        estimate=expand(ESTIMATE, family="transformed_linear", allow_missing=True)[0],
        code=modules(synthesise),
    params: seed=SETTINGS.seed
    output: synthetic="results/{study}/fit/synthetic.json"
    log: "results/{study}/logs/synthesise.log"
    resources: mem_mb=1000, runtime=1
    group: "study"
    script: "../scripts/synthesise.py"


rule figure3:
    message: "Draw {wildcards.study} beside that synthetic record."
    input:
        record=rules.preprocess.output.record,
        observed=rules.observe.output.observed,
        synthetic=rules.synthesise.output.synthetic,
        code=modules(figure3),
    params: caption=caption(figure3)
    output: as_figure("results/{study}/figures/figure3")
    log: "results/{study}/logs/figure3.log"
    resources: mem_mb=1000, runtime=1
    group: "study"
    script: "../scripts/figure3.py"


rule simulate:
    message: "Simulate replicates of the {wildcards.family} model of {wildcards.study}."
    input:
        record=rules.preprocess.output.record,
        gpd=rules.fit_marginal.output.gpd,
        estimate=ESTIMATE,
        code=modules(simulate),
    params: levels=SETTINGS.levels, replicates=SETTINGS.replicates, seed=SETTINGS.seed
    output: simulation="results/{study}/fit/simulations/{family}.json"
    wildcard_constraints: family="|".join(PAPER_FAMILIES)
    log: "results/{study}/logs/simulate_{family}.log"
    resources: mem_mb=1000, runtime=5
    group: "study"
    script: "../scripts/simulate.py"


SIMULATIONS = expand(rules.simulate.output.simulation, family=PAPER_FAMILIES, allow_missing=True)


rule table2:
    message: "Tabulate the observed and simulated run lengths of {wildcards.study}."
    input:
        record=rules.preprocess.output.record,
        observed=rules.observe.output.observed,
        simulated=SIMULATIONS,
        code=modules(table2, TABLE, LATEX),
    params: caption=caption(table2)
    output: as_table("results/{study}/tables/table2")
    log: "results/{study}/logs/table2.log"
    resources: mem_mb=1000, runtime=1
    group: "study"
    script: "../scripts/table2.py"


rule table3:
    message: "Tabulate the observed and simulated sums of three of {wildcards.study}."
    input:
        record=rules.preprocess.output.record,
        observed=rules.observe.output.observed,
        simulated=SIMULATIONS,
        code=modules(table3, TABLE, LATEX),
    params: caption=caption(table3)
    output: as_table("results/{study}/tables/table3")
    log: "results/{study}/logs/table3.log"
    resources: mem_mb=1000, runtime=1
    group: "study"
    script: "../scripts/table3.py"


NUMBERED = [rules.figure1, rules.figure2, rules.figure3, rules.table1, rules.table2, rules.table3]


def numbered_files(study):
    return [file.format(study=study) for one in NUMBERED for file in map(str, one.output)]
