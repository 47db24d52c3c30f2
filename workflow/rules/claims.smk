# Sections 2 and 3: the paper's claims, checked by computation. They need no data.

from tlets.claims.figures import (
    bias,
    calibration,
    published_runs,
    published_tpdf,
    recovery,
)
from tlets.claims.tables import claims

TOPICS = ("exact", "limits", "published", "bias", "recovery")
CHECKS = {topic: f"results/theory/checks/{topic}.json" for topic in TOPICS}
THEORY = "results/theory/figures/"


rule check_claims:
    message:
        "Check the {wildcards.topic} claims by computation."
    input:
        code=FITTING_CODE,
    params:
        published=PUBLISHED,
        seed=SETTINGS["seed"],
    output:
        "results/theory/checks/{topic}.json",
    log:
        "results/theory/logs/check_{topic}.log",
    script:
        "../scripts/check_claims.py"


rule fit_grid:
    message:
        "Fit series of known parameters in the paper's way, and by calibration."
    input:
        code=FITTING_CODE,
    params:
        settings={name: SETTINGS[name] for name in ("seed", "replicates")},
    output:
        "results/theory/grid.json",
    log:
        "results/theory/logs/fit_grid.log",
    script:
        "../scripts/fit_grid.py"


rule theory:
    message:
        "Tabulate every claim with its verdict, and draw the checks."
    input:
        checks=list(CHECKS.values()),
        published=CHECKS["published"],
        bias=CHECKS["bias"],
        recovery=CHECKS["recovery"],
        grid=rules.fit_grid.output[0],
        code=ALL_CODE,
    params:
        published=PUBLISHED,
    output:
        claims=as_table("results/theory/tables/claims", claims.__doc__),
        published_runs=as_figure(THEORY + "published_runs", published_runs.__doc__),
        published_tpdf=as_figure(THEORY + "published_tpdf", published_tpdf.__doc__),
        bias=as_figure(THEORY + "bias", bias.__doc__),
        recovery=as_figure(THEORY + "recovery", recovery.__doc__),
        calibration=as_figure(THEORY + "calibration", calibration.__doc__),
    log:
        "results/theory/logs/theory.log",
    script:
        "../scripts/theory_figures.py"
