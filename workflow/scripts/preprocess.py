from plumbing.runner import run_job
from tlets_files.preprocess import preprocess

run_job(snakemake, preprocess)
