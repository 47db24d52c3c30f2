from plumbing.runner import run_job
from tlets.estimate.diagnostics import diagnose

run_job(snakemake, diagnose)
