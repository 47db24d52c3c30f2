from tlets.analysis.actual.climate import describe_climate
from tlets.study.jobs.runner import run_job

run_job(snakemake, describe_climate)
