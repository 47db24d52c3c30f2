from plumbing.job import Job
from tlets.estimate.anomalies import Record
from tlets.estimate.families import Estimate
from tlets.estimate.intervals import measure_uncertainty
from tlets.estimate.marginal import GPD

job = Job(snakemake)
record = job.load(job.input.record, Record)
gpd = job.load(job.input.gpd, GPD)
estimate = job.load(job.input.estimate, Estimate)
job.save(measure_uncertainty(record, gpd, estimate, job.settings))
