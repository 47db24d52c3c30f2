from plumbing.runner import run_job
from tlets.estimate.simulate import synthesise

run_job(snakemake, synthesise)
