from pathlib import Path

from plumbing.job import Job
from tlets_stations.cli.network import analyse_station

job = Job(snakemake)
key = job.wildcards.key
folder = Path("results/network/stations", key)
study = job.params.study | {"full": True}
job.save(analyse_station(key, study, folder, job.settings, force=True))
