from pathlib import Path

from plumbing.job import settings
from tlets_stations.study.jobs import fit_station

fit_station(Path("results", snakemake.wildcards.study), settings())
