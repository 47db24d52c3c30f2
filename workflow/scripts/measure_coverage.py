from tlets.study.jobs.runner import run_job
from tlets.theory.coverage import measure_coverage

run_job(snakemake, measure_coverage)
