from plumbing.job import settings
from tlets_stations.study.jobs import fit_station

fit_station(f"results/{snakemake.wildcards.study}", settings())
