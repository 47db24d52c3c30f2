# The one page that ends a run.


def shown_parts(_):
    files = []
    for study in available():
        families = [*MAIN_FAMILIES, *EITHER_FIT] if study == PAPER else MAIN_FAMILIES
        files += expand(study_parts(families), study=study)
    return files


def shown_outputs(wildcards):
    """The figures that the page holds, and the tables that go with them."""
    files = [*for_available(numbered_files)(wildcards), *rules.theory.output]
    files += expand(rules.check_models.output.figure, study=available())
    if concluded(wildcards):
        files += rules.elsewhere.output
    if attributed(wildcards):
        files += rules.attribution.output
    if {PAPER, DAILY} <= set(available()):
        files += rules.daily_check.output
    return files


def what_is_missing(_):
    """Advice on each missing record, without the cause, which varies between runs."""
    reason = "no copy was here, and none could be downloaded"
    missing = {}
    for name, study in STUDIES.items():
        if not records.local_files(study):
            missing[name] = advice(study, reason)
    absent = [key for key, study in OTHERS.items() if not records.local_files(study)]
    if absent:
        where = f"Their addresses are in {ELSEWHERE['stations']}."
        missing["Other records"] = f"{', '.join(absent)}. {where}"
    for key, site in SITES.items():
        if not records.local_files(site):
            missing[f"Companion study, {key}"] = advice(site, reason)
    return missing


rule reproduction:
    message:
        "Write {output}."
    localrule: True
    input:
        checks=list(CHECKS.values()),
        published=CHECKS["published"],
        parts=shown_parts,
        concluded=concluded,
        sites=attributed,
        authors=authors_checks,
        shown=shown_outputs,
        code=ALL_CODE,
    params:
        settings=SETTINGS,
        own=OWN_FAMILIES,
        studies=lambda _: available(),
        attribution=ATTRIBUTION,
        missing=what_is_missing,
        published=PUBLISHED,
        has_reports=HAS_STATION_TOOL,
    output:
        "results/reproduction.html",
    log:
        "results/theory/logs/reproduction.log",
    script:
        "../scripts/reproduction_page.py"
