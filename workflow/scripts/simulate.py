from tlets.analysis.paper.simulation import simulate
from tlets.study.jobs.runner import run_job

run_job(snakemake, simulate)
