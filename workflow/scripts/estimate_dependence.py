from tlets.analysis.paper.fits import estimate_dependence
from tlets.study.jobs.runner import run_job

run_job(snakemake, estimate_dependence)
