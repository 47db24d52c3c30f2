from tlets.analysis.answers.asked import ask
from tlets.study.jobs.runner import run_job

run_job(snakemake, ask)
