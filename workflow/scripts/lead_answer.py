from tlets.analysis.answers.asked import lead_answer
from tlets.study.jobs.runner import run_job

run_job(snakemake, lead_answer)
