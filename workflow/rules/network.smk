"""Many stations. All the steps of one station are batched into one job, because each job pays for start-up."""

from tlets_stations.network.station import code_digests


rule station:
    message: "Analyse station {wildcards.key}."
    params:
        **ALL_SETTINGS,
        study=lambda w: NETWORK[w.key],
        mark=lambda w: sources.quick_mark(NETWORK[w.key]),
        code=code_digests(),  # as inputs, the modules would be checked anew for each of thousands of jobs
    output: "results/network/stations/{key}/outcome.json"
    log: "results/network/logs/{key}.log"
    script: "../scripts/station.py"


OUTCOMES = [f"results/network/stations/{key}/outcome.json" for key in NETWORK]


rule network_outputs:
    message: "Write the tables, the figure and the index of all stations."
    localrule: True
    input: outcomes=lambda _: OUTCOMES, code=PAGE_CODE
    output: "results/network/index.html", declared("results/network", pipeline.NETWORK_OUTPUTS)
    log: "results/network/logs/_outputs.log"
    script: "../scripts/network_outputs.py"


rule check_network:
    message: "List the stations that failed."
    localrule: True
    input: outcomes=OUTCOMES, index="results/network/index.html"
    output: "results/network/complete.txt"
    log: "results/network/logs/_check.log"
    script: "../scripts/check_network.py"


def network_files(_):
    if not NETWORK:
        sys.exit("the config has no network; add one, or try ./run network --configfile config/twelve_records.yaml")
    return files_of(None, rules.network_outputs, rules.check_network)
