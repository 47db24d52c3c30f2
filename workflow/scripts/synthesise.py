from tlets.analysis.paper.simulation import synthesise
from tlets.study.jobs.runner import run_job

run_job(snakemake, synthesise)
