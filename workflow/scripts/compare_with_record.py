from tlets.analysis.answers.agreement import compare_with_record
from tlets.study.jobs.runner import run_job

run_job(snakemake, compare_with_record)
