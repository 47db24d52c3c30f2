from plumbing.job import Job
from tlets.estimate.anomalies import Record
from tlets.estimate.marginal import GPD
from tlets.estimate.tpdf import estimate_tpdf

job = Job(snakemake)
record = job.load(job.input.record, Record)
gpd = job.load(job.input.gpd, GPD)
estimate = estimate_tpdf(
    record,
    gpd,
    max_lag=job.settings.max_lag,
    radial_quantile=job.settings.radial_quantile,
    bias_correction=job.settings.bias_correction,
)
job.save(estimate)
