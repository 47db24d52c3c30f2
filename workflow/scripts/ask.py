from tlets.analysis.answers.duration import ask
from tlets.study.jobs.runner import run_job

run_job(snakemake, ask)
