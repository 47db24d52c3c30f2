from plumbing.runner import run_job
from tlets.estimate.runs_and_sums import observe

run_job(snakemake, observe)
