from plumbing.runner import run_job
from tlets.tables import table2

run_job(snakemake, table2)
