from tlets.analysis.answers.answerer import doubt_recommended
from tlets.study.jobs.runner import run_job

run_job(snakemake, doubt_recommended)
