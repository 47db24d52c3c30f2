from pathlib import Path

from plumbing.job import Job
from tlets_stations.study.jobs import answer_questions

job = Job(snakemake)
folder = Path("results", job.wildcards.study)
answer_questions(folder, job.settings, job.params.question)
