from tlets.outputs.pages.network import index
from tlets.study.jobs.runner import run_job

run_job(snakemake, index)
