from plumbing.runner import run_job
from tlets.estimate.families import fit_family

run_job(snakemake, fit_family)
