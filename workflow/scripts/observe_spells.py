from tlets.analysis.answers.spells import observe_spells
from tlets.study.jobs.runner import run_job

run_job(snakemake, observe_spells)
