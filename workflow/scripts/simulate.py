from plumbing.runner import run_job
from tlets.estimate.simulate import simulate

run_job(snakemake, simulate)
