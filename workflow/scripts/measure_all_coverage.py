from tlets.study.jobs.runner import run_job
from tlets.theory.answer_coverage import measure_all_coverage

run_job(snakemake, measure_all_coverage)
