from tlets.analysis.skill.scorecard import summarise_cards
from tlets.study.jobs.runner import run_job

run_job(snakemake, summarise_cards)
