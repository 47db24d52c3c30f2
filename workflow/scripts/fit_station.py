from pathlib import Path

from plumbing.job import Job
from tlets_stations.study.jobs import fit_station

job = Job(snakemake)
fit_station(Path("results", job.wildcards.study), job.settings)
