from tlets.analysis.paper.observed import observe
from tlets.study.jobs.runner import run_job

run_job(snakemake, observe)
