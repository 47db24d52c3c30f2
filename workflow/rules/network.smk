"""Many stations. All the steps of one station are batched into one job, because each job pays for start-up."""


rule station:
    message: "Analyse station {wildcards.key}."
    params:
        key="{key}",
        study=lambda w: NETWORK[w.key],
        out=lambda w, output: str(Path(output[0]).parents[2]),
        settings=settings("record", *EVERYTHING),
        watch=lambda w: sources.quick_mark(NETWORK[w.key]),
        code=code_digests(),  # as inputs, the modules would be checked anew for each of thousands of jobs
    output: "results/network/stations/{key}/outcome.json"
    log: "results/network/logs/{key}.log"
    resources: mem_mb=1500, runtime=5
    group: "stations"
    script: "../scripts/station_job.py"


OUTCOMES = [rules.station.output[0].format(key=key) for key in NETWORK]


rule report_network:
    message: "Write the index of all stations."
    localrule: True
    input: outcomes=OUTCOMES, code=modules("outputs.pages.network") + templates()
    output: "results/network/index.html"
    log: "results/network/logs/_index.log"
    resources: mem_mb=1000, runtime=1
    script: "../scripts/index.py"


COMBINED = [*paths("network", pipeline.NETWORK_OUTPUTS), *rules.report_network.output]


rule check_network:
    message: "List the stations that failed."
    localrule: True
    input:
        outcomes=OUTCOMES,
        watch=lambda _: COMBINED,  # given directly, Snakemake would hash all outcomes once for each of them
    params: out=lambda w, output: str(Path(output[0]).parent)
    output: "results/network/complete.txt"
    log: "results/network/logs/_check.log"
    resources: mem_mb=1000, runtime=1
    script: "../scripts/check_outcomes.py"


def network_files(_):
    if not NETWORK:
        sys.exit("the config has no network; add one, or try ./run network --configfile config/twelve_records.yaml")
    return [*COMBINED, *rules.check_network.output]
