from tlets.records.preprocess import preprocess
from tlets.study.jobs.runner import run_job

run_job(snakemake, preprocess)
