from tlets.study.jobs.runner import run_job
from tlets.study.network.local import check_outcomes

run_job(snakemake, check_outcomes)
