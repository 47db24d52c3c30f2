from plumbing.runner import run_job
from tlets.tables import table3

run_job(snakemake, table3)
