from tlets.analysis.skill.scorecard import score
from tlets.study.jobs.runner import run_job

run_job(snakemake, score)
