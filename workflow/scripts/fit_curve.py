from plumbing.job import Job
from tlets.estimate.anomalies import Record
from tlets.estimate.curves import fit_curve
from tlets.estimate.marginal import GPD
from tlets.estimate.tpdf import TPDF

job = Job(snakemake)
record = job.load(job.input.record, Record)
gpd = job.load(job.input.gpd, GPD)
tpdf = job.load(job.input.tpdf, TPDF)
job.save(fit_curve(record, gpd, tpdf, job.wildcards.curve, job.settings))
