"""Sections 2 and 3: the paper's claims, checked by computation. They need no data."""

from tlets.claims.figures import bias, calibration, published_runs, published_tpdf, recovery
from tlets.claims.tables import claims


rule check_claims:
    message: "Check the {wildcards.topic} claims by computation."
    input: code=CLAIM_CODE
    params: published=lambda w: PUBLISHED if w.topic == "published" else None, seed=SETTINGS.seed
    output: "results/theory/checks/{topic}.json"
    log: "results/theory/logs/check_{topic}.log"
    script: "../scripts/check_claims.py"


CHECKS = {topic: f"results/theory/checks/{topic}.json" for topic in ("exact", "limits", "published", "bias", "recovery")}


rule claim_table:
    message: "Tabulate every claim with its verdict."
    input: checks=list(CHECKS.values()), code=TABLE_CODE
    output: as_table("results/theory/tables/claims", claims.__doc__)
    log: "results/theory/logs/claim_table.log"
    script: "../scripts/claim_table.py"


rule fit_grid:
    message: "Fit simulated series of known parameters in the paper's way, and by calibration."
    input: code=CLAIM_CODE
    params: **settings("seed", "replicates")
    output: "results/theory/grid.json"
    log: "results/theory/logs/fit_grid.log"
    script: "../scripts/fit_grid.py"


rule claim_figures:
    message: "Draw the published models, and the estimator's bias and recovery."
    input: published=CHECKS["published"], bias=CHECKS["bias"], recovery=CHECKS["recovery"], grid=rules.fit_grid.output[0], code=FIGURE_CODE
    params: published=PUBLISHED
    output:
        published_runs=as_figure("results/theory/figures/published_runs", published_runs.__doc__),
        published_tpdf=as_figure("results/theory/figures/published_tpdf", published_tpdf.__doc__),
        bias=as_figure("results/theory/figures/bias", bias.__doc__),
        recovery=as_figure("results/theory/figures/recovery", recovery.__doc__),
        calibration=as_figure("results/theory/figures/calibration", calibration.__doc__),
    log: "results/theory/logs/claim_figures.log"
    script: "../scripts/claim_figures.py"


THEORY_FIGURES, THEORY_TABLES = list(rules.claim_figures.output), list(rules.claim_table.output)
