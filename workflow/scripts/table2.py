from compendium.saved_study import save_against_observed
from plumbing.job import Job
from tlets.tables import table2

save_against_observed(Job(snakemake), table2)
