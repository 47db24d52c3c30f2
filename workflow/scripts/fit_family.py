from tlets.analysis.paper.fits import fit_family
from tlets.study.jobs.runner import run_job

run_job(snakemake, fit_family)
