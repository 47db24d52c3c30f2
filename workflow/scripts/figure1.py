from plumbing.job import Job
from tlets.estimate.anomalies import Record
from tlets.estimate.runs_and_sums import Observed
from tlets.figures.figure1 import figure1

job = Job(snakemake)
record = job.load(job.input.record, Record)
observed = job.load(job.input.observed, Observed)
job.save_figure(figure1(record, observed))
