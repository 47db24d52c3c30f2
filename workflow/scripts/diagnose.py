from tlets.analysis.paper.diagnostics import diagnose
from tlets.study.jobs.runner import run_job

run_job(snakemake, diagnose)
