from compendium.saved_study import save_against_observed
from plumbing.job import Job
from tlets.tables import table3

save_against_observed(Job(snakemake), table3)
