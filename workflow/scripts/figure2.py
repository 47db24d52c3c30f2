from plumbing.runner import run_job
from tlets.figures.figure2 import figure2

run_job(snakemake, figure2)
