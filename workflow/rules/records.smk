# Finding or fetching the records. One that cannot be had is skipped.

import atexit
import time

from compendium import records
from tlets_files.downloads import listing
from tlets_files.downloads.sources import advice, mark_namesakes
from tlets_files.options import QUESTION_KEYS

# The records come in groups, each of which is downloaded by one job.
GROUPS = {f"study_{name}": {name: study} for name, study in STUDIES.items()}
ATTEMPTED = set()
LAST_WORDS = {}  # by subject, what to print when the run ends


def add_group(name, studies):
    GROUPS[name] = studies
    mark_namesakes(study for group in GROUPS.values() for study in group.values())
    return studies


def listed_stations(source, shared):
    try:
        return listing.stations(source, shared)
    except InputError as error:
        sys.exit(str(error))


def is_running():
    """False under --report and the like, which show what is there and try nothing."""
    return workflow.execution_settings is not None


checkpoint try_downloads:
    message:
        "See whether the records of {wildcards.group} can be downloaded."
    localrule: True
    params:
        studies=lambda wildcards: GROUPS[wildcards.group],
        now=time.time(),  # new in each run, so that each tries afresh
    output:
        ".snakemake/downloads/{group}.txt",
    log:
        ".snakemake/downloads/{group}.log",
    script:
        "../scripts/try_downloads.py"


def obtainable(group, what=""):
    """The group's records that are here, once a download has been tried.

    `what` names a group of several in the message about those that are skipped.
    """
    studies, problem = GROUPS[group], ""
    if is_running() and any(map(records.worth_trying, studies.values())):
        ATTEMPTED.add(group)
    if group in ATTEMPTED:  # the next line stops this function until the job has run
        attempt = checkpoints.try_downloads.get(group=group).output[0]
        problem = Path(attempt).read_text(encoding="utf-8")
    elif is_running():  # offline, so this only gives the reason
        problem = records.try_downloads(studies)
    here = {key: study for key, study in studies.items() if records.local_files(study)}
    if problem:
        subject = next(iter(studies))
        if what:
            count = len(studies) - len(here)
            subject = f"Skipped {count} of the {len(studies)} {what}; for the first"
        elif not here:
            subject = f"Skipped {subject}"
        LAST_WORDS[group] = f"{subject}: {problem}"
    return here


def available():
    return [name for name in STUDIES if obtainable(f"study_{name}")]


def for_available(files):
    """An input function: `files(study)` for each study whose record can be had."""
    return lambda _: [file for study in available() for file in files(study)]


def after_download(wildcards):
    """An input function that names no file, but waits for the study's download."""
    obtainable(f"study_{wildcards.study}")
    return []


def source(study):
    """What a rule that reads a record depends on: its keys, and its files' content."""
    keys = {key: value for key, value in study.items() if key not in QUESTION_KEYS}
    return keys | {"checksums": records.checksums(study)}


@atexit.register  # last on the screen, and also when there was nothing to do
def say_last_words():
    if workflow.is_main_process:
        page = LAST_WORDS.pop("page", None)
        for text in LAST_WORDS.values():
            print(f"\n{text}", file=sys.stderr)
        if page and Path("results/reproduction.html").is_file():
            print(f"\n{page}", file=sys.stderr)
