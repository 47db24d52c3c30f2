from tlets.study.jobs.runner import run_job
from tlets.study.sources import download

run_job(snakemake, download)
