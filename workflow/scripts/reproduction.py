from tlets.study.jobs.runner import run_job
from tlets.study.reproduction import reproduction

run_job(snakemake, reproduction)
