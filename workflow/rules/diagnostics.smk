"""What the paper mentions in its text but does not show, and its published numbers beside ours."""

from tlets.claims.tables import comparison
from tlets.estimate.diagnostics import diagnose
from tlets.figures.diagnostics import chi, gpd_qq, mean_residual_life, two_sided_tpdf
from tlets.tables import marginal, models

ESTIMATES = expand(ESTIMATE, family=PAPER_FAMILIES, allow_missing=True)


rule diagnose:
    message: "Compute the mean residual life, QQ points and chi of {wildcards.study}."
    input: record=rules.preprocess.output.record, gpd=rules.fit_marginal.output.gpd, code=modules(diagnose)
    output: diagnostics="results/{study}/fit/diagnostics.json"
    log: "results/{study}/logs/diagnose.log"
    resources: mem_mb=1000, runtime=1
    group: "study"
    script: "../scripts/diagnose.py"


rule figure_mean_residual_life:
    message: "Draw the mean residual life of {wildcards.study}."
    input:
        record=rules.preprocess.output.record,
        gpd=rules.fit_marginal.output.gpd,
        diagnostics=rules.diagnose.output.diagnostics,
        code=modules(mean_residual_life),
    params: function=name_of(mean_residual_life), caption=caption(mean_residual_life)
    output: as_figure("results/{study}/figures/mean_residual_life")
    log: "results/{study}/logs/figure_mean_residual_life.log"
    resources: mem_mb=1000, runtime=1
    group: "study"
    script: "../scripts/call.py"


rule figure_gpd_qq:
    message: "Draw the tail of {wildcards.study} against its GPD."
    input:
        record=rules.preprocess.output.record,
        gpd=rules.fit_marginal.output.gpd,
        diagnostics=rules.diagnose.output.diagnostics,
        code=modules(gpd_qq),
    params: function=name_of(gpd_qq), caption=caption(gpd_qq)
    output: as_figure("results/{study}/figures/gpd_qq")
    log: "results/{study}/logs/figure_gpd_qq.log"
    resources: mem_mb=1000, runtime=1
    group: "study"
    script: "../scripts/call.py"


rule figure_chi:
    message: "Draw chi in both tails of {wildcards.study}."
    input: record=rules.preprocess.output.record, diagnostics=rules.diagnose.output.diagnostics, code=modules(chi)
    params: function=name_of(chi), caption=caption(chi)
    output: as_figure("results/{study}/figures/chi")
    log: "results/{study}/logs/figure_chi.log"
    resources: mem_mb=1000, runtime=1
    group: "study"
    script: "../scripts/call.py"


rule figure_two_sided_tpdf:
    message: "Draw the TPDF of both tails of {wildcards.study}."
    input: record=rules.preprocess.output.record, tpdf=rules.estimate_tpdf.output.tpdf, code=modules(two_sided_tpdf)
    params: function=name_of(two_sided_tpdf), caption=caption(two_sided_tpdf)
    output: as_figure("results/{study}/figures/two_sided_tpdf")
    log: "results/{study}/logs/figure_two_sided_tpdf.log"
    resources: mem_mb=1000, runtime=1
    group: "study"
    script: "../scripts/call.py"


rule table_marginal:
    message: "Tabulate the GPD of {wildcards.study}."
    input:
        record=rules.preprocess.output.record,
        gpd=rules.fit_marginal.output.gpd,
        code=modules(marginal, TABLE, LATEX),
    params: function=name_of(marginal), caption=caption(marginal)
    output: as_table("results/{study}/tables/marginal")
    log: "results/{study}/logs/table_marginal.log"
    resources: mem_mb=1000, runtime=1
    group: "study"
    script: "../scripts/call.py"


rule table_models:
    message: "Tabulate the simulated models of {wildcards.study}."
    input: record=rules.preprocess.output.record, fits=ESTIMATES, code=modules(models, TABLE, LATEX)
    params: function=name_of(models), caption=caption(models)
    output: as_table("results/{study}/tables/models")
    log: "results/{study}/logs/table_models.log"
    resources: mem_mb=1000, runtime=1
    group: "study"
    script: "../scripts/call.py"


rule table_comparison:
    message: "Set the published numbers beside those of {wildcards.study}."
    input:
        record=rules.preprocess.output.record,
        gpd=rules.fit_marginal.output.gpd,
        tpdf=rules.estimate_tpdf.output.tpdf,
        diagnostics=rules.diagnose.output.diagnostics,
        curve_fits=CURVE_FITS,
        observed=rules.observe.output.observed,
        fits=ESTIMATES,
        simulated=SIMULATIONS,
        code=modules(comparison, TABLE, LATEX),
    params: function=name_of(comparison), caption=caption(comparison), published=PUBLISHED
    output: as_table("results/{study}/tables/comparison")
    log: "results/{study}/logs/table_comparison.log"
    resources: mem_mb=1000, runtime=1
    group: "study"
    script: "../scripts/call.py"
