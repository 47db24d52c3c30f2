from plumbing.runner import run_job
from tlets.figures.figure1 import figure1

run_job(snakemake, figure1)
