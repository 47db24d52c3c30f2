"""The station tool's scores on unseen seasons, its coverage, and the timings."""

from tlets_stations.coverage.estimates import CASES

TWELVE = listed_stations(str(ROOT / "config/twelve_records.csv"), {"season": "09-22:12-22"})
POOLS = {"twelve_records": add_group("twelve_records", TWELVE), "network": NETWORK}
POOLS |= {name: {name: study} for name, study in STUDIES.items()}
SCORES = "results/validation/{scored}"


wildcard_constraints:
    scored=one_of(POOLS),


rule score_record:
    message: "Score the families, orders and forecasts on unseen seasons of {wildcards.key}."
    input: code=STATION_FITTING
    params: settings=SETTINGS, study=lambda w: source(POOLS[w.scored][w.key])
    output: SCORES + "/scorecards/{key}.json"
    log: SCORES + "/logs/score_{key}.log"
    script: "../scripts/score_record.py"


rule score_tables:
    message: "Collect, tabulate and draw the held-out scores for {wildcards.scored}."
    input:
        cards=lambda w: expand(rules.score_record.output, scored=w.scored, key=POOLS[w.scored]),
        code=STATION_CODE,
    params: settings=SETTINGS
    output: SCORES + "/validation.json", declared(SCORES, pipeline.SCORE_OUTPUTS)
    log: SCORES + "/logs/score_tables.log"
    script: "../scripts/score_tables.py"


rule validate:
    message: "Score the families, orders and forecasts of every available study."
    input: for_available(lambda study: expand(rules.score_tables.output, scored=study))


rule twelve_records:
    message: "Score them on the twelve records, and pool the scores."
    input: expand(rules.score_tables.output, scored="twelve_records")


rule scores:
    message: "Score them on the network's stations, and pool the scores."
    input: lambda _: expand(rules.score_tables.output, scored="network") if NETWORK else sys.exit(NO_NETWORK)


rule measure_coverage:
    message: "Measure how often the intervals cover, for the case {wildcards.case}."
    input: code=STATION_FITTING
    params: settings=SETTINGS, records=config["coverage"]["records"]
    output: "results/theory/coverage/{case}.json"
    log: "results/theory/logs/coverage_{case}.log"
    script: "../scripts/measure_coverage.py"


rule coverage:
    message: "Tabulate the coverage of the intervals."
    input: cases=expand(rules.measure_coverage.output, case=CASES), code=STATION_CODE
    output: declared("results/theory", [pipeline.COVERAGE])
    log: "results/theory/logs/coverage.log"
    script: "../scripts/coverage_table.py"


rule benchmark:
    message: "Run benchmarks/{params.script}."
    localrule: True
    params: script="compare.py"
    threads: workflow.cores  # so that no other job runs beside it
    shell: "{sys.executable:q} {ROOT:q}/benchmarks/{params.script} results/benchmark"


use rule benchmark as benchmark_waiting with:
    params: script="waiting.py"


use rule benchmark as benchmark_network with:
    params: script="network.py"
