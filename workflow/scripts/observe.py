from plumbing.job import Job
from tlets.estimate.anomalies import Record
from tlets.estimate.runs_and_sums import observe

job = Job(snakemake)
record = job.load(job.input.record, Record)
job.save(observe(record, job.settings.levels))
