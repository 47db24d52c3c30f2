from plumbing.job import Job
from tlets._support.storage import write_files
from tlets_stations.coverage.estimates import Coverage
from tlets_stations.study.pipeline import COVERAGE
from tlets_stations.study.saving import output_files

job = Job(snakemake)
cases = [job.load(path, Coverage) for path in job.input.cases]
write_files("results/theory", output_files([COVERAGE], cases=cases))
