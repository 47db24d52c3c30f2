from plumbing.runner import run_job
from tlets_files.downloads.sources import try_download

run_job(snakemake, try_download)
