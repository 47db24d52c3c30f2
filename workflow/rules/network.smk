"""Many stations. All the steps of one station are batched into one job, because each job pays for start-up."""

from tlets_stations.network.local import check_outcomes, station_job
from tlets_stations.network.station import code_digests
from tlets_stations.outputs.pages import network as network_page


rule station:
    message: "Analyse station {wildcards.key}."
    params:
        **settings("record", *EVERYTHING),
        function=name_of(station_job),
        key="{key}",
        study=lambda w: NETWORK[w.key],
        out=lambda w, output: str(Path(output[0]).parents[2]),
        watch=lambda w: sources.quick_mark(NETWORK[w.key]),
        code=code_digests(),  # as inputs, the modules would be checked anew for each of thousands of jobs
    output: "results/network/stations/{key}/outcome.json"
    log: "results/network/logs/{key}.log"
    resources: mem_mb=1500, runtime=5
    group: "stations"
    script: "../scripts/call.py"


OUTCOMES = [rules.station.output[0].format(key=key) for key in NETWORK]
add_outputs(pipeline.NETWORK_OUTPUTS, "network", None, {"outcomes": lambda _: OUTCOMES})


rule report_network:
    message: "Write the index of all stations."
    localrule: True
    input: outcomes=OUTCOMES, code=tool_code(network_page.index, TABLE) + TEMPLATES
    params: function=name_of(network_page.index)
    output: "results/network/index.html"
    log: "results/network/logs/_index.log"
    resources: mem_mb=1000, runtime=1
    script: "../scripts/call.py"


COMBINED = [*paths("network", pipeline.NETWORK_OUTPUTS), *rules.report_network.output]


rule check_network:
    message: "List the stations that failed."
    localrule: True
    input:
        outcomes=OUTCOMES,
        watch=lambda _: COMBINED,  # given directly, Snakemake would hash all outcomes once for each of them
        code=modules(check_outcomes),
    params: function=name_of(check_outcomes), out=lambda w, output: str(Path(output[0]).parent)
    output: "results/network/complete.txt"
    log: "results/network/logs/_check.log"
    resources: mem_mb=1000, runtime=1
    script: "../scripts/call.py"


def network_files(_):
    if not NETWORK:
        sys.exit("the config has no network; add one, or try ./run network --configfile config/twelve_records.yaml")
    return [*COMBINED, *rules.check_network.output]
