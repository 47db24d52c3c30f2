from tlets.analysis.answers.levels import usual_return_levels
from tlets.study.jobs.runner import run_job

run_job(snakemake, usual_return_levels)
