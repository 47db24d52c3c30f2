from tlets.study.jobs.runner import run_job
from tlets.study.summary import summarise

run_job(snakemake, summarise)
