from plumbing.runner import run_job
from tlets.figures.figure3 import figure3

run_job(snakemake, figure3)
