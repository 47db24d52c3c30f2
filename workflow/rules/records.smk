"""Finding or fetching each study's file. A study whose record cannot be had is skipped."""

SKIPPED, CLOSING = {}, {}


def for_available(files):
    """An input function: `files(study)` for each study whose record is here or can be downloaded."""
    return lambda _: [file for study in STUDIES if is_available(study) for file in files(study)]


def is_available(name):
    study = STUDIES[name]
    if workflow.execution_settings is None:  # --report and the like show what is there, and try nothing
        return sources.is_here(study)
    if sources.worth_trying(study):
        SKIPPED[name] = Path(checkpoints.try_download.get(study=name).output[0]).read_text()
    elif not sources.is_here(study):
        SKIPPED[name] = sources.try_download(study)  # offline, so this only words the reason
    return sources.is_here(study)


@atexit.register  # last on the screen, and also when there was nothing to do
def report_skipped():
    for name, reason in SKIPPED.items():
        if reason and workflow.is_main_process:
            print(f"\nSkipped {name}: {reason}", file=sys.stderr)
    if CLOSING and workflow.is_main_process and Path(CLOSING["page"]).is_file():
        print(f"\nOpen {Path(CLOSING['page']).resolve()}", file=sys.stderr)


def not_here(records):
    return {key: one for key, one in records.items() if not sources.is_here(one)}


def obtainable(records, attempt, what):
    """Those of several `records` that are here, once the checkpoint `attempt` has tried the rest."""
    absent = list(not_here(records).values())
    if absent and workflow.execution_settings:
        tried = sources.worth_trying(absent[0])
        reason = Path(attempt.get().output[0]).read_text() if tried else sources.try_download(absent[0])
        SKIPPED[f"{len(absent)} of the {len(records)} {what}"] = reason and f"for the first, {reason}"
    return {key: one for key, one in records.items() if sources.is_here(one)}


def remote_part(wildcards):
    keys = ("url", "sha256", "anomalies", "namesake", "also_at", "isd", "expect")
    keys += ("years", "season") if STUDIES[wildcards.study].get("isd") else ()
    return {key: value for key, value in STUDIES[wildcards.study].items() if key in keys}


def record_part(wildcards):
    return {key: value for key, value in STUDIES[wildcards.study].items() if key not in QUESTION_KEYS}


def record_file(wildcards):
    study = STUDIES[wildcards.study]
    if study.get("isd"):
        is_available(wildcards.study)  # which files there are is known only once the routes have been tried
    return sources.own_file(study) or sources.isd_files(study) or f"results/{wildcards.study}/raw/{sources.remote(study).name}"


checkpoint try_download:
    message: "See whether the record of {wildcards.study} can be downloaded."
    localrule: True
    params: study=remote_part, watch=time.time()  # a new value in each run, so that each tries afresh
    output: "results/{study}/raw/attempt.txt"
    log: "results/{study}/logs/try_download.log"
    resources: mem_mb=1000, runtime=20
    script: "../scripts/try_download.py"


# A copy that the user drops in is never an output, so Snakemake cannot delete it.
rule download:
    message: "Fetch the record of {wildcards.study}."
    localrule: True
    params: study=remote_part, watch=lambda w: sources.content_mark(STUDIES[w.study])
    output: "results/{study}/raw/{name}"
    wildcard_constraints: name=r"(?!attempt\.txt)[^/]+"
    log: "results/{study}/logs/download_{name}.log"
    resources: mem_mb=1000, runtime=20
    script: "../scripts/download.py"
