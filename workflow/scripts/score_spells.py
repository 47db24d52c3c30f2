from tlets.analysis.skill.spells import score_spells
from tlets.study.jobs.runner import run_job

run_job(snakemake, score_spells)
