"""The paper's conclusions on other records, the check of its own record, and the one document that ends a run."""

PAPER, DAILY = "march_afb", "march_afb_daily"


checkpoint try_other_records:
    message: "See whether the other records can be downloaded."
    localrule: True
    params: studies=lambda _: not_here(OTHERS), now=time.time()
    output: "results/conclusions_elsewhere/attempt.txt"
    log: "results/conclusions_elsewhere/logs/try_other_records.log"
    script: "../scripts/try_downloads.py"


def other_records():
    """The name of the result of each record that can be had."""
    stations = obtainable(OTHERS, checkpoints.try_other_records, "other records")
    studies = [name for name in ELSEWHERE.get("studies", []) if name in STUDIES and is_available(name)]
    return [f"station_{key}" for key in stations] + [f"study_{name}" for name in studies]


def other_record(wildcards):
    kind, _, key = wildcards.key.partition("_")
    study = OTHERS[key] if kind == "station" else STUDIES[key]
    return {name: value for name, value in study.items() if name not in QUESTION_KEYS}


rule conclude:
    message: "Try the paper's conclusions on {wildcards.key}."
    input: code=READING_CODE + STATION_CODE
    params: **ALL_SETTINGS, study=other_record, checksum=lambda w: sources.content_mark(other_record(w))
    output: "results/conclusions_elsewhere/records/{key}.json"
    log: "results/conclusions_elsewhere/logs/{key}.log"
    script: "../scripts/conclude.py"


def concluded(_):
    return expand(rules.conclude.output, key=other_records())


rule elsewhere_outputs:
    message: "Tabulate and draw the conclusions on other records."
    localrule: True
    input: concluded=concluded, code=PAGE_CODE
    output: declared("results/conclusions_elsewhere", pipeline.ELSEWHERE_OUTPUTS)
    log: "results/conclusions_elsewhere/logs/outputs.log"
    script: "../scripts/elsewhere_outputs.py"


def elsewhere_files(_):
    return rules.elsewhere_outputs.output if other_records() else []


rule daily_check:
    message: "Check the paper's hourly record against the station's daily one."
    localrule: True
    input: record=f"results/{PAPER}/fit/record.json", daily=f"results/{DAILY}/fit/record.json", code=STATION_CODE + PAGE_CODE
    output: declared(f"results/{PAPER}", [pipeline.DAILY_CHECK])
    log: f"results/{PAPER}/logs/daily_check.log"
    script: "../scripts/daily_check.py"


def available():
    return [name for name in STUDIES if is_available(name)]


def daily_check_files(_):
    return rules.daily_check.output if {PAPER, DAILY} <= set(available()) else []


def what_is_missing(_):
    """Advice on each missing record. It omits the causes, which vary and would rewrite the page at every run."""
    missing = {name: sources.advice(STUDIES[name]) for name in STUDIES if name not in available()}
    if absent := [key for key in OTHERS if f"station_{key}" not in other_records()]:
        missing["Other records"] = f"{', '.join(absent)}. Their addresses are in {ELSEWHERE['stations']}."
    return missing | {f"Companion study, {key}": sources.advice(site) for key, site in not_here(SITES).items()}


def shown_files(w):
    """The files that the page shows. It rebuilds its tables itself, so their files need only exist."""
    files = [*for_available(study_files)(w), *THEORY_FIGURES, *THEORY_TABLES, *elsewhere_files(w), *daily_check_files(w)]
    files += attribution_files(w)
    return [ancient(file) if "/tables/" in file else file for file in map(str, files)]


rule reproduction:
    message: "Write {output}."
    localrule: True
    input:
        checks=list(CHECKS.values()),
        published=CHECKS["published"],
        concluded=concluded,
        sites=attributed,
        authors=authors_checks,
        shown=shown_files,
        code=STATION_CODE + PAGE_CODE,
    params:
        studies=lambda _: available(),
        paper=lambda _: PAPER if PAPER in available() else "",
        daily=lambda w: DAILY if daily_check_files(w) else "",
        attribution=Path(ATTRIBUTION).name,
        missing=what_is_missing,
        published=PUBLISHED,
    output: "results/reproduction.html"
    log: "results/theory/logs/reproduction.log"
    script: "../scripts/reproduction.py"


def point_to_reproduction(_):
    """An input function that only `all` calls, so that other targets do not print the path."""
    LAST_WORDS["the page"] = ""
    return rules.reproduction.output
