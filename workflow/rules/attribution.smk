"""The companion study of Wixson and Cooley: has the risk of a bad fire season changed?"""

from tlets_stations.change.attribution import attribute, summarise_sites
from tlets_stations.change.authors import check_authors, their_values

COMPANION = project_yaml("config/companion.yaml")
DESIGN = {key: value for key, value in (config.get("attribution") or {}).items() if key != "sites"}
# A study of the user's may have this name, and then it keeps the folder.
ATTRIBUTION = "companion_attribution" if "attribution" in STUDIES else "attribution"


checkpoint try_sites:
    message: "See whether the records of the companion study can be downloaded."
    localrule: True
    params: function=name_of(sources.try_downloads), studies=lambda _: not_here(SITES), watch=time.time()
    output: f"results/{ATTRIBUTION}/attempt.txt"
    log: f"results/{ATTRIBUTION}/logs/try_sites.log"
    resources: mem_mb=1000, runtime=20
    script: "../scripts/call.py"


def sites_here():
    return obtainable(SITES, checkpoints.try_sites, "sites of the companion study")


rule attribute:
    message: "Fit, simulate and resample both periods at {wildcards.key}."
    input: code=modules(attribute)
    params:
        **settings("seed", "replicates", "resamples"),
        function=name_of(attribute),
        site=lambda w: SITES[w.key],
        design=DESIGN,
        watch=lambda w: sources.content_mark(SITES[w.key]),
    output: f"results/{ATTRIBUTION}/sites/{{key}}.json"
    log: f"results/{ATTRIBUTION}/logs/attribute_{{key}}.log"
    resources: mem_mb=2500, runtime=10
    script: "../scripts/call.py"


def attributed(_):
    return expand(rules.attribute.output, key=sites_here())


rule summary_attribution:
    message: "Collect the numbers of the companion study in one file."
    localrule: True
    input: sites=attributed, code=modules(summarise_sites)
    params: function=name_of(summarise_sites), design=DESIGN, seed=SETTINGS.seed
    output: f"results/{ATTRIBUTION}/summary.json"
    log: f"results/{ATTRIBUTION}/logs/summary.log"
    resources: mem_mb=1000, runtime=1
    script: "../scripts/call.py"


add_outputs(pipeline.ATTRIBUTION_OUTPUTS, ATTRIBUTION, None, {"sites": attributed})


rule check_authors:
    message: "Set the numbers of Wixson and Cooley beside ours."
    input: code=modules(check_authors)
    params:
        function=name_of(check_authors),
        site=lambda w: SITES[w.key],
        published=COMPANION,
        values_file=their_values(COMPANION["values_file"]),
        seed=SETTINGS.seed,
    output: f"results/{ATTRIBUTION}/authors/{{key}}.json"
    log: f"results/{ATTRIBUTION}/logs/check_authors_{{key}}.log"
    resources: mem_mb=1000, runtime=5
    script: "../scripts/call.py"


def authors_checks(_):
    """Their numbers belong to their own record, which its checksum picks out."""
    theirs = [key for key, site in sites_here().items() if site.get("sha256") == COMPANION["sha256"]]
    return expand(rules.check_authors.output, key=theirs[:1])


def attribution_files(w):
    if not sites_here():
        return []
    return [*rules.summary_attribution.output, *paths(ATTRIBUTION, pipeline.ATTRIBUTION_OUTPUTS), *authors_checks(w)]


def demanded_attribution(w):
    return attribution_files(w) or sys.exit("the companion study has no site whose record can be had")
