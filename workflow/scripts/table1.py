from plumbing.runner import run_job
from tlets.tables import table1

run_job(snakemake, table1)
