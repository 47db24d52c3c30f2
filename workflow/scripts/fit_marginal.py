from plumbing.job import Job
from tlets.estimate.anomalies import Record
from tlets.estimate.marginal import fit_gpd

job = Job(snakemake)
record = job.load(job.input.record, Record)
job.save(fit_gpd(record.anomalies, job.settings.threshold_quantile))
