from tlets.study.jobs.runner import run_job
from tlets.study.result import saved_report

run_job(snakemake, saved_report)
