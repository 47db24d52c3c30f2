# Many stations. All the steps of one are a single job, as each job pays for start-up.

NETWORK = {}
if config.get("network"):
    NETWORK = listed_stations(config["network"]["stations"], config["network"])
    try:
        NETWORK = listing.with_reports(NETWORK, config["network"].get("reports", True))
    except InputError as error:
        sys.exit(str(error))
add_group("network", NETWORK)
OUTCOMES = [f"results/network/stations/{key}/outcome.json" for key in NETWORK]
NO_NETWORK = (
    "the config has no network; add one, or try "
    "./run network --configfile config/twelve_records.yaml"
)


rule station:
    message:
        "Analyse station {wildcards.key}."
    input:
        code=STATION_CODE,
    params:
        settings=SETTINGS,
        study=lambda wildcards: NETWORK[wildcards.key],
        files=lambda wildcards: records.quick_marks(NETWORK[wildcards.key]),
    output:
        "results/network/stations/{key}/outcome.json",
    log:
        "results/network/logs/{key}.log",
    script:
        "../scripts/station.py"


rule network_page:
    message:
        "Write the tables, the figure and the index of all stations."
    localrule: True
    input:
        outcomes=lambda _: OUTCOMES or sys.exit(NO_NETWORK),
        code=STATION_CODE,
    output:
        "results/network/index.html",
        as_table("results/network/tables/answers", "Each station's answer."),
        as_figure("results/network/figures/stations", "The stations, side by side."),
    log:
        "results/network/logs/_page.log",
    script:
        "../scripts/network_page.py"


rule network:
    message:
        "List the stations that failed."
    localrule: True
    input:
        outcomes=OUTCOMES,
        shown=rules.network_page.output,
    output:
        "results/network/complete.txt",
    log:
        "results/network/logs/_check.log",
    script:
        "../scripts/check_network.py"
