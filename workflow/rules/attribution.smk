# The companion study of Wixson and Cooley: has the risk of a fire season changed?

from compendium.authors import their_values
from compendium.companion_tables import days_figure, risk_table

COMPANION = project_yaml("config/companion.yaml")
DESIGN = dict(config.get("attribution") or {})
SITES = {key: dict(site) for key, site in DESIGN.pop("sites", {}).items() if site}
add_group("attribution", SITES)
ATTRIBUTION = "results/attribution"
if "attribution" in STUDIES:  # a study of the user's keeps the folder of its name
    ATTRIBUTION = "results/companion_attribution"


def site_record(wildcards):
    return source(SITES[wildcards.key])


rule attribute:
    message:
        "Fit, simulate and resample both periods at {wildcards.key}."
    input:
        code=FITTING_CODE,
    params:
        settings=SETTINGS,
        site=site_record,
        design=DESIGN,
    output:
        ATTRIBUTION + "/sites/{key}.json",
    log:
        ATTRIBUTION + "/logs/attribute_{key}.log",
    script:
        "../scripts/attribute.py"


def their_checksum(_):
    file = their_values(COMPANION["values_file"])
    return file and checksum(file)


rule check_authors:
    message:
        "Set the numbers of Wixson and Cooley beside ours."
    input:
        code=FITTING_CODE,
    params:
        site=site_record,
        published=COMPANION,
        their_file=their_checksum,
        seed=SETTINGS["seed"],
    output:
        ATTRIBUTION + "/authors/{key}.json",
    log:
        ATTRIBUTION + "/logs/check_authors_{key}.log",
    script:
        "../scripts/check_authors.py"


def sites_here():
    return obtainable("attribution", "sites of the companion study")


def attributed(_):
    return expand(rules.attribute.output, key=sites_here())


def authors_checks(_):
    """The check is made only for the site whose checksum is that of their record."""
    sites = sites_here()
    theirs = [key for key in sites if sites[key].get("sha256") == COMPANION["sha256"]]
    return expand(rules.check_authors.output, key=theirs[:1])


NO_SITE = "the companion study has no site whose record can be had"


rule attribution:
    message:
        "Collect, tabulate and draw the numbers of the companion study."
    localrule: True
    input:
        sites=lambda w: attributed(w) or sys.exit(NO_SITE),
        authors=authors_checks,
        code=ALL_CODE,
    params:
        design=DESIGN,
        seed=SETTINGS["seed"],
    output:
        summary=ATTRIBUTION + "/summary.json",
        table=as_table(ATTRIBUTION + "/tables/risk_ratios", risk_table.__doc__),
        figure=as_figure(ATTRIBUTION + "/figures/days_above", days_figure.__doc__),
    log:
        ATTRIBUTION + "/logs/attribution.log",
    script:
        "../scripts/companion_tables.py"
