"""The companion study of Wixson and Cooley: has the risk of a bad fire season changed?"""

from tlets_stations.change.authors import their_values

COMPANION = project_yaml("config/companion.yaml")
DESIGN = {key: value for key, value in (config.get("attribution") or {}).items() if key != "sites"}
# A study of the user's may have this name, and then it keeps the folder.
ATTRIBUTION = "results/companion_attribution" if "attribution" in STUDIES else "results/attribution"


checkpoint try_sites:
    message: "See whether the records of the companion study can be downloaded."
    localrule: True
    params: studies=lambda _: not_here(SITES), now=time.time()
    output: f"{ATTRIBUTION}/attempt.txt"
    log: f"{ATTRIBUTION}/logs/try_sites.log"
    script: "../scripts/try_downloads.py"


def sites_here():
    return obtainable(SITES, checkpoints.try_sites, "sites of the companion study")


rule attribute:
    message: "Fit, simulate and resample both periods at {wildcards.key}."
    input: code=READING_CODE + STATION_CODE
    params:
        **settings("seed", "replicates", "resamples"),
        site=lambda w: SITES[w.key],
        design=DESIGN,
        checksum=lambda w: sources.content_mark(SITES[w.key]),
    output: f"{ATTRIBUTION}/sites/{{key}}.json"
    log: f"{ATTRIBUTION}/logs/attribute_{{key}}.log"
    script: "../scripts/attribute.py"


def attributed(_):
    return expand(rules.attribute.output, key=sites_here())


rule attribution_outputs:
    message: "Collect, tabulate and draw the numbers of the companion study."
    localrule: True
    input: sites=attributed, code=PAGE_CODE
    params: folder=ATTRIBUTION, design=DESIGN, seed=SETTINGS.seed
    output: f"{ATTRIBUTION}/summary.json", declared(ATTRIBUTION, pipeline.ATTRIBUTION_OUTPUTS)
    log: f"{ATTRIBUTION}/logs/outputs.log"
    script: "../scripts/attribution_outputs.py"


rule check_authors:
    message: "Set the numbers of Wixson and Cooley beside ours."
    input: code=READING_CODE + STATION_CODE
    params: site=lambda w: SITES[w.key], published=COMPANION, values_file=lambda _: their_values(COMPANION["values_file"]), seed=SETTINGS.seed
    output: f"{ATTRIBUTION}/authors/{{key}}.json"
    log: f"{ATTRIBUTION}/logs/check_authors_{{key}}.log"
    script: "../scripts/check_authors.py"


def authors_checks(_):
    """The check against the authors' numbers, made only for the site whose checksum is that of their record."""
    theirs = [key for key, site in sites_here().items() if site.get("sha256") == COMPANION["sha256"]]
    return expand(rules.check_authors.output, key=theirs[:1])


def attribution_files(w):
    return [*rules.attribution_outputs.output, *authors_checks(w)] if sites_here() else []
