from tlets.analysis.paper.fits import fit_curve
from tlets.study.jobs.runner import run_job

run_job(snakemake, fit_curve)
