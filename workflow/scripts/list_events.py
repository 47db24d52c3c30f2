from tlets.analysis.answers.asked import list_events
from tlets.study.jobs.runner import run_job

run_job(snakemake, list_events)
