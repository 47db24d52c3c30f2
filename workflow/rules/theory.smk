"""Sections 2 and 3: the paper's claims, checked by computation. And the coverage of our intervals."""

from tlets.theory.coverage import CASES

CHECKED_IN = {"exact": "exact", "limits": "limits", "published": "published", "bias": "estimator", "recovery": "estimator"}


rule check_claims:
    message: "Check the {wildcards.group} claims by computation."
    input: code=lambda w: modules(f"theory.{CHECKED_IN[w.group]}")
    params: settings=settings("seed")
    output: "results/theory/checks/{group}.json"
    wildcard_constraints: group="exact|limits|bias|recovery"
    log: "results/theory/logs/check_{group}.log"
    resources: mem_mb=1000, runtime=5
    group: "theory"
    script: "../scripts/check_claims.py"


rule check_published:
    message: "Simulate from the paper's published parameters."
    input: code=modules("theory.published")
    params: published=PUBLISHED, settings=settings("seed")
    output: "results/theory/checks/published.json"
    log: "results/theory/logs/check_published.log"
    resources: mem_mb=1000, runtime=5
    group: "theory"
    script: "../scripts/check_published.py"


rule measure_coverage:
    message: "Measure how often the intervals cover, for the case {wildcards.case}."
    input: code=modules("theory.answer_coverage")
    params: case="{case}", records=config["coverage"]["records"], settings=settings(*EVERYTHING)
    output: "results/theory/coverage/{case}.json"
    log: "results/theory/logs/coverage_{case}.log"
    resources: mem_mb=1500, runtime=120
    script: "../scripts/measure_all_coverage.py"


# By the names under which the figures and tables ask for them.
THEORY_RESULTS = {
    "groups": expand(rules.check_claims.output, group=CHECKED_IN),
    "from_published": rules.check_published.output[0],
    "bias": rules.check_claims.output[0].format(group="bias"),
    "recovery": rules.check_claims.output[0].format(group="recovery"),
    "cases": expand(rules.measure_coverage.output, case=CASES),
}
