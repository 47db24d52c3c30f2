from plumbing.job import Job
from tlets.estimate.anomalies import Record
from tlets.estimate.families import PAPER_FAMILIES, Estimate
from tlets.estimate.marginal import GPD
from tlets.estimate.runs_and_sums import Observed
from tlets.estimate.simulate import synthesise
from tlets.figures.figure3 import figure3

job = Job(snakemake)
record = job.load(job.input.record, Record)
gpd = job.load(job.input.gpd, GPD)
observed = job.load(job.input.observed, Observed)
estimate = job.load(job.input.estimate, Estimate)
family = PAPER_FAMILIES[estimate.family]
synthetic = synthesise(record, gpd, family, estimate, job.params.seed)
job.save_figure(figure3(record, observed, synthetic))
