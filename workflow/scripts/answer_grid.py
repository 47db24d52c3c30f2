from tlets.analysis.answers.grid import answer_grid
from tlets.study.jobs.runner import run_job

run_job(snakemake, answer_grid)
