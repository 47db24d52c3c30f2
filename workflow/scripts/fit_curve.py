from plumbing.runner import run_job
from tlets.estimate.least_squares import fit_curve

run_job(snakemake, fit_curve)
