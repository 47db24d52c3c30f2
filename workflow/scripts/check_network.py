from plumbing.job import Job
from tlets._support.files import write_text
from tlets_stations.network.local import check_outcomes
from tlets_stations.outputs.tables.network import Outcome

job = Job(snakemake)
outcomes = [job.load(path, Outcome) for path in job.input.outcomes]
write_text(job.output[0], check_outcomes(outcomes, "results/network"))
