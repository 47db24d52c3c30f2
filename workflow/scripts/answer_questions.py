from pathlib import Path

from plumbing.job import settings
from tlets_stations.study.jobs import answer_questions

answer_questions(Path("results", snakemake.wildcards.study), settings(), snakemake.params.question)
