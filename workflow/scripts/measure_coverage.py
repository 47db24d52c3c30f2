from plumbing.job import Job
from tlets_stations.coverage.answers import measure_coverage

job = Job(snakemake)
job.save(measure_coverage(job.wildcards.case, job.params.records, job.settings))
