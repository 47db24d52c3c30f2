from plumbing.job import load, settings
from tlets_files.storage import json_text, write_files
from tlets_stations.skill.scorecard import Scorecard, summarise_cards
from tlets_stations.study.pipeline import SCORE_OUTPUTS
from tlets_stations.study.saving import output_files

cards = [load(path, Scorecard) for path in snakemake.input.cards]
summary = {"validation.json": json_text(summarise_cards(cards, settings()), indent=1)}
write_files(snakemake.params.folder, output_files(SCORE_OUTPUTS, cards=cards) | summary)
