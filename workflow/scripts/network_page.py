from plumbing.job import Job
from tlets._support.storage import write_files
from tlets_stations.report.network import Outcome, network_files

job = Job(snakemake)
outcomes = [job.load(path, Outcome) for path in job.input.outcomes]
write_files("results/network", network_files(outcomes))
