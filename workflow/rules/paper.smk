# Section 4 of the paper, from a record to Table 3.
#
# A step's rule, script and function share their name. `code` is a stamp from
# common.smk, so that an edit to the code runs the step again.

from tlets.estimate.families import PAPER_FAMILIES, PAPER_MODEL
from tlets.figures.figure1 import figure1
from tlets.figures.figure2 import figure2
from tlets.figures.figure3 import figure3
from tlets.tables import table1, table2, table3

RECORD = "results/{study}/fit/record.json"
OBSERVED = "results/{study}/fit/observed.json"
GPD = "results/{study}/fit/marginal.json"
TPDF = "results/{study}/fit/tpdf.json"
CURVE_FIT = "results/{study}/fit/curves/{curve}.json"
ESTIMATE = "results/{study}/fit/models/{family}.json"
SIMULATION = "results/{study}/fit/simulations/{family}.json"

# The checksum makes an edit to a family's file run its own steps again.
OWN_FAMILIES = {
    name: {"file": file, "checksum": checksum(file)}
    for name, file in (config.get("families") or {}).items()
    if file
}
MAIN_FAMILIES = [*PAPER_FAMILIES, *OWN_FAMILIES]
CURVE_FITS = expand(CURVE_FIT, curve=CURVES, allow_missing=True)


def estimates(families):
    return expand(ESTIMATE, family=families, allow_missing=True)


def simulations(families):
    return expand(SIMULATION, family=families, allow_missing=True)


def own_family(wildcards):
    return {name: x for name, x in OWN_FAMILIES.items() if name == wildcards.family}


# 4.1 Data and preprocessing


rule preprocess:
    message:
        "Turn the record of {wildcards.study} into anomalies."
    input:
        after_download,
        code=FITTING_CODE,
    params:
        study=lambda wildcards: source(STUDIES[wildcards.study]),
        gaps=SETTINGS["gaps"],
    output:
        RECORD,
    log:
        "results/{study}/logs/preprocess.log",
    script:
        "../scripts/preprocess.py"


rule observe:
    message:
        "Measure the quantiles, runs and sums of {wildcards.study}."
    input:
        record=RECORD,
        code=FITTING_CODE,
    params:
        settings={"levels": SETTINGS["levels"]},
    output:
        OBSERVED,
    log:
        "results/{study}/logs/observe.log",
    script:
        "../scripts/observe.py"


rule figure1:
    message:
        "Draw a stretch of {wildcards.study}."
    input:
        record=RECORD,
        observed=OBSERVED,
        code=ALL_CODE,
    output:
        as_figure("results/{study}/figures/figure1", figure1.__doc__),
    log:
        "results/{study}/logs/figure1.log",
    script:
        "../scripts/figure1.py"


rule fit_marginal:
    message:
        "Fit a GPD to the upper tail of {wildcards.study}."
    input:
        record=RECORD,
        code=FITTING_CODE,
    params:
        settings=FIT_SETTINGS,
    output:
        GPD,
    log:
        "results/{study}/logs/fit_marginal.log",
    script:
        "../scripts/fit_marginal.py"


# 4.3 Estimation of the TPDF and model fitting, with the model TPDFs of 4.2


rule estimate_tpdf:
    message:
        "Estimate the tail pairwise dependence of {wildcards.study}."
    input:
        record=RECORD,
        gpd=GPD,
        code=FITTING_CODE,
    params:
        settings=FIT_SETTINGS,
    output:
        TPDF,
    log:
        "results/{study}/logs/estimate_tpdf.log",
    script:
        "../scripts/estimate_tpdf.py"


rule fit_curve:
    message:
        "Fit the curve {wildcards.curve} to the TPDF of {wildcards.study}."
    input:
        record=RECORD,
        gpd=GPD,
        tpdf=TPDF,
        code=FITTING_CODE,
    params:
        settings=FIT_SETTINGS,
    output:
        CURVE_FIT,
    log:
        "results/{study}/logs/fit_curve_{curve}.log",
    script:
        "../scripts/fit_curve.py"


rule table1:
    message:
        "Tabulate the fits to the TPDF of {wildcards.study}."
    input:
        record=RECORD,
        curve_fits=CURVE_FITS,
        code=ALL_CODE,
    output:
        as_table("results/{study}/tables/table1", table1.__doc__),
    log:
        "results/{study}/logs/table1.log",
    script:
        "../scripts/table1.py"


rule figure2:
    message:
        "Draw the TPDF of {wildcards.study}, and the fits to it."
    input:
        record=RECORD,
        tpdf=TPDF,
        curve_fits=CURVE_FITS,
        code=ALL_CODE,
    params:
        settings=FIT_SETTINGS,
    output:
        as_figure("results/{study}/figures/figure2", figure2.__doc__),
    log:
        "results/{study}/logs/figure2.log",
    script:
        "../scripts/figure2.py"


# 4.3 Comparison of the models


rule fit_family:
    message:
        "Fit the {wildcards.family} model to {wildcards.study}."
    input:
        record=RECORD,
        gpd=GPD,
        tpdf=TPDF,
        code=FITTING_CODE,
    params:
        # A family of the user's may read any setting.
        settings=lambda wildcards: SETTINGS if own_family(wildcards) else FIT_SETTINGS,
        own=own_family,
    output:
        ESTIMATE,
    log:
        "results/{study}/logs/fit_{family}.log",
    script:
        "../scripts/fit_family.py"


rule figure3:
    message:
        "Draw {wildcards.study} beside one simulated record."
    input:
        record=RECORD,
        gpd=GPD,
        observed=OBSERVED,
        estimate=estimates(PAPER_MODEL)[0],
        code=ALL_CODE,
    params:
        seed=SETTINGS["seed"],
    output:
        as_figure("results/{study}/figures/figure3", figure3.__doc__),
    log:
        "results/{study}/logs/figure3.log",
    script:
        "../scripts/figure3.py"


rule simulate:
    message:
        "Simulate replicates of the {wildcards.family} model of {wildcards.study}."
    input:
        record=RECORD,
        gpd=GPD,
        estimate=ESTIMATE,
        code=FITTING_CODE,
    params:
        settings=SETTINGS,
        own=own_family,
    output:
        SIMULATION,
    log:
        "results/{study}/logs/simulate_{family}.log",
    script:
        "../scripts/simulate.py"


rule table2:
    message:
        "Tabulate the observed and simulated run lengths of {wildcards.study}."
    input:
        record=RECORD,
        observed=OBSERVED,
        fits=estimates(MAIN_FAMILIES),
        simulated=simulations(MAIN_FAMILIES),
        code=ALL_CODE,
    params:
        settings=SETTINGS,
        own=OWN_FAMILIES,
    output:
        as_table("results/{study}/tables/table2", table2.__doc__),
    log:
        "results/{study}/logs/table2.log",
    script:
        "../scripts/table2.py"


rule table3:
    message:
        "Tabulate the observed and simulated sums of three of {wildcards.study}."
    input:
        record=RECORD,
        observed=OBSERVED,
        fits=estimates(MAIN_FAMILIES),
        simulated=simulations(MAIN_FAMILIES),
        code=ALL_CODE,
    params:
        settings=SETTINGS,
        own=OWN_FAMILIES,
    output:
        as_table("results/{study}/tables/table3", table3.__doc__),
    log:
        "results/{study}/logs/table3.log",
    script:
        "../scripts/table3.py"


def files_of(study, *steps):
    return [str(file).format(study=study) for step in steps for file in step.output]


def numbered_files(study):
    figures = files_of(study, rules.figure1, rules.figure2, rules.figure3)
    return figures + files_of(study, rules.table1, rules.table2, rules.table3)
