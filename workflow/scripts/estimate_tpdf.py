from plumbing.runner import run_job
from tlets.estimate.tpdf import estimate_tpdf

run_job(snakemake, estimate_tpdf)
