from plumbing.job import load
from tlets_files.storage import write_files
from tlets_stations.network.local import network_files
from tlets_stations.outputs.tables.network import Outcome

write_files("results/network", network_files([load(path, Outcome) for path in snakemake.input.outcomes]))
