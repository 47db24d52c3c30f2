from tlets.analysis.answers.asked import view_of
from tlets.study.jobs.runner import run_job

run_job(snakemake, view_of)
