from plumbing.job import settings
from tlets_stations.study.jobs import answer_questions

answer_questions(f"results/{snakemake.wildcards.study}", settings(), snakemake.params.question)
