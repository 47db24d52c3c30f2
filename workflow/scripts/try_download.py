from tlets.study.jobs.runner import run_job
from tlets.study.sources import try_download

run_job(snakemake, try_download)
