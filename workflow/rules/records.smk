"""Finding or fetching each study's file. A study whose record cannot be had is skipped."""

import atexit
import time

LAST_WORDS = {}  # by subject, what to print when the run ends


def for_available(files):
    """An input function: `files(study)` for each study whose record is here or can be downloaded."""
    return lambda _: [file for study in STUDIES if is_available(study) for file in files(study)]


def is_available(name):
    study = STUDIES[name]
    if workflow.execution_settings is None:  # --report and the like show what is there, and try nothing
        return sources.is_here(study)
    text = ""
    if sources.worth_trying(study) or (name in LAST_WORDS and sources.is_here(study)):
        LAST_WORDS[name] = ""  # the next line stops this function until the checkpoint has run
        text = Path(checkpoints.try_download.get(study=name).output[0]).read_text(encoding="utf-8")
    elif not sources.is_here(study):
        text = sources.try_download(study)  # offline, so this only returns the reason
    if text:
        LAST_WORDS[name] = f"{name}: {text}" if sources.is_here(study) else f"Skipped {name}: {text}"
    return sources.is_here(study)


@atexit.register  # last on the screen, and also when there was nothing to do
def say_last_words():
    if workflow.is_main_process:
        for text in filter(None, LAST_WORDS.values()):
            print(f"\n{text}", file=sys.stderr)
        if "the page" in LAST_WORDS and Path("results/reproduction.html").is_file():
            print(f"\nOpen {Path('results/reproduction.html').resolve()}", file=sys.stderr)


def not_here(records):
    return {key: one for key, one in records.items() if not sources.is_here(one)}


def obtainable(records, attempt, what):
    """The `records` that are on this machine after the checkpoint `attempt` has tried to download the others."""
    absent = list(not_here(records).values())
    if absent and workflow.execution_settings:
        tried = sources.worth_trying(absent[0])
        reason = Path(attempt.get().output[0]).read_text(encoding="utf-8") if tried else sources.try_download(absent[0])
        LAST_WORDS[what] = f"Skipped {len(absent)} of the {len(records)} {what}: for the first, {reason}"
    return {key: one for key, one in records.items() if sources.is_here(one)}


def record_keys(wildcards):
    return {key: value for key, value in STUDIES[wildcards.study].items() if key not in QUESTION_KEYS}


def downloaded_files(wildcards):
    """The downloaded inputs. A user's own file is a param instead, as Snakemake reads braces in a path as wildcards."""
    study = STUDIES[wildcards.study]
    if study.get("isd"):
        is_available(wildcards.study)  # which files there are is known only once the routes have been tried
    if sources.own_file(study):
        return []
    return sources.isd_files(study) or f"results/{wildcards.study}/raw/{sources.remote(study).name}"


checkpoint try_download:
    message: "See whether the record of {wildcards.study} can be downloaded."
    localrule: True
    params: study=record_keys, now=time.time()  # a new value in each run, so that each tries afresh
    output: "results/{study}/raw/attempt.txt"
    log: "results/{study}/logs/try_download.log"
    script: "../scripts/try_download.py"


# A copy that the user drops in is never an output, so Snakemake cannot delete it.
rule download:
    message: "Fetch the record of {wildcards.study}."
    localrule: True
    params: study=record_keys, checksum=lambda w: sources.content_mark(STUDIES[w.study])
    output: "results/{study}/raw/{name}"
    wildcard_constraints: name=r"(?!attempt\.txt)[^/]+"
    log: "results/{study}/logs/download_{name}.log"
    script: "../scripts/download.py"
