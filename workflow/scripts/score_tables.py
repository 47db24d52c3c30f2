from plumbing.job import Job
from tlets._support.storage import write_files
from tlets_stations.skill.scorecard import Scorecard
from tlets_stations.study.validating import score_files

job = Job(snakemake)
cards = [job.load(path, Scorecard) for path in job.input.cards]
folder = f"results/validation/{job.wildcards.scored}"
write_files(folder, score_files(cards, job.settings))
