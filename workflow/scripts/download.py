from plumbing.runner import run_job
from tlets_files.downloads.sources import download

run_job(snakemake, download)
