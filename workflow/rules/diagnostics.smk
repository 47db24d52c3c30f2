"""What the paper mentions in its text but does not show, and its published numbers beside ours."""

from tlets.claims.tables import comparison
from tlets.figures.diagnostics import chi, gpd_qq, mean_residual_life, two_sided_tpdf
from tlets.tables import marginal, models


rule diagnose:
    message: "Compute the mean residual life, QQ points and chi of {wildcards.study}."
    input: record=RECORD, gpd=GPD, code=MODEL_CODE
    output: "results/{study}/fit/diagnostics.json"
    log: "results/{study}/logs/diagnose.log"
    script: "../scripts/diagnose.py"


rule diagnostic_figures:
    message: "Draw the checks on the tail and on the dependence of {wildcards.study}."
    input: record=RECORD, gpd=GPD, tpdf=TPDF, diagnostics=rules.diagnose.output[0], code=FIGURE_CODE
    output:
        mean_residual_life=as_figure("results/{study}/figures/mean_residual_life", mean_residual_life.__doc__),
        gpd_qq=as_figure("results/{study}/figures/gpd_qq", gpd_qq.__doc__),
        chi=as_figure("results/{study}/figures/chi", chi.__doc__),
        two_sided_tpdf=as_figure("results/{study}/figures/two_sided_tpdf", two_sided_tpdf.__doc__),
    log: "results/{study}/logs/diagnostic_figures.log"
    script: "../scripts/diagnostic_figures.py"


rule parameter_tables:
    message: "Tabulate the GPD and the simulated models of {wildcards.study}."
    input: record=RECORD, gpd=GPD, fits=estimates(FAMILIES), code=TABLE_CODE
    output:
        marginal=as_table("results/{study}/tables/marginal", marginal.__doc__),
        models=as_table("results/{study}/tables/models", models.__doc__),
    log: "results/{study}/logs/parameter_tables.log"
    script: "../scripts/parameter_tables.py"


PAPER_PARTS = {
    "record": RECORD,
    "gpd": GPD,
    "tpdf": TPDF,
    "diagnostics": rules.diagnose.output[0],
    "curve_fits": CURVE_FITS,
    "observed": OBSERVED,
    "fits": estimates(list(PAPER_FAMILIES)),
    "simulated": simulations(list(PAPER_FAMILIES)),
}


rule comparison:
    message: "Set the published numbers beside those of {wildcards.study}."
    input: **PAPER_PARTS, code=TABLE_CODE + CLAIM_CODE
    params: published=PUBLISHED
    output: as_table("results/{study}/tables/comparison", comparison.__doc__)
    log: "results/{study}/logs/comparison.log"
    script: "../scripts/comparison.py"
