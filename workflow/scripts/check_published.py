from tlets.study.jobs.runner import run_job
from tlets.theory.published import check_published

run_job(snakemake, check_published)
