"""The paper's conclusions on other records, the check of its own record, and the one document that ends a run."""

from tlets_stations.study.elsewhere import conclude_station
from tlets_stations.study.reproduction import reproduction

PAPER, DAILY = "march_afb", "march_afb_daily"
REPRODUCTION = "results/reproduction.html"


checkpoint try_other_records:
    message: "See whether the other records can be downloaded."
    localrule: True
    params:
        function=name_of(sources.try_downloads),
        studies=lambda _: not_here(OTHERS),
        watch=time.time(),
    output: "results/conclusions_elsewhere/attempt.txt"
    log: "results/conclusions_elsewhere/logs/try_other_records.log"
    resources: mem_mb=1000, runtime=20
    script: "../scripts/call.py"


def other_records():
    """By the name of its result: each record that can be had."""
    here = obtainable(OTHERS, checkpoints.try_other_records, "other records")
    named = [name for name in ELSEWHERE.get("studies", []) if name in STUDIES and is_available(name)]
    return {f"station_{key}": study for key, study in here.items()} | {
        f"study_{name}": STUDIES[name] for name in named
    }


def other_record(wildcards):
    kind, _, key = wildcards.key.partition("_")
    study = (OTHERS if kind == "station" else STUDIES)[key]
    return {name: value for name, value in study.items() if name not in QUESTION_KEYS}


rule conclude:
    message: "Try the paper's conclusions on {wildcards.key}."
    input: code=modules(conclude_station)
    params:
        **settings("record", *FITTING, *SIMULATING),
        function=name_of(conclude_station),
        study=other_record,
        watch=lambda w: sources.content_mark(other_record(w)),
    output: "results/conclusions_elsewhere/records/{key}.json"
    log: "results/conclusions_elsewhere/logs/{key}.log"
    resources: mem_mb=1000, runtime=5
    script: "../scripts/call.py"


def concluded(_):
    return expand(rules.conclude.output, key=other_records())


def elsewhere_files(_):
    return paths("conclusions_elsewhere", pipeline.ELSEWHERE_OUTPUTS) if other_records() else []


add_outputs(pipeline.ELSEWHERE_OUTPUTS, "conclusions_elsewhere", None, {"concluded": concluded})
add_outputs([pipeline.DAILY_CHECK], PAPER, None, {"record": RECORD.format(study=PAPER), "daily": RECORD.format(study=DAILY)})


def available():
    return [name for name in STUDIES if is_available(name)]


def daily_check_files(_):
    return rules.table_daily_check.output if {PAPER, DAILY} <= set(available()) else []


def what_is_missing(_):
    """Without the causes, which differ from one attempt to the next and would rewrite the page at every run."""
    missing = {name: sources.advice(STUDIES[name]) for name in STUDIES if name not in available()}
    if absent := [key for key in OTHERS if f"station_{key}" not in other_records()]:
        missing["Other records"] = f"{', '.join(absent)}. Their addresses are in {ELSEWHERE['stations']}."
    return missing | {f"Companion study, {key}": sources.advice(site) for key, site in not_here(SITES).items()}


def shown_files(w):
    """The page makes its tables anew, so their files need only be there."""
    files = [*for_available(study_files)(w), *THEORY_FIGURES, *THEORY_TABLES, *elsewhere_files(w), *daily_check_files(w)]
    files += attribution_files(w)
    return [ancient(file) if "/tables/" in file else file for file in map(str, files)]


rule reproduction:
    message: "Write {output}."
    localrule: True
    input:
        groups=GROUPS,
        from_published=rules.check_published.output.checked,
        concluded=concluded,
        sites=attributed,
        authors=authors_checks,
        watch=shown_files,
        code=modules(reproduction, TABLE) + TEMPLATES,
    params:
        function=name_of(reproduction),
        out=lambda w, output: str(Path(output[0]).parent),
        studies=lambda _: available(),
        paper=lambda _: PAPER if PAPER in available() else "",
        daily=lambda w: DAILY if daily_check_files(w) else "",
        attribution=ATTRIBUTION,
        missing=what_is_missing,
        published=PUBLISHED,
    output: REPRODUCTION
    log: "results/theory/logs/reproduction.log"
    resources: mem_mb=1000, runtime=1
    script: "../scripts/call.py"


def point_to_reproduction(wildcards):
    """An input function that only `all` calls, so that other targets do not print the path."""
    CLOSING["page"] = REPRODUCTION
    return REPRODUCTION
