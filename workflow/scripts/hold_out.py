from tlets.analysis.skill.validation import hold_out
from tlets.study.jobs.runner import run_job

run_job(snakemake, hold_out)
