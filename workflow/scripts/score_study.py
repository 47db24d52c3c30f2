from plumbing.job import load, save, settings
from tlets_stations.skill.scorecard import score
from tlets_stations.skill.spells import SpellScore
from tlets_stations.skill.validation import Validation

record, spell_score = load(snakemake.input.record), load(snakemake.input.spell_score, SpellScore)
validation = load(snakemake.input.validation, Validation)
save(score(record, settings(), spell_score, validation), snakemake.output[0])
