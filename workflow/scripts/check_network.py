from plumbing.job import load
from tlets._support.files import write_text
from tlets_stations.network.local import check_outcomes
from tlets_stations.outputs.tables.network import Outcome

outcomes = [load(path, Outcome) for path in snakemake.input.outcomes]
write_text(snakemake.output[0], check_outcomes(outcomes, "results/network"))
