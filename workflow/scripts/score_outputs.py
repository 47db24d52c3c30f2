from plumbing.job import load, settings
from tlets_files.storage import write_files
from tlets_stations.skill.scorecard import Scorecard
from tlets_stations.study.validating import score_files

cards = [load(path, Scorecard) for path in snakemake.input.cards]
write_files(snakemake.params.folder, score_files(cards, settings()))
