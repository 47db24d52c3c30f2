# The paper's conclusions, tried on other records.

from compendium.conclusion_tables import (
    conclusions_figure,
    conclusions_table,
    rejections_table,
)

ELSEWHERE = config.get("elsewhere") or {}
CONCLUSIONS = "results/conclusions_elsewhere"
OTHERS = {}
if ELSEWHERE.get("stations"):
    OTHERS = listed_stations(ELSEWHERE["stations"], {"season": ELSEWHERE.get("season")})
add_group("elsewhere", OTHERS)


def other_record(wildcards):
    kind, _, key = wildcards.key.partition("_")
    return source(OTHERS[key] if kind == "station" else STUDIES[key])


rule conclude:
    message:
        "Try the paper's conclusions on {wildcards.key}."
    input:
        code=FITTING_CODE,
    params:
        settings=SETTINGS,
        study=other_record,
    output:
        CONCLUSIONS + "/records/{key}.json",
    log:
        CONCLUSIONS + "/logs/{key}.log",
    script:
        "../scripts/conclude.py"


def concluded(_):
    """The results of the other records that can be had."""
    keys = [f"station_{key}" for key in obtainable("elsewhere", "other records")]
    for name in ELSEWHERE.get("studies", []):
        if name in STUDIES and obtainable(f"study_{name}"):
            keys.append(f"study_{name}")
    return expand(rules.conclude.output, key=keys)


rule elsewhere:
    message:
        "Tabulate and draw the paper's conclusions on other records."
    localrule: True
    input:
        concluded=lambda w: concluded(w) or sys.exit("no other record can be had"),
        code=ALL_CODE,
    output:
        table=as_table(CONCLUSIONS + "/tables/conclusions", conclusions_table.__doc__),
        rejections=as_table(
            CONCLUSIONS + "/tables/rejections", rejections_table.__doc__
        ),
        figure=as_figure(
            CONCLUSIONS + "/figures/conclusions", conclusions_figure.__doc__
        ),
    log:
        CONCLUSIONS + "/logs/elsewhere.log",
    script:
        "../scripts/conclusion_tables.py"
