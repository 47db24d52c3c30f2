"""Sections 2 and 3: the paper's claims, checked by computation. They need no data."""

from tlets.claims import figures as claim_figures
from tlets.claims.exact import check_exact
from tlets.claims.simulated import check_bias, check_limits, check_published, check_recovery
from tlets.claims.tables import claims

CHECKS = {"exact": check_exact, "limits": check_limits, "bias": check_bias, "recovery": check_recovery}
CHECKED = "results/theory/checks/{group}.json"
GROUPS = expand(CHECKED, group=["exact", "limits", "published", "bias", "recovery"])


rule check_claims:
    message: "Check the {wildcards.group} claims by computation."
    input: code=lambda w: modules(CHECKS[w.group])
    params: function=lambda w: name_of(CHECKS[w.group]), seed=SETTINGS.seed
    output: CHECKED
    wildcard_constraints: group="|".join(CHECKS)
    log: "results/theory/logs/check_{group}.log"
    resources: mem_mb=1000, runtime=5
    group: "theory"
    script: "../scripts/call.py"


rule check_published:
    message: "Simulate from the paper's published parameters."
    input: code=modules(check_published)
    params: function=name_of(check_published), published=PUBLISHED, seed=SETTINGS.seed
    output: checked=CHECKED.format(group="published")
    log: "results/theory/logs/check_published.log"
    resources: mem_mb=1000, runtime=5
    group: "theory"
    script: "../scripts/call.py"


rule table_claims:
    message: "Tabulate every claim with its verdict."
    input: groups=GROUPS, code=modules(claims, TABLE, LATEX)
    params: function=name_of(claims), caption=caption(claims)
    output: as_table("results/theory/tables/claims")
    log: "results/theory/logs/table_claims.log"
    resources: mem_mb=1000, runtime=1
    group: "theory"
    script: "../scripts/call.py"


rule figure_published:
    message: "Draw {wildcards.name} from the published parameters."
    input: from_published=rules.check_published.output.checked, code=modules(claim_figures.bias)
    params:
        function=lambda w: name_of(getattr(claim_figures, w.name)),
        caption=lambda w: caption(getattr(claim_figures, w.name)),
        published=PUBLISHED,
    output: as_figure("results/theory/figures/{name}")
    wildcard_constraints: name="published_runs|published_tpdf"
    log: "results/theory/logs/figure_published_{name}.log"
    resources: mem_mb=1000, runtime=1
    group: "theory"
    script: "../scripts/call.py"


rule figure_estimator:
    message: "Draw the estimator's {wildcards.name}."
    input: unpack(lambda w: {w.name: CHECKED.format(group=w.name)}), code=modules(claim_figures.bias)
    params:
        function=lambda w: name_of(getattr(claim_figures, w.name)),
        caption=lambda w: caption(getattr(claim_figures, w.name)),
    output: as_figure("results/theory/figures/{name}")
    wildcard_constraints: name="bias|recovery"
    log: "results/theory/logs/figure_estimator_{name}.log"
    resources: mem_mb=1000, runtime=1
    group: "theory"
    script: "../scripts/call.py"


THEORY_FIGURES = [
    *expand(rules.figure_published.output, name=["published_runs", "published_tpdf"]),
    *expand(rules.figure_estimator.output, name=["bias", "recovery"]),
]
THEORY_TABLES = list(rules.table_claims.output)
