from tlets.study.elsewhere import try_downloads
from tlets.study.jobs.runner import run_job

run_job(snakemake, try_downloads)
