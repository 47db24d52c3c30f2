from plumbing.job import Job
from tlets.estimate.anomalies import Record
from tlets.estimate.curves import CurveFit
from tlets.estimate.tpdf import TPDF
from tlets.figures.figure2 import figure2

job = Job(snakemake)
record = job.load(job.input.record, Record)
tpdf = job.load(job.input.tpdf, TPDF)
curve_fits = job.load_each(job.input.curve_fits, CurveFit)
job.save_figure(figure2(record, tpdf, curve_fits, job.settings.estimator))
